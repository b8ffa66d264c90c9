"""The columns of a table, worked out from its schema, so that a new field or rule needs no change here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from marshmallow import Schema, ValidationError
from marshmallow.fields import Field, Nested

from shiftwright.formats.cells import kinds
from shiftwright.formats.cells.kinds import Kind
from shiftwright.problem.fields import Value
from shiftwright.problem.names import NAMES, Names

Path = tuple[str, ...]


@dataclass(frozen=True)
class Column:
    path: Path  # of the field, inside the row's object
    kind: Kind
    choices: tuple[str, ...] = ()
    required: bool = False

    @property
    def heading(self) -> str:
        return ".".join(self.path)


# A field's kind is the first whose samples it takes, with these names defined.
_NAMES = Names(
    employees=frozenset({"a person"}),
    who={"some people": frozenset()},
    roles=frozenset({"a role"}),
    shift_ids=frozenset({"a shift"}),
    shifts={"some shifts": frozenset()},
)
_SAMPLES: tuple[tuple[Kind, tuple[Any, ...]], ...] = (
    (kinds.TEXT, ("any text",)),
    (kinds.WORDS, (["any text"],)),
    (kinds.FLAG, (True,)),
    (kinds.JSON, ({"any": "object"},)),
    (kinds.NEED, (1, {"mon": 1})),
    (kinds.TIME, ("2027-01-04T09:00",)),
    (kinds.CLOCK, ("09:00",)),
    (kinds.DATE, ("2027-01-04",)),
    (kinds.WEEKDAY, ("mon",)),
    (kinds.DAYS, (["2027-01-04"],)),
    (kinds.WEEKDAY_LIST, (["mon"],)),
    (kinds.PERSON, ("a person",)),
    (kinds.SHIFT, ("a shift",)),
    (kinds.ROLE, ("a role",)),
    (kinds.WHO, (["some people"],)),
    (kinds.SHIFTS, (["some shifts"],)),
    (kinds.PATTERN, ([["some shifts"], "off"],)),
    (kinds.NUMBERS, ([1, 2, 3],)),
    (kinds.LENGTHS, ([4, 8],)),
    (kinds.BREAKS, ([{"start": "12:00"}],)),
)


def columns_of(*schemas: type[Schema]) -> dict[Path, Column]:
    """One column for each field that any of the schemas has. Those that a row must have come first."""
    found: dict[Path, list[Column]] = {}
    for schema in schemas:
        for column in _columns(schema(), ()):
            found.setdefault(column.path, []).append(column)
    merged = [_merged(alike, len(schemas)) for alike in found.values()]
    return {column.path: column for column in sorted(merged, key=lambda column: not column.required)}


def with_choices(column: Column, *choices: str) -> Column:
    return replace(column, kind=kinds.choice(choices), choices=choices)


def _merged(alike: list[Column], schemas: int) -> Column:
    column = replace(alike[0], required=len(alike) == schemas and all(one.required for one in alike))
    choices = dict.fromkeys(word for one in alike for word in one.choices)
    return with_choices(column, *choices) if choices else column


def _columns(schema: Schema, above: Path) -> Iterator[Column]:
    for name, field in schema.load_fields.items():
        path = (*above, field.data_key or name)
        if isinstance(field, Nested):
            yield from (replace(inner, required=False) for inner in _columns(field.schema, path))
        else:
            yield Column(path, _kind_of(field), tuple(field.metadata.get("enum", ())), field.required)


def _kind_of(field: Field[Any]) -> Kind:
    declared = field.metadata.get("type") if isinstance(field, Value) else None
    if declared in ("number", "integer"):
        return kinds.NUMBER
    taken = (kind for kind, samples in _SAMPLES if all(_takes(field, sample) for sample in samples))
    return next(taken, kinds.TEXT if declared == "string" else kinds.JSON)


def _takes(field: Field[Any], sample: Any) -> bool:
    token = NAMES.set(_NAMES)
    try:
        field.deserialize(sample)
    except ValidationError:
        return False
    finally:
        NAMES.reset(token)
    return True
