"""Times of day, dates and days."""

import re
from datetime import date, datetime
from typing import Any

from marshmallow import ValidationError

from shiftwright.problem.calendar import DAY
from shiftwright.problem.fields.values import Value, read_list, read_text, shown, texts
from shiftwright.problem.names import NAMES
from shiftwright.problem.selectors import WEEKDAYS, Days

YEARS = range(1900, 2201)

_CLOCK = re.compile(r"([01]?\d|2[0-3]):([0-5]\d)(:00)?|24:00", re.ASCII)
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


def read_clock(value: Any) -> int:
    found = _CLOCK.fullmatch(value) if isinstance(value, str) else None
    if not found:
        raise ValidationError(f'must be a time of day such as "09:00", not {shown(value)}')
    return int(found[1]) * 60 + int(found[2]) if found[1] else 0


def clock_span(start: int, end: int) -> tuple[int, int]:
    """An end at or before the start is on the next day."""
    return start, end if end > start else end + DAY


def read_date(value: Any) -> date:
    try:
        if _DATE.fullmatch(value) and (found := date.fromisoformat(value)).year in YEARS:
            return found
    except (TypeError, ValueError):
        pass
    raise ValidationError(f'must be a date such as "2027-01-04" (1900 to 2200), not {shown(value)}')


def read_moment(value: Any) -> datetime:
    try:
        if (found := datetime.fromisoformat(value)).year in YEARS:
            return found
    except (TypeError, ValueError):
        pass
    raise ValidationError(f'must be a date and time such as "2027-01-04T09:00", not {shown(value)}')


def read_weekday(value: Any) -> int:
    if (word := read_text(value)) in WEEKDAYS:
        return WEEKDAYS.index(word)
    short = word.lower()[:3]
    spelt_out = short in WEEKDAYS and word.isalpha()
    advice = f"did you mean {short}?" if spelt_out else f"name each day as one of {', '.join(WEEKDAYS)}"
    raise ValidationError(f"unknown weekday {word}; {advice}")


def read_day(value: Any) -> int | date:
    """A weekday or, where the problem has dates, a date."""
    if not read_text(value)[0].isdigit():
        return read_weekday(value)
    if not NAMES.get().dated:
        raise ValidationError('a staffing week has no dates; use a weekday such as "mon"')
    return read_date(value)


def _read_days_item(value: Any) -> int | tuple[date, date]:
    head, dots, tail = read_text(value).partition("..")
    first = read_day(head)
    if isinstance(first, int):
        if dots:
            raise ValidationError("a range takes dates; list weekdays one by one")
        return first
    last = read_date(tail) if dots else first
    if last < first:
        raise ValidationError(f"the range {value} ends before it starts; swap its dates")
    return first, last


def days(**options: Any) -> Value:
    def read(value: Any) -> Days:
        items = read_list(value, _read_days_item)
        weekdays = frozenset(item for item in items if isinstance(item, int))
        return Days(weekdays, tuple(item for item in items if not isinstance(item, int)), tuple(value))

    return texts(read, **options)


def weekdays(**options: Any) -> Value:
    return texts(lambda value: frozenset(read_list(value, read_weekday)), **options)
