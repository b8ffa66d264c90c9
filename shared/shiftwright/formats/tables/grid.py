"""A roster as people keep it: people down, days across, and a code in each cell."""

import re
from contextlib import suppress
from datetime import date, timedelta

from shiftwright.formats.cells import kinds, times
from shiftwright.formats.cells.context import Context, Unreadable, text_of
from shiftwright.formats.sheets.sheet import Broken, Cell
from shiftwright.formats.tables.codes import Codes, is_day_off
from shiftwright.formats.tables.columns import Column
from shiftwright.formats.tables.layout import ROSTER, Table, key_of
from shiftwright.formats.tables.rows import HEADER_WITHIN, Entry, Source, read_table
from shiftwright.formats.view import WORK, Team
from shiftwright.problem.faults import unknown
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS

Days = dict[int, Json]  # for each column, the `date` or the `day` of its assignments


def read_assignments(source: Source, table: Table, team: Team) -> list[Entry]:
    """From a grid, or from a table with a row for each shift worked."""
    if not is_flat(source):
        return _read_grid(source, team, past=table.path == ("history",))
    entries = read_table(source, table)
    for entry in entries:
        _settle_day(entry, source.context)
        entry.value |= {key: str(value) for key, value in entry.value.items() if isinstance(value, date)}
    return [entry for entry in entries if not is_day_off(entry.value.get("shift", WORK), source.context)]


def is_flat(source: Source) -> bool:
    for (_, cells), _ in zip(source.rows(), range(HEADER_WITHIN), strict=False):
        fields = {column.heading for cell in cells if (column := ROSTER.column(cell))}
        if fields & {"date", "day"} and fields & {"shift", "role"}:
            return True
    return False


def _settle_day(entry: Entry, context: Context) -> None:
    """A column called day may hold the day's number, its weekday or its date."""
    day = entry.value.get("day")
    if isinstance(day, str):
        del entry.value["day"]
        if "date" not in entry.value:
            key, kind = ("date", kinds.DATE) if context.known.horizon else ("day", kinds.WEEKDAY)
            entry.columns = {**entry.columns, (key,): entry.columns["day",]}
            entry.read(Column((key,), kind), day, context)


def _read_grid(source: Source, team: Team, *, past: bool) -> list[Entry]:
    """A further row of days starts a new block, as where weeks stand under one another."""
    entries: list[Entry] = []
    days: Days = {}
    codes, rows, labels = Codes(team, source.context), list(source.rows()), [0]
    for n, (row, cells) in enumerate(rows):
        person = _person(source, team, row, cells, labels) if days else None
        if person is None:
            below = rows[n + 1][1] if rows[n + 1 :] else []
            if found := _days(source, row, cells, below, past=past):
                days, labels = found, _label_columns(cells, min(found))
            elif days:
                _stray_row(source, codes, row, cells, days, labels[0])
            continue
        for at, when in days.items():
            if at < len(cells) and cells[at] is not None:
                try:
                    worked = codes.read(cells[at])
                except Unreadable as error:
                    source.refuse(row, at, str(error))
                    continue
                entries += [
                    Entry({"employee": person} | when | one, source.sheet, row, {(): at}) for one in worked
                ]
    if not days and not source.faults:
        wanted = "a row of dates above the shift codes, or the headings employee, date and shift"
        source.refuse(rows[0][0] if rows else 0, None, f"found no roster; it needs {wanted}")
    return entries


def _label_columns(header: list[Cell], first_day: int) -> list[int]:
    """The columns in which a row's person may be named, the likeliest first."""

    def rank(at: int) -> int:
        column = ROSTER.column(header[at])
        return 0 if column and column.path == ("employee",) else 1 if "name" in key_of(header[at]) else 2

    ranks = {at: rank(at) for at in range(first_day)}
    return sorted((at for at in ranks if ranks[at] < 2), key=rank) or list(ranks) or [0]


def _person(source: Source, team: Team, row: int, cells: list[Cell], labels: list[int]) -> str | None:
    for at in labels:
        if at < len(cells) and cells[at] is not None:
            try:
                person = str(kinds.PERSON.read(cells[at], source.context))
            except Unreadable as error:
                source.refuse(row, at, str(error))
                return None
            if team.entry(person):
                return person
    return None


def _stray_row(source: Source, codes: Codes, row: int, cells: list[Cell], days: Days, label: int) -> None:
    """A row that names nobody is a fault if it has shifts in it."""
    name, filled = (
        text_of(cells[label] if label < len(cells) else None),
        [cells[at] for at in days if at < len(cells)],
    )
    for cell in set(filled) - {None, name}:
        with suppress(Unreadable):
            if codes.read(cell):
                people = [*codes.team.people, *(f"{kind}-1" for kind in codes.team.types)]
                source.refuse(
                    row,
                    label,
                    unknown("employee", name, people) if name else "these shifts are nobody's; add a name",
                )
                return
    if not all(cell is None or times.weekday_of(cell) for cell in filled):
        source.note(row, None, "this row names no person and no shift, and is left out")


def _days(source: Source, row: int, cells: list[Cell], below: list[Cell], *, past: bool) -> Days:
    """The day of each column, if this is a row of days."""
    horizon = source.context.known.horizon
    weekdays = {at: weekday for at, cell in enumerate(cells) if (weekday := times.weekday_of(cell))}
    if horizon is None:
        return {at: {"day": weekday} for at, weekday in weekdays.items()} if len(weekdays) > 1 else {}
    dates, faults = _dates(cells, source.context)
    if dates or faults:
        for at, why in faults.items():
            source.refuse(row, at, why)
    elif len(weekdays) > 1 and not any(_dates(below, source.context)) and not _numbered(below, horizon, past):
        above = source.sheet.rows[row - 1] if row else []
        if not any(_dates(above, source.context)) and not _numbered(above, horizon, past):
            dates = _run(list(weekdays), horizon, past)
            if any(WEEKDAYS[when.weekday()] != weekdays[at] for at, when in dates.items()):
                source.refuse(
                    row, min(weekdays), "these weekdays do not line up with the horizon; put dates here"
                )
    else:
        dates = _numbered(cells, horizon, past)
    return {at: {"date": when.isoformat()} for at, when in dates.items()}


def _dates(cells: list[Cell], context: Context) -> tuple[dict[int, date], dict[int, str]]:
    """The dates in a row, and what is wrong with the cells among them. A title with a date has neither."""
    dates, faults, doubtful = {}, {}, []
    for at, cell in enumerate(cells):
        try:
            if cell is not None and not re.fullmatch(r"\d+\.\d+", text_of(cell)):
                dates[at] = times.read_date(cell, context)
        except Unreadable as error:
            faults[at] = cell.why if isinstance(cell, Broken) else str(error)
            doubtful += [at] if isinstance(error, times.Ambiguous) else []
    found = [*dates, *doubtful]
    one_day = context.known.horizon and list(dates.values()) == list(set(context.known.horizon))
    if len({cells[at] for at in found}) < 2 and not (one_day and min(found)):
        return {}, {}
    looks_dated = (
        at for at in faults if min(found) <= at and (at <= max(found) or text_of(cells[at])[:1].isdecimal())
    )
    return dates, {at: faults[at] for at in looks_dated}


def _run(columns: list[int], horizon: tuple[date, date], past: bool) -> dict[int, date]:
    """Days that follow one another from the horizon's start or, for history, up to it."""
    first = horizon[0] - timedelta(days=len(columns) if past else 0)
    return {at: first + timedelta(days=n) for n, at in enumerate(columns)}


def _numbered(cells: list[Cell], horizon: tuple[date, date], past: bool) -> dict[int, date]:
    """A row of the days of the month, such as 4, 5, 6 or Mon 4, Tue 5, Wed 6."""
    found = {
        at: re.fullmatch(r"(?:[A-Za-z]+\.?\s+)?(\d\d?)\.?", text_of(cell)) for at, cell in enumerate(cells)
    }
    numbers = {at: int(match[1]) for at, match in found.items() if match}
    dates = _run(list(numbers), horizon, past)
    return dates if len(numbers) > 2 and all(dates[at].day == n for at, n in numbers.items()) else {}
