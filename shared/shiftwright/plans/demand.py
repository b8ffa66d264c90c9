"""Give one demand row a new need, for good or on some dates."""

from datetime import date

from shiftwright.plans.dates import Period, read_days
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.schemas import limits


def with_need(rows: list[Json], event: Json, horizon: Period) -> list[Json]:
    """The event picks rows by `name`, `shift` and `role`. On each date, one of them must be meant."""
    rows = list(rows)
    wanted: Json = {key: event[key] for key in ("name", "shift", "role") if key in event}
    picked = [i for i, row in enumerate(rows) if "need" in row and wanted.items() <= row.items()]
    if not picked:
        return [*rows, _new_row(wanted, event, horizon)]
    if "days" not in event:
        place = _only(picked, rows)
        rows[place] = rows[place] | {"need": event["need"]}
        return rows
    periods = read_days(event["days"], horizon)
    if sum(map(len, periods)) > limits.DAYS:
        raise BadInput([Fault("/days", f"names more than {limits.DAYS} days, which is the limit")])
    for day in sorted({day for period in periods for day in period}):
        if applying := [i for i in picked if _applies(rows[i], day)]:
            place = _only(applying, rows)
        else:
            place = _only(picked, rows)
            rows[place] = _opened_on(rows[place], day)
        need = rows[place]["need"]
        figures = need if isinstance(need, dict) else dict.fromkeys(WEEKDAYS, need)
        rows[place] = rows[place] | {"need": figures | {str(day): event["need"]}}
    return rows


def _new_row(wanted: Json, event: Json, horizon: Period) -> Json:
    """A name that no row has is more likely a slip than a wish for a row that counts everybody."""
    if wanted.keys() == {"name"}:
        raise BadInput([Fault("/name", f"no demand row with a need is named {wanted['name']}")])
    days = {"days": list(map(str, read_days(event["days"], horizon)))} if "days" in event else {}
    return {**wanted, **days, "need": event["need"]}


def _selects(row: Json, day: date) -> bool:
    return any(day in period for period in read_days(row.get("days"), Period(day, day)))


def _applies(row: Json, day: date) -> bool:
    need = row["need"]
    has_figure = not isinstance(need, dict) or str(day) in need or WEEKDAYS[day.weekday()] in need
    return has_figure and _selects(row, day)


def _opened_on(row: Json, day: date) -> Json:
    return row if _selects(row, day) else row | {"days": [*row["days"], str(day)]}


def _only(places: list[int], rows: list[Json]) -> int:
    if len(places) > 1:
        found = ", ".join(rows[i].get("name") or f"/demand/{i}" for i in places[:5])
        raise BadInput([Fault("", f"fits several demand rows ({found}); add the name, shift or role of one")])
    return places[0]
