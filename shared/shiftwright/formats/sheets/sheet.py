"""A sheet's cells, and how a place in it is named."""

from dataclasses import dataclass
from datetime import date, time, timedelta


@dataclass(frozen=True)
class Broken:
    """A cell that looks empty to the library but is not: an error, or a formula with no saved value."""

    why: str


Cell = str | float | bool | date | time | timedelta | Broken | None
Spot = tuple[int, int]  # a row and a column, from 0

_BLANKS = " \t\r\n\xa0\u2007\u200b\u202f\u3000\ufeff"


@dataclass(frozen=True)
class Sheet:
    name: str  # in messages: the tab's name or, for a CSV file, the file's
    rows: list[list[Cell]]
    delimiter: str | None = None  # of a CSV file

    def place(self, row: int, column: int | None = None) -> str:
        return f"{self.name}, row {row + 1}" if column is None else f"{self.name}!{letters(column)}{row + 1}"

    @property
    def empty(self) -> bool:
        return all(cell is None for row in self.rows for cell in row)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def trimmed(cell: Cell) -> Cell:
    return (cell.strip(_BLANKS) or None) if isinstance(cell, str) else cell
