"""Numbers, texts, choices and lists."""

import json
import math
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from marshmallow import ValidationError, fields

from shiftwright.problem.faults import unknown

LARGEST = 10**9  # beyond this a solver's arithmetic can no longer be trusted
LONGEST_TEXT = 200


def shown(value: object) -> str:
    text = json.dumps(value, default=str, ensure_ascii=False).encode(errors="backslashreplace").decode()
    return text if len(text) <= 60 else text[:57] + "..."


class Value(fields.Raw):
    """A field that is a function from the JSON value to ours, with its JSON Schema for OpenAPI."""

    def __init__(self, read: Callable[[Any], Any], schema: dict[str, Any], **options: Any) -> None:
        super().__init__(metadata=schema, **options)
        self.read = read

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> Any:
        return self.read(value)


def read_number(value: Any, least: float = 0, most: float = LARGEST, *, above: bool = False) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        quoted = isinstance(value, str) and re.fullmatch(r"-?\d+(\.\d+)?", value)
        raise ValidationError(
            f"must be a number, not {shown(value)}{'; remove the quotes' if quoted else ''}"
        )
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


def read_known(value: Any, what: str, known: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    word = read_text(value)
    if word not in known:
        raise ValidationError(unknown(what, word, known, aliases))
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


def words(**options: Any) -> Value:
    """Roles or tags, each once."""
    return texts(lambda value: tuple(dict.fromkeys(read_list(value, read_text))), **options)


def anything(**options: Any) -> Value:
    def read(value: Any) -> Mapping[str, Any]:
        if not isinstance(value, Mapping):
            raise ValidationError(f"must be an object, as in {{...}}, not {shown(value)}")
        return value

    return Value(read, {"type": "object"}, **options)
