"""What a cell's meaning can depend on: the rest of its file, and the problem so far."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from shiftwright.formats.sheets.sheet import Cell, Sheet
from shiftwright.problem.words import listed


class Unreadable(Exception):
    """The cause, in words that follow a cell's place."""


def text_of(cell: Cell) -> str:
    """A cell as it would be typed."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return "" if cell is None else str(cell)


def not_a(wanted: str, cell: Cell) -> Unreadable:
    return Unreadable(f'must be {wanted}, not "{text_of(cell)[:60]}"')


class Vocabulary:
    """Ids and tags, also found in another case, without leading zeros, or by a person's name."""

    def __init__(self, words: Iterable[str] = (), names: Iterable[tuple[str, str]] = ()) -> None:
        self.words = dict.fromkeys(words)
        self._by_word: dict[str, set[str]] = defaultdict(set)
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for word in self.words:
            self._by_word[_loosely(word)].add(word)
        for name, word in names:
            self._by_name[_loosely(name)].add(word)

    def find(self, text: str) -> str | None:
        if text in self.words:
            return text
        meant = self._by_word.get(_loosely(text)) or self._by_name.get(_loosely(text), set())
        if len(meant) > 1:
            raise Unreadable(f"{text} could be {listed(sorted(meant), 'or')}; write the id exactly")
        return next(iter(meant), None)


def _loosely(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    return text.lstrip("0") if text.isdecimal() else text


@dataclass
class Known:
    """Filled in as the tables are read, settings and people first."""

    horizon: tuple[date, date] | None = None  # the first day and the last
    weekend: Sequence[str] = ("sat", "sun")
    people: Vocabulary = field(default_factory=Vocabulary)
    who: Vocabulary = field(default_factory=Vocabulary)
    shift: Vocabulary = field(default_factory=Vocabulary)
    shifts: Vocabulary = field(default_factory=Vocabulary)
    roles: Vocabulary = field(default_factory=Vocabulary)


_DECIMAL = re.compile(
    r"[^\w.,]*(?:\d+([.,])(?:\d\d?|\d{4,})|0([.,])\d+|\d[\d.,]*[.,]\d{3}([.,])\d\d?)[^\w.,]*"
)
_LIKE_A_TIME = re.compile(r"\d\d?\.(00|15|30|45)")


@dataclass
class Context:
    """One for each file, since two files need not share their habits."""

    known: Known = field(default_factory=Known)
    sheets: Sequence[Sheet] = ()
    dates: str | None = None  # "dmy" or "mdy", once the user or the file has said which
    dates_weighed: bool = False
    note: Callable[[str], None] = lambda _: None

    def texts(self) -> Iterator[str]:
        return (cell for sheet in self.sheets for row in sheet.rows for cell in row if isinstance(cell, str))

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The marks that this file is seen to use before decimals."""
        found = (_DECIMAL.fullmatch(text) for text in self.texts() if not _LIKE_A_TIME.fullmatch(text))
        return {mark for match in found if match for mark in match.groups() if mark}
