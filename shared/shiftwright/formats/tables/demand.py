"""Demand, long or wide.

Long, each row is a demand row. Wide, the figures stand under days, shifts, roles or times of day, and the
times may also run down the side.
"""

import json
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from marshmallow import ValidationError

from shiftwright.formats.cells import kinds, times
from shiftwright.formats.cells.context import Context, Unreadable, text_of
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.formats.tables.columns import Column
from shiftwright.formats.tables.layout import DEMAND
from shiftwright.formats.tables.rows import Across, Entry, Source, find_header, read_table
from shiftwright.problem.calendar import DAY
from shiftwright.problem.fields import read_clock
from shiftwright.problem.spelling import misspelt
from shiftwright.problem.words import DAY_NAMES, clock

_WIDE = "wide"  # holds a row's figures by their heading, until each has become a row of its own


def _read_start(cell: Cell, context: Context) -> str:
    with suppress(Unreadable):
        return "-".join(times.read_clocks(cell, context))
    return times.read_clock(cell, context)


_TABLE = replace(
    DEMAND, columns={**DEMAND.columns, ("from",): Column(("from",), kinds.Kind("", _read_start))}
)


def read_demand(source: Source) -> list[Entry]:
    def across(heading: Cell) -> Column | None:
        return _across(heading, source.context)

    _head_the_corner(source, across)
    entries = [one for entry in read_table(source, _TABLE, across) for one in _spread(entry)]
    for entry in entries:
        opens, dash, closes = str(entry.value.get("from")).partition("-")
        if dash and ("from",) not in entry.faults and "to" not in entry.value:
            entry.value |= {"from": opens, "to": closes}
    _close_steps(entries)
    return [entry for entry in entries if not _is_blank_figure(entry)]


def _across(heading: Cell, context: Context) -> Column | None:
    text = text_of(heading)
    if weekday := times.weekday_of(heading):
        return Column(("need", weekday), kinds.NUMBER)
    # A bare number is more likely a figure than a heading.
    if text.replace(".", "").isdecimal() and text.count(".") < 2 and len(text) != 5:
        return None
    for key, known in (("shift", context.known.shift), ("role", context.known.roles)):
        if word := known.find(text):
            return Column((_WIDE, f"{key}={word}"), kinds.NUMBER)
    with suppress(Unreadable):
        return Column((_WIDE, f"from={_read_start(heading, context)}"), kinds.NUMBER)
    try:
        days = times.read_days(heading, context)
    except times.Ambiguous:
        raise
    except Unreadable:
        known_words = [*DAY_NAMES, *context.known.shift.words, *context.known.roles.words]
        spelt = {word.lower(): word for word in [*known_words, *(name[:3] for name in DAY_NAMES)]}
        if meant := misspelt(text.lower(), spelt) if text.lower() != "sum" else None:
            raise Unreadable(f"unknown column {text}; did you mean {spelt[meant]}?") from None
        if text[0].isdecimal():
            raise
        return None
    if len(days) == 1 and ".." not in days[0]:
        return Column(("need", days[0]), kinds.NUMBER)
    return Column((_WIDE, f"days={','.join(days)}"), kinds.NUMBER)


def _head_the_corner(source: Source, across: Across) -> None:
    """A wide table often has no heading above its first column; what stands under it says what it is."""
    header = find_header(source, _TABLE, across)
    if header is None or not (body := [cells for _, cells in source.rows(header + 1)]):
        return
    at, cell = next((at, cell) for at, cell in enumerate(body[0]) if cell is not None)
    headings = source.sheet.rows[header]
    with suppress(Unreadable):
        if at < len(headings) and headings[at] is None and (column := across(cell)):
            headings[at] = "days" if column.path[0] == "need" else column.path[1].partition("=")[0]


def _spread(entry: Entry) -> list[Entry]:
    """One entry for each column of a shift, a role or a time, also where its cell is empty."""
    wide = [path for path in entry.columns if path[0] == _WIDE]
    figures = entry.value.pop(_WIDE, None)
    if not figures:
        return [entry]
    spread = []
    for path in wide:
        key, _, word = path[1].partition("=")
        value = entry.value | {key: word.split(",") if key == "days" else word, "need": figures.get(path[1])}
        faults = {
            (("need",) if at == path else at): why
            for at, why in entry.faults.items()
            if at == path or at not in wide
        }
        if value["need"] is not None and (key in entry.value or "need" in entry.value):
            faults["need",] = f"this row already has {'a need' if 'need' in entry.value else key}; keep one"
        columns = {**entry.columns, ("need",): entry.columns[path]}
        spread.append(Entry(value, entry.sheet, entry.row, columns, faults))
    return spread


def _close_steps(entries: list[Entry]) -> None:
    """A figure that has only a start lasts until the next one starts."""
    series = defaultdict(list)
    for entry in entries:
        row = entry.value
        if "from" in row and not {"to", "curve"} & row.keys() and ("from",) not in entry.faults:
            post = [row.get(key) for key in ("days", "role", "who", "name")]
            series[json.dumps(post)].append(entry)
    for steps in series.values():
        with suppress(ValidationError):
            starts = [read_clock(entry.value["from"]) for entry in steps]
            gaps = {(later - earlier) % DAY for earlier, later in pairwise(dict.fromkeys(starts))}
            for entry, start in zip(steps, starts, strict=True):
                step = entry.value.pop("step_minutes", min(gaps) if len(gaps) == 1 else None)
                if isinstance(step, int):
                    entry.value["to"] = clock(start + step)
                elif entry is steps[0]:
                    entry.faults["from",] = (
                        "the times are not evenly spaced, so their ends are unknown; add a column to"
                    )
                entry.value.setdefault("to", entry.value["from"])


def _is_blank_figure(entry: Entry) -> bool:
    """An empty cell of a wide table asks for nothing."""
    if entry.faults or "curve" in entry.value or entry.value.get("need") is not None:
        return False
    return "need" in entry.value or (
        ("need",) not in entry.columns and any(at[0] in ("need", _WIDE) for at in entry.columns)
    )
