"""Scenarios, outcomes and the sweep: tables whose headings are axes."""

import re
from contextlib import suppress
from typing import Any

from shiftwright.formats.cells import kinds, times
from shiftwright.formats.cells.context import Context, Unreadable, text_of
from shiftwright.formats.cells.figures import read_number
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.formats.tables.columns import Column
from shiftwright.formats.tables.layout import DEMAND, SETTINGS, SWEEP, TABLES, Table, key_of
from shiftwright.formats.tables.rows import Entry, Source, read_table
from shiftwright.problem.result import Json
from shiftwright.problem.spelling import folded, misspelt
from shiftwright.sweeps.axes import NAMED_AXES

_AXES = {folded(axis): axis for axis in NAMED_AXES}
_STEPS = re.compile(r"(?:from\s+)?(\S+)\s+to\s+(\S+?),?\s+(?:step|by)\s+(\S+)", re.IGNORECASE)


def kind_of_axis(axis: str) -> kinds.Kind:
    """That of the field which the axis sets."""
    if axis in NAMED_AXES:
        return kinds.WHO if axis == "worker_types" else kinds.NUMBER
    steps = tuple(axis.split("/")[1:])
    columns = [table.columns.get(steps[len(table.path) + 1 :]) for table in TABLES if steps[:1] == table.path]
    column = SETTINGS.columns.get(steps) or next(iter(columns), None)
    return (
        column.kind
        if column and not column.kind.verbatim and column.kind is not kinds.TIME
        else kinds.ANYTHING
    )


def _axis(heading: Cell) -> str | None:
    text = kinds.TEXT.read(heading, Context())
    if text.startswith("/"):
        return str(text)
    if key_of(heading) not in _AXES and (meant := misspelt(key_of(heading), _AXES)):
        raise Unreadable(f"unknown axis {text}; did you mean {_AXES[meant]}?")
    return _AXES.get(key_of(heading))


def read_scenarios(source: Source, table: Table, problem: Json) -> list[Entry]:
    """Where the problem has one demand row, a heading may also be a field of it, or a weekday."""
    rows = problem.get("demand")
    only_row = rows[0] if isinstance(rows, list) and len(rows) == 1 and isinstance(rows[0], dict) else None

    def across(heading: Cell) -> Column | None:
        if axis := _axis(heading):
            return Column(("set", axis), kind_of_axis(axis))
        weekday, field = times.weekday_of(heading), DEMAND.headings.get(key_of(heading))
        if (weekday or field) and only_row is None:
            raise Unreadable(f"say which demand row {text_of(heading)} belongs to, as in /demand/0/need/mon")
        if weekday:
            return Column(("set", "/demand/0/need", weekday), kinds.NUMBER)
        return Column(("set", "/".join(("/demand/0", *field.path))), field.kind) if field else None

    return read_table(source, table, across)


def read_sweep(source: Source) -> dict[str, list[Entry]]:
    """Each axis is a column, and each of its values an entry."""

    def across(heading: Cell) -> Column | None:
        axis = _axis(heading)
        return Column((axis,), _or_steps(kind_of_axis(axis))) if axis else None

    rows = read_table(source, SWEEP, across)
    axes = {
        axis: [row.part(axis) for row in rows if axis in row.value]
        for (axis,) in (rows[0].columns if rows else ())
    }
    return {axis: entries for axis, entries in axes.items() if entries}


class Steps(dict[str, float]):
    """A range, as opposed to a value that happens to be an object."""


def _or_steps(kind: kinds.Kind) -> kinds.Kind:
    def parse(cell: Cell, context: Context) -> Any:
        if found := _STEPS.fullmatch(text_of(cell)):
            with suppress(Unreadable):
                figures = [read_number(figure, context) for figure in found.groups()]
                return Steps(zip(("from", "to", "step"), figures, strict=True))
        return kind.parse(cell, context)

    return kinds.Kind(kind.hint, parse)
