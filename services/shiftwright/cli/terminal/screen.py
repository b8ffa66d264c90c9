"""Lines, tables and grids. Every text passes through `plain`, and none is read as markup."""

import io
import os
import sys
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shiftwright.cli.text import plain
from shiftwright.formats.view import Day
from shiftwright.problem.words import number

PIPED_WIDTH = 160
LONGEST_TABLE = 100
LONGEST_LABEL = 32


class Mark(NamedTuple):
    """One cell of a grid."""

    text: str
    style: str = ""


class Screen:
    def __init__(self) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="replace")
        width = None if sys.stdout.isatty() or "COLUMNS" in os.environ else PIPED_WIDTH
        self.console = Console(width=width, markup=False, highlight=False, emoji=False)

    def line(self, text: str, style: str = "") -> None:
        self.console.print(Text(plain(text), style), soft_wrap=True)

    def heading(self, text: str) -> None:
        self.console.print()
        self.line(text, "bold")

    def table(self, title: str, columns: Sequence[str], rows: Sequence[Sequence[str | float | None]]) -> None:
        """Columns that hold nothing are left out, and so is a table without rows."""
        if not rows:
            return
        self.heading(title)
        shown = rows[:LONGEST_TABLE]
        used = [i for i in range(len(columns)) if any(row[i] not in (None, "") for row in shown)]
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="dim")
        for i in used:
            is_figure = any(isinstance(row[i], int | float) for row in shown)
            table.add_column(columns[i], justify="right" if is_figure else "left", overflow="fold")
        for row in shown:
            table.add_row(*(Text(_words(row[i])) for i in used))
        self.console.print(table)
        if more := len(rows) - len(shown):
            self.line(f"... and {more:,} more; --json has them all", "dim")

    def grid(self, days: Sequence[Day], lines: Sequence[tuple[str, Sequence[Mark]]], *totals: str) -> None:
        """Each line is a label and a mark for each day and each total. Wide grids break between weeks."""
        labels = [_clipped(plain(label)) for label, _ in lines]
        marks = [[Mark(plain(mark.text), mark.style) for mark in line] for _, line in lines]
        heads = [(day.weekday[:2].title(), str(day.date.day) if day.date else "") for day in days]
        heads += [(total, "") for total in totals]
        widths = [
            max(len(head[0]), *(cell_len(line[i].text) for line in marks)) for i, head in enumerate(heads)
        ]
        margin, extra = max(8, *map(cell_len, labels)) + 1, range(len(days), len(heads))
        room = self.console.width - margin - sum(widths[i] + 1 for i in extra)
        for block in _blocks(widths[: len(days)], room):
            columns = [*block, *(extra if block.stop == len(days) else ())]
            first = days[block.start].date
            titles = [("", 0), (f"{first:%b %Y}", 1)] if first else [("", 0)]
            head = [(title, [Mark(words[n], "dim") for words in heads]) for title, n in titles]
            if block.start:
                self.console.print()
            drawn = (
                _drawn([(Mark(label), margin), *((line[i], widths[i]) for i in columns)])
                for label, line in [*head, *zip(labels, marks, strict=True)]
            )
            self.console.print(Text("\n").join(drawn), soft_wrap=True)


def _words(value: str | float | None) -> str:
    return number(value) if isinstance(value, int | float) else plain(value or "")


def _clipped(label: str) -> str:
    return label if len(label) <= LONGEST_LABEL else label[: LONGEST_LABEL - 3] + "..."


def _blocks(widths: list[int], room: int) -> list[range]:
    """The most whole weeks that fit side by side or, where not even one does, the most days."""
    days = range(len(widths))
    for size in (len(days), 56, 28, 21, 14, 7, 4, 3, 2, 1):
        blocks = [days[first : first + size] for first in days[::size]]
        if all(sum(widths[i] + 1 for i in block) <= room for block in blocks):
            break
    return blocks


def _drawn(cells: Iterable[tuple[Mark, int]]) -> Text:
    line = Text()
    for style, run in groupby(cells, lambda cell: cell[0].style):
        line.append(" ".join(mark.text + " " * (width - cell_len(mark.text)) for mark, width in run), style)
        line.append(" ")
    line.rstrip()
    return line
