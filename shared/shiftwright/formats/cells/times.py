"""Times of day, weekdays, dates, and lists of days."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from shiftwright.formats.cells.context import Context, Unreadable, not_a, text_of
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.problem.calendar import DAY
from shiftwright.problem.fields import YEARS
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.words import DAY_NAMES, clock

MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
DASHES = "-\u2010\u2011\u2013\u2014"
RANGE = re.compile(rf"\s{{0,9}}(?:\.\.+|\s(?:to|until|through)\s|[{DASHES}])\s*", re.IGNORECASE)

_DAY_ZERO = datetime(1899, 12, 30)  # of a spreadsheet's serial numbers
_SERIALS = (20_000, 110_000)
_CLOCK = re.compile(r"(\d\d?)(?:[:.h]?(\d\d)(?::00(?:\.0+)?)?)?\s*(?:([ap])\.?(?:\s?m\.?)?|h|hrs|uhr)?")
_DURATION = re.compile(r"pt(\d+)h(\d+)m0+s")  # how .ods keeps 24:00
_DAY_AND_MONTH = re.compile(r"(?<![\d/.:-])(\d\d?)([/.-])(\d\d?)(?:\2(\d{4}|\d\d)|\.)?(?![\d/:-])")
_YEAR_FIRST = re.compile(r"(\d{4})([/.-]?)(\d\d?)\2(\d\d?)")
_MIDNIGHT = re.compile(r"[ t](0?0:00(:00(\.0+)?)?|12:00(:00)? ?am)$")
_TIME_AT_END = re.compile(
    r"(.*?\d),?(?:\s+(?:at\s+)?|T)(\d\d?(?:[:.]\d\d(?::\d\d)?)?\s*(?:[ap]\.?m\.?)?)", re.I
)
_LONGEST_DATE = 60
_LEAD_IN = timedelta(days=21)  # before the horizon, where history lies


def read_clock(cell: Cell, context: Context) -> str:
    minutes = _minutes(cell)
    if minutes is None or not 0 <= minutes <= DAY or abs(minutes - round(minutes)) > 0.05:
        raise not_a("a time of day such as 09:00 or 9am", cell)
    return "24:00" if round(minutes) == DAY else clock(round(minutes))


def _minutes(cell: Cell) -> float | None:
    if isinstance(cell, date):
        # A cell formatted as a time shows a date in 1900 or 1904 once it reaches 24:00.
        if cell.year > 1904:
            return None
        return (_minutes(cell.time()) if isinstance(cell, datetime) else 0) or DAY
    if isinstance(cell, time):
        return cell.hour * 60 + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, float) and cell % 1:
        return cell * DAY if cell < 1 else None  # 9.3 could be 9:18 or 9:30
    text = text_of(cell).lower()
    if re.fullmatch(r"0[.,](\d|25|50|75|\d{3,})", text):
        return float(text.replace(",", ".")) * DAY
    if found := _DURATION.fullmatch(text) or _CLOCK.fullmatch(text):
        hour, minute, half = int(found[1]), int(found[2] or 0), found.groups()[2:]
        if minute >= 60 or (any(half) and not 1 <= hour <= 12):
            return None
        return (hour % 12 + (12 if half == ("p",) else 0) if any(half) else hour) * 60 + minute
    return {"noon": 720, "midday": 720, "midnight": 0}.get(text.removeprefix("12 "))


def read_clocks(cell: Cell, context: Context) -> tuple[str, str]:
    """A stretch such as 09:00-17:00."""
    ends = RANGE.split(text_of(cell))
    if len(ends) != 2:
        raise not_a("two times, as in 09:00-17:00", cell)
    return read_clock(ends[0], context), read_clock(ends[1], context)


def weekday_of(cell: Cell) -> str | None:
    word = cell.lower().removesuffix(".") if isinstance(cell, str) else ""
    names = (name.lower() for name in DAY_NAMES) if len(word) > 1 else ()
    return next((name[:3] for name in names if f"{name}s".startswith(word) or word == f"{name[:3]}s"), None)


def read_weekday(cell: Cell, context: Context) -> str:
    if not (weekday := weekday_of(cell)):
        raise not_a("a weekday such as mon or Monday", cell)
    return weekday


def read_date(cell: Cell, context: Context) -> date:
    if (when := _any_date(cell, context)).year not in YEARS:
        raise not_a(f"a date from {YEARS[0]} to {YEARS[-1]}", cell)
    return when


def _any_date(cell: Cell, context: Context) -> date:
    if isinstance(cell, str) and re.fullmatch(r"\d{5}", cell):
        cell = float(cell)
    if isinstance(cell, int | float) and _SERIALS[0] < cell < _SERIALS[1]:
        cell = _DAY_ZERO + timedelta(days=cell)
    if isinstance(cell, datetime) and cell.time() == time():
        return cell.date()
    if isinstance(cell, date) and not isinstance(cell, datetime):
        return cell
    text = _MIDNIGHT.sub("", text_of(cell).lower())
    opening, rest = re.findall(r"(?s)([a-z]*)[\s.,]*(.*)", text)[0]
    weekday = weekday_of(opening)
    readings = _readings(rest if weekday else text, context)
    if not readings:
        raise not_a("a date such as 2027-01-04", cell)
    fitting = {key: one for key, one in readings.items() if weekday in (None, WEEKDAYS[one.weekday()])}
    if not fitting:
        raise Unreadable(f"the weekday and the date in {text_of(cell)} do not agree; correct one")
    if len(set(fitting.values())) == 1:
        return next(iter(fitting.values()))
    if order := _order_of_dates(context):
        return fitting[order]
    either = " or ".join(f"{one.day} {one:%B} ({one})" for one in fitting.values())
    raise Ambiguous(f"{text_of(cell)} could be {either}; write the year first, or set dates to dmy or mdy")


class Ambiguous(Unreadable):
    """It is a date, but nothing says which."""


def _readings(text: str, context: Context) -> dict[str, date]:
    """The dates that a text can mean, by the order of their parts."""
    parts: dict[str, tuple[str | None, int, int]] = {}
    if (found := _YEAR_FIRST.fullmatch(text)) and (found[2] or len(text) == 8):
        parts["ymd"] = found[1], int(found[3]), int(found[4])
    elif found := _DAY_AND_MONTH.fullmatch(text):
        parts["dmy"] = found[4], int(found[3]), int(found[1])
        if found[2] != "." or context.dates == "mdy":  # nobody else puts the month first with dots
            parts["mdy"] = found[4], int(found[1]), int(found[3])
    else:
        words = re.findall(r"[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b|\bof\b", "", text))
        figures = sorted(re.findall(r"\d+", text), key=lambda figure: len(figure) > 2)
        months = [n for n, name in enumerate(MONTHS, 1) if len(words) == 1 and name.startswith(words[0])]
        if len(months) == 1 and len(figures) in (1, 2) and len(figures[0]) <= 2:
            parts["named"] = (figures[1] if figures[1:] else None), months[0], int(figures[0])
    return {order: when for order, part in parts.items() if (when := _date(*part, context))}


def _date(year: str | None, month: int, day: int, context: Context) -> date | None:
    """A date with no year is the one nearest to the horizon."""
    with suppress(ValueError, OverflowError):
        if year:
            return date(int(year) + (2000 if len(year) == 2 else 0), month, day)
        if horizon := context.known.horizon:
            middle = horizon[0] + (horizon[1] - horizon[0]) / 2
            years = (middle.year - 1, middle.year, middle.year + 1)
            return date(min(years, key=lambda one: abs(date(one, month, min(day, 28)) - middle)), month, day)
    return None


def _order_of_dates(context: Context) -> str | None:
    """Settled by a date in the file that reads only one way, or else by the horizon."""
    if context.dates or context.dates_weighed:
        return context.dates
    texts = {
        found[0] for text in context.texts() for found in _DAY_AND_MONTH.finditer(text) if _is_date(found)
    }
    readings = [_readings(text, context) for text in texts]
    orders = {order for one in readings if len(one) == 1 for order in one}
    if not orders and (horizon := context.known.horizon):
        doubtful = [one for one in readings if len(set(one.values())) == 2]
        first, last = horizon[0] - _LEAD_IN, horizon[1]
        near = {order: [first <= one[order] <= last for one in doubtful] for order in ("dmy", "mdy")}
        orders = {order for order, inside in near.items() if any(inside)}
        if len(orders) != 1 or not all(near[min(orders)]):
            orders = set()
        else:
            lead = "day" if "dmy" in orders else "month"
            context.note(
                f"dates such as {min(texts)} are read {lead} first, as only then they meet the horizon"
            )
    context.dates_weighed = context.known.horizon is not None
    context.dates = orders.pop() if len(orders) == 1 else None
    return context.dates


def _is_date(found: re.Match[str]) -> bool:
    """9-17 and 12.5 are something else, and a date with dots says nothing about those with slashes."""
    return found[2] == "/" or (found[2] == "-" and bool(found[4]))


def read_day(cell: Cell, context: Context) -> str:
    """A weekday or a date."""
    if isinstance(cell, str) and not any(map(str.isdigit, cell)):
        return read_weekday(cell, context)
    return read_date(cell, context).isoformat()


def read_moment(cell: Cell, context: Context) -> str:
    """A date with a time of day."""
    if isinstance(cell, float) and _SERIALS[0] < cell < _SERIALS[1]:
        cell = _DAY_ZERO + timedelta(days=cell)
    if isinstance(cell, datetime) and cell.year in YEARS:
        return (cell + timedelta(seconds=30)).isoformat(timespec="minutes")
    text = text_of(cell)
    with suppress(ValueError):
        datetime.fromisoformat(text)
        if ":" in text:
            return text.replace(" ", "T", 1)
    found = _TIME_AT_END.fullmatch(text[:_LONGEST_DATE])
    if not found or found[2].isdecimal():
        raise not_a("a date and a time such as 2027-01-04 09:00", cell)
    day, at = read_date(found[1], context), read_clock(found[2], context)
    return f"{day + timedelta(days=1)}T00:00" if at == "24:00" else f"{day}T{at}"


def read_days(cell: Cell, context: Context) -> list[str]:
    if not isinstance(cell, str):
        return [read_day(cell, context)]
    # "Monday, 4 January 2027" and "Jan 4, 2027" are each one day.
    text = re.sub(
        r"(?i)(?<=day),(?=\s*(\d\d?\w* [a-z]|[a-z]+ \d))|,(?=\s*\d{4}\s*([,;]|$|to |- ))", " ", cell
    )
    items = filter(None, map(str.strip, re.split(r"[,;|\n&+]|\sand\s", text)))
    return [day for item in items for day in _days_item(item, context)]


def _days_item(text: str, context: Context) -> list[str]:
    groups = {
        "weekday": WEEKDAYS[:5],
        "weekend": context.known.weekend,
        "daily": WEEKDAYS,
        "every day": WEEKDAYS,
    }
    if group := groups.get(text.lower().removesuffix("s")):
        return list(group)
    if all(weekdays := [weekday_of(word) for word in re.split(r"[\s/]+", text)]):
        return [weekday for weekday in weekdays if weekday]
    for dash in RANGE.finditer(text[:_LONGEST_DATE]):
        try:
            first, last = (read_day(end, context) for end in (text[: dash.start()], text[dash.end() :]))
        except Ambiguous:
            if dash[0] not in DASHES or "/" in text:
                raise
        except Unreadable:
            continue
        else:
            if first not in WEEKDAYS or last not in WEEKDAYS:
                return [f"{first}..{last}"]
            from_first = (WEEKDAYS * 2)[WEEKDAYS.index(first) :]
            return list(from_first[: from_first.index(last) + 1])
    return [read_day(text, context)]
