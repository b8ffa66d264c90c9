"""From bytes to text, however the file was saved."""

import codecs
import json
import re
import unicodedata
from contextlib import suppress
from itertools import islice

from shiftwright.problem.faults import BadInput, Fault

# In the order in which they are preferred where two read equally well.
CODE_PAGES = (
    *("cp1252", "cp1250", "cp1254", "cp1257", "cp1251", "cp1253", "cp1256", "cp1255"),
    *("cp932", "gbk", "cp949", "cp950", "cp874", "mac_roman", "cp850"),
)

# A word that was decoded rightly is spelled in one of these alphabets, or wholly in another script.
_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúü", "áâãàçéêíóôõú", "àèéìòù", "àçèéíïòóúü", "åäöé", "æøåé"),
    *("áðéíóúýþæö", "ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    *("âçğ\N{LATIN SMALL LETTER DOTLESS I}\N{COMBINING DOT ABOVE}öşü", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_WORD = re.compile(r"[A-Za-z]{0,30}+[^\x00-\x7f][A-Za-z\x80-\U0010ffff]*")
_TYPOGRAPHY = re.compile("[\xa0\u2013\u2014\u2018\u2019\u201c\u201d\u201e\u2026]")
_SAMPLE_WORDS = 1000


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str | None]:
    """The text and, if the file does not say which code page it is in, a note on the one taken."""
    marked = json.detect_encoding(data)
    if encoding and marked == "utf-8":
        return _decode_as(data, encoding), None
    if marked != "utf-8":
        return _decode_as(data, marked), None
    try:
        return data.decode(), None
    except UnicodeDecodeError as error:
        if _mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            message = f"line {line} has a byte that is not UTF-8, as the rest is; type that line again"
            raise BadInput([Fault("", message)]) from None
    if (text := _likeliest(data)) is None:
        raise BadInput([Fault("", "is not text in a known encoding; save it as UTF-8, or name its encoding")])
    page, decoded = text
    word = next(_WORD.finditer(decoded))[0][:40]
    return (
        decoded,
        f'read as {page}, which gives "{word}"; if that is wrong, name the encoding or save as UTF-8',
    )


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except LookupError:
        message = f"unknown encoding {encoding[:40]}; use a name such as utf-8 or cp1252"
    except ValueError:
        message = f"is not valid {codecs.lookup(encoding).name}; save it again as UTF-8"
    raise BadInput([Fault("", message)])


def _mostly_utf8(data: bytes) -> bool:
    """Read in a code page, such a file would have all its other accents garbled."""
    text = data.decode(errors="replace")
    damaged = text.count("\N{REPLACEMENT CHARACTER}")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged > damaged


def _likeliest(data: bytes) -> tuple[str, str] | None:
    if b"\0" in data:
        return None
    runs = (found[0] for found in re.finditer(rb"[\x40-\xff]{1,200}", data))
    sample = b" ".join(islice((run for run in runs if not run.isascii()), _SAMPLE_WORDS))
    oddness = {}
    for page in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            words = _WORD.findall(_TYPOGRAPHY.sub(" ", sample.decode(page)))
            oddness[page] = sum(map(_is_odd, words)) / max(len(words), 1)
    fitting = [page for page, odd in oddness.items() if odd == min(oddness.values())]
    if fitting and fitting[0] not in CODE_PAGES[:4]:
        fitting = _by_letter_frequency(sample, fitting) + fitting
    for page in fitting:
        with suppress(UnicodeDecodeError):
            return page, data.decode(page)
    return None


def _is_odd(word: str) -> bool:
    if not word.isalpha():
        return len(word) > 1 or word not in "£€¥§°«»·•½"
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in word}
    if word[1:] not in (word[1:].lower(), word[1:].upper()) and not re.match("Ma?c[A-Z]", word):
        return True
    if "LATIN" not in scripts:
        return "HALFWIDTH" in scripts or len(scripts - {"HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"}) > 1
    accented = [letter for letter in word.lower() if not letter.isascii()]
    return len(word) == len(accented) > 1 or not any(set(accented) <= set(one) for one in _ALPHABETS)


def _by_letter_frequency(sample: bytes, pages: list[str]) -> list[str]:
    """Tells apart the scripts in which every word looks well formed."""
    from charset_normalizer import from_bytes

    return [match.encoding for match in from_bytes(sample, cp_isolation=pages) if match.coherence]
