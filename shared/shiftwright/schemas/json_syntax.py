"""Why a text is not JSON, in the words of somebody who typed it."""

import re
from json import JSONDecodeError

# What stands before the place where the parser stopped, what stands from there on, and what to do.
_SLIPS = (
    (r"", r"\Z", "it ends too soon; close every bracket, and see that the file is whole"),
    (r",", r"[\]}]", "remove the comma before this bracket"),
    (r"", r",\s*[\]}]", "remove this comma"),
    (r"", r"//|/\*|#", "JSON has no comments; remove this one, or put it in metadata"),
    (r"", "['\u2018\u2019\u201c\u201d\u201e]", 'use straight double quotes, as in "text"'),
    (r"", r"(?i:true|false|null|none)\b", "write true, false or null, in lower case"),
    (r"", r"```", "remove the lines of backticks"),
    (r"\d,", r"\d+\s*[,}]", "write decimals with a point, as in 12.5"),
    (r"\d", r"[\d:-]", 'put a time, a date or an id with a leading zero in quotes, as in "09:00"'),
    (
        r"\A",
        r"[^\n{\[\"]+\.\w{3,4}\s*\Z",
        "this is a file's name, not its contents; with curl, put @ before it",
    ),
    (r"\A", r"[^{\[]", "it should start with {"),
    (r"[{,]", r"\w+\s*:", 'put the field\'s name in double quotes, as in "kind"'),
    (r"[:,\[]", r"[^\W\d]", "put text in double quotes"),
)
_BY_PARSER = {
    "Expecting ',' delimiter": "a comma or a closing bracket is missing before this",
    "Expecting ':' delimiter": "a colon is missing after the field's name",
    "Extra data": "the document has ended before this; look for a closing bracket too many",
    "Invalid control character at": "a quote is not closed on this line",
    "Unterminated string starting at": "this quote is never closed",
    "Invalid \\escape": "write a backslash twice",
}
_NEARBY = 200


def syntax_fault(error: JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip()[-_NEARBY:], error.doc[error.pos :][:_NEARBY]
    slips = (
        advice
        for ending, opening, advice in _SLIPS
        if re.search(rf"{ending}\Z", before) and re.match(opening, after)
    )
    advice = next(slips, None) or _BY_PARSER.get(error.msg) or error.msg.lower()
    return f"not valid JSON at line {error.lineno}, column {error.colno}: {advice}"
