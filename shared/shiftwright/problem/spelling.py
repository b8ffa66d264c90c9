"""Whether two words are meant to be the same."""

import difflib
import unicodedata
from collections.abc import Iterable

# Real words that lie one slip away from a word of the format.
_NO_MISSPELLINGS = ("country", "county", "team", "notes", "date", "rule", "rate", "page", "age", "role")


def folded(text: str) -> str:
    """A word without what people vary: case, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def misspelt(word: str, known: Iterable[str]) -> str | None:
    """The known word of which this one looks like a slip of the hand."""
    if word in _NO_MISSPELLINGS or not 2 <= len(word) <= 80:
        return None

    def one_slip(other: str) -> bool:
        differences = sum(a != b for a, b in zip(word, other, strict=False))
        same_length = len(word) == len(other) and (sorted(word) == sorted(other) or differences == 1)
        return same_length and (len(word) > 2 or differences == 2)

    words = list(known)
    close = difflib.get_close_matches(word, words, n=1, cutoff=0.85)
    return next(iter([*close, *filter(one_slip, words)]), None)
