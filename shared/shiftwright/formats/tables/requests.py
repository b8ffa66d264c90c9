"""Requests and leave, whose days may also be given as a first and a last."""

from dataclasses import replace
from datetime import date, timedelta

from shiftwright.formats.cells import kinds
from shiftwright.formats.cells.context import Context, text_of
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.formats.tables.columns import Column
from shiftwright.formats.tables.layout import LEAVE, REQUESTS
from shiftwright.formats.tables.rows import Entry, Source, read_table


def _read_days_or_count(cell: Cell, context: Context) -> object:
    """Lists of leave often say how many days it takes, beside its dates."""
    is_count = len(text_of(cell)) <= 4 and text_of(cell).replace(".", "").replace(",", "").isdecimal()
    return kinds.LEFT_OUT if is_count else kinds.DAYS.parse(cell, context)


_LEAVE = replace(
    LEAVE, columns={**LEAVE.columns, ("days",): Column(("days",), kinds.Kind("", _read_days_or_count))}
)


def read_requests(source: Source) -> list[Entry]:
    return [_with_times(entry, source) for entry in read_table(source, REQUESTS)]


def read_leave(source: Source) -> list[Entry]:
    entries = [_with_times(entry, source) for entry in read_table(source, _LEAVE)]
    for entry in entries:
        entry.value.setdefault("want", "off")
        if not {"days", "from", "to"} & entry.value.keys():
            entry.faults["days",] = "this leave has no dates; give a date, or from and to"
    return entries


def _with_times(entry: Entry, source: Source) -> Entry:
    request = entry.value
    opens, closes = request.get("from"), request.get("to")
    if isinstance(opens, date) and isinstance(closes, date | None) and "days" not in request:
        if closes is None and ("to",) in entry.columns:
            source.note(
                entry.row, entry.columns["to",], f"there is no last day, so this is for {opens} alone"
            )
        del request["from"]
        last = request.pop("to", opens)
        request["days"] = [str(opens) if last == opens else f"{opens}..{last}"]
        entry.columns = {**entry.columns, ("days",): entry.columns["from",]}
    elif (day := _one_date(request.get("days"))) and _is_clock(opens) and _is_clock(closes):
        del request["days"]
        request["from"] = f"{day}T{opens}"
        next_day = str(closes) <= str(opens) or closes == "24:00"
        request["to"] = f"{day + timedelta(days=next_day)}T{'00:00' if closes == '24:00' else closes}"
    for key in ("from", "to"):
        if isinstance(request.get(key), date):
            if key == "to" and isinstance(opens, str) and ("from",) not in entry.faults:
                source.note(
                    entry.row, entry.columns[key,], "has no time of day, so it ends as that day starts"
                )
            request[key] = f"{request[key]}T00:00"
    return entry


def _one_date(days: object) -> date | None:
    try:
        return date.fromisoformat(days[0]) if isinstance(days, list) and len(days) == 1 else None
    except (TypeError, ValueError):
        return None


def _is_clock(value: object) -> bool:
    return isinstance(value, str) and len(value) == 5
