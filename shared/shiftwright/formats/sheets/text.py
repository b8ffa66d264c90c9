"""CSV files, whatever separates their cells."""

import csv
import io
import re
from collections.abc import Container, Iterator
from contextlib import suppress
from itertools import islice

from shiftwright.formats import limits
from shiftwright.formats.flat import FORMULA
from shiftwright.formats.sheets.sheet import Cell, Sheet, trimmed
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.spelling import folded

DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?(?=[\r\n])', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how some programs protect an id such as 007
_SAMPLE = 100_000


def read_csv(text: str, name: str, headings: Container[str]) -> Sheet:
    """The delimiter is the one that reveals the most `headings`: decimal commas would fool a count."""
    if declared := _DECLARED.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = max(DELIMITERS, key=lambda one: _fit(text[:_SAMPLE], one, headings))
    if text.count(delimiter) + max(text.count("\n"), text.count("\r")) > limits.MOST_CELLS:
        raise limits.too_many_cells(name)
    # A quote that is never closed takes in the rest of the file, and this last line with it.
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(_reader(text + "\n\0", delimiter))
    if not rows or rows.pop() != ["\0"]:
        message = "a quotation mark is never closed, or a cell is far too long; close or remove it"
        raise BadInput([Fault("", f"{name}, row {len(rows) + 1}: {message}")])
    return Sheet(name, [list(map(_cell, row)) for row in rows], delimiter)


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _fit(sample: str, delimiter: str, headings: Container[str]) -> tuple[int, int]:
    split = [row for row in islice(_reader(sample, delimiter), 60) if len(row) > 1]
    return max((sum(folded(cell) in headings for cell in row) for row in split), default=0), len(split)


def _cell(text: str) -> Cell:
    if text.startswith("'") and FORMULA.match(text):
        text = text[1:]
    elif text.startswith("=") and (kept := _KEPT_AS_TEXT.fullmatch(text)):
        text = kept[1]
    return trimmed(text)
