"""The settings: a name and a value on each row."""

from contextlib import suppress
from datetime import date

from shiftwright.formats.cells.context import text_of
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.formats.tables.columns import Column, Path
from shiftwright.formats.tables.layout import SETTINGS, key_of
from shiftwright.formats.tables.rows import Entry, Source
from shiftwright.problem.faults import unknown
from shiftwright.problem.spelling import misspelt

_HEADINGS = ("setting", "settings", "key", "field", "name", "option", "parameter")


def read_settings(source: Source) -> dict[Path, Entry]:
    """Each entry holds one value, under its whole path."""
    rows = list(source.rows())
    header = next((n for n, (_, cells) in enumerate(rows) if _is_header(cells)), None)
    if header is None:
        known = (
            (n, at)
            for n, (_, cells) in enumerate(rows)
            for at, cell in enumerate(cells)
            if SETTINGS.column(cell)
        )
        first, names = next(known, (0, 0))
        values = names + 1
        # What stands above the first setting is a title, unless it has a value beside it.
        rows = [one for n, one in enumerate(rows) if n >= first or len(set(one[1]) - {None}) > 1]
    else:
        keys = list(map(key_of, rows[header][1]))
        names, values = next(at for at, key in enumerate(keys) if key in _HEADINGS), keys.index("value")
        rows = rows[header + 1 :]
    entries: dict[Path, Entry] = {}
    for row, cells in rows:
        name, value = (cells[at] if at < len(cells) else None for at in (names, values))
        if value is None or _is_header(cells) or text_of(name).startswith("#"):
            continue
        if (column := SETTINGS.column(name)) is None:
            source.refuse(row, names, _unknown(name))
        elif column.path in entries:
            source.refuse(
                row,
                names,
                f"{column.heading} is also set at {entries[column.path].place(('value',))}; keep one",
            )
        else:
            entries[column.path] = entry = Entry({}, source.sheet, row, {("value",): values})
            entry.read(Column(("value",), column.kind), value, source.context)
    return _with_days({path: entry.part("value") for path, entry in entries.items() if entry.value})


def _is_header(cells: list[Cell]) -> bool:
    keys = list(map(key_of, cells))
    return "value" in keys and any(key in _HEADINGS for key in keys)


def _unknown(name: Cell) -> str:
    if name is None:
        return "this value has no setting's name beside it; add one"
    meant = SETTINGS.column(misspelt(key_of(name), [*SETTINGS.headings, *SETTINGS.other_headings]))
    if meant:
        return f"unknown setting {text_of(name)}; did you mean {meant.heading}?"
    return unknown("setting", text_of(name), (column.heading for column in SETTINGS.columns.values()))


def _with_days(entries: dict[Path, Entry]) -> dict[Path, Entry]:
    """The horizon's last day, or its weeks, may stand in for its length."""
    end, weeks = entries.pop(("horizon", "end"), None), entries.pop(("horizon", "weeks"), None)
    if end is not None:
        with suppress(KeyError, TypeError, ValueError):
            first = date.fromisoformat(entries["horizon", "start"].value)
            end.value = (date.fromisoformat(end.value) - first).days + 1
    if weeks is not None and isinstance(weeks.value, int | float):
        weeks.value *= 7
    for length in (one for one in (end, weeks) if one is not None):
        days = entries.setdefault(("horizon", "days"), length)
        if days.value != length.value:
            days.faults[()] = f"does not agree with the length that {length.place(())} gives; keep one"
    return entries
