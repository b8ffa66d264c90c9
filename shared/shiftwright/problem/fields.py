"""The format's kinds of value as marshmallow fields, each with a message that says what to do."""

import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from marshmallow import Schema, ValidationError, fields, validates_schema

from shiftwright.problem.calendar import DAY
from shiftwright.problem.faults import unknown
from shiftwright.problem.names import NAMES
from shiftwright.problem.selectors import WEEKDAYS, Days, Selection

LARGEST = 10**9  # beyond this a solver's arithmetic can no longer be trusted
LONGEST_TEXT = 200
YEARS = range(1900, 2201)

Findings = Iterator[tuple[str, str]]  # a field's name, and what is wrong with it


def shown(value: object) -> str:
    text = json.dumps(value, default=str)
    return text if len(text) <= 60 else text[:57] + "..."


class Part(Schema):
    """An object of the format. Subclasses state in `faults` what their fields must satisfy together."""

    error_messages = {"type": "must be an object, as in {...}", "unknown": "unknown field"}  # noqa: RUF012

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        key = field_obj.data_key or field_name
        field_obj.error_messages |= {
            "required": f"{key} is missing; add it",
            "null": f"{key} may not be null",
        }

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> Findings:
        """`data` has the fields that are valid, `given` all that the user wrote."""
        return iter(())

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _together(self, data: dict[str, Any], given: Any, **_: Any) -> None:
        messages: dict[str, list[str]] = {}
        for key, message in self.faults(data, given) if isinstance(given, Mapping) else ():
            messages.setdefault(key, []).append(message)
        if messages:
            raise ValidationError(messages)

    def handle_error(self, error: ValidationError, data: Any, *, many: bool, **_: Any) -> None:
        known = [field.data_key or name for name, field in self.load_fields.items()]
        for key, messages in error.messages_dict.items():
            if messages == ["unknown field"]:
                messages[:] = [unknown("field", str(key), known)]


def bounds_faults(data: Mapping[str, Any]) -> Findings:
    if "min" in data and data.get("max") is not None and data["min"] > data["max"]:
        yield "min", f"min {data['min']:g} is above max {data['max']:g}; lower the one or raise the other"


class Value(fields.Raw):
    """A field that is a function from the JSON value to ours, with its JSON Schema for OpenAPI."""

    def __init__(self, read: Callable[[Any], Any], schema: dict[str, Any], **options: Any) -> None:
        super().__init__(metadata=schema, **options)
        self.read = read

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> Any:
        return self.read(value)


def read_number(value: Any, least: float = 0, most: float = LARGEST, *, above: bool = False) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        raise ValidationError(f"must be a number, not {shown(value)}")
    if not isinstance(value, int) and math.isnan(value):
        raise ValidationError("must be a number, not NaN")
    if value < least or (above and value == least):
        raise ValidationError(f"must be {'above' if above else 'at least'} {least:g}, not {shown(value)}")
    if value > most:
        raise ValidationError(f"must be at most {most:,} (the limit), not {shown(value)}")
    return float(value) if isinstance(value, Decimal) else value


def read_exact(value: Any, least: float = 0, most: float = LARGEST, *, above: bool = False) -> Fraction:
    """The decimal that the user wrote, not the binary fraction nearest to it."""
    figure = read_number(value, least, most, above=above)
    return Fraction(figure) if isinstance(figure, int) else Fraction(Decimal(repr(figure)))


def number(least: float = 0, most: float = LARGEST, *, above: bool = False, **options: Any) -> Value:
    schema = {"type": "number", "minimum": least, "maximum": most}
    return Value(lambda value: read_number(value, least, most, above=above), schema, **options)


def exact(least: float = 0, most: float = LARGEST, *, above: bool = False, **options: Any) -> Value:
    schema = {"type": "number", "minimum": least, "maximum": most}
    return Value(lambda value: read_exact(value, least, most, above=above), schema, **options)


def whole(least: int = 0, most: int = LARGEST, **options: Any) -> Value:
    def read(value: Any) -> int:
        if read_number(value, least, most) % 1:
            raise ValidationError(f"must be a whole number, not {shown(value)}")
        return int(value)

    return Value(read, {"type": "integer", "minimum": least, "maximum": most}, **options)


def flag(**options: Any) -> Value:
    def read(value: Any) -> bool:
        if not isinstance(value, bool):
            raise ValidationError(f"must be true or false, not {shown(value)}")
        return value

    return Value(read, {"type": "boolean"}, **options)


_UNPRINTABLE = re.compile("[\x00\ud800-\udfff]")


def read_text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValidationError(f"must be text in quotes, not {shown(value)}")
    if not value.strip() or len(value) > LONGEST_TEXT:
        raise ValidationError(f"must have 1 to {LONGEST_TEXT} characters (the limit) and not be blank")
    if _UNPRINTABLE.search(value):
        raise ValidationError("holds a character that cannot be stored; type it again")
    return value


def text(read: Callable[[Any], Any] = read_text, **options: Any) -> Value:
    return Value(read, {"type": "string"}, **options)


def read_known(value: Any, what: str, known: Iterable[str]) -> str:
    word = read_text(value)
    if word not in known:
        raise ValidationError(unknown(what, word, known))
    return word


def choice(*words: str, **options: Any) -> Value:
    return Value(
        lambda value: read_known(value, "value", words), {"type": "string", "enum": list(words)}, **options
    )


def read_list(value: Any, read: Callable[[Any], Any], most: int = 10_000) -> tuple[Any, ...]:
    if not isinstance(value, list | tuple):
        raise ValidationError(f"must be a list, as in [{shown(value)}]")
    if len(value) > most:
        raise ValidationError(f"has {len(value):,} entries; the limit is {most:,}")
    items, faults = [], {}
    for index, item in enumerate(value):
        try:
            items.append(read(item))
        except ValidationError as error:
            faults[index] = error.messages
    if faults:
        raise ValidationError(faults)
    return tuple(items)


def texts(read: Callable[[Any], Any], **options: Any) -> Value:
    return Value(read, {"type": "array", "items": {"type": "string"}}, **options)


class Parts(fields.List[Any]):
    """A list of objects, refused before any is read if it is too long."""

    def __init__(
        self, part: type[Part] | fields.Field[Any], most: int, *, least: int = 0, **options: Any
    ) -> None:
        super().__init__(part if isinstance(part, fields.Field) else fields.Nested(part), **options)
        self.least, self.most = least, most

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> list[Any]:
        if self.least and value == []:
            raise ValidationError("is empty; add at least one")
        return list(read_list(value, self._read, self.most))

    def _read(self, item: Any) -> Any:
        if not isinstance(item, Mapping):
            raise ValidationError(f"must be an object, as in {{...}}, not {shown(item)}")
        return self.inner.deserialize(item)


def anything(**options: Any) -> Value:
    def read(value: Any) -> Mapping[str, Any]:
        if not isinstance(value, Mapping):
            raise ValidationError(f"must be an object, as in {{...}}, not {shown(value)}")
        return value

    return Value(read, {"type": "object"}, **options)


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
    return WEEKDAYS.index(read_known(value, "weekday", WEEKDAYS))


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


def _read_selection(value: Any, what: str, meanings: Mapping[str, frozenset[str]]) -> Selection:
    words = read_list(value, lambda word: read_known(word, what, meanings))
    return Selection(frozenset().union(*(meanings[word] for word in words)), words)


def read_shifts(value: Any) -> Selection:
    return _read_selection(value, "shift or tag", NAMES.get().shifts)


def shifts(**options: Any) -> Value:
    return texts(read_shifts, **options)


def who(what: str = "employee or tag", **options: Any) -> Value:
    return texts(lambda value: _read_selection(value, what, NAMES.get().who), **options)


def employee(**options: Any) -> Value:
    return text(lambda value: read_known(value, "employee", NAMES.get().employees), **options)


def shift(**options: Any) -> Value:
    return text(lambda value: read_known(value, "shift", NAMES.get().shift_ids), **options)


def role(**options: Any) -> Value:
    return text(lambda value: read_known(value, "role", NAMES.get().roles), **options)
