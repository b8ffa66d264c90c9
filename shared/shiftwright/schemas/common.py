"""What both kinds of problem have."""

from collections.abc import Iterator, Mapping
from typing import Any

from marshmallow import ValidationError
from marshmallow.fields import Nested

from shiftwright.problem import fields
from shiftwright.problem.faults import BadInput, Fault, pointer
from shiftwright.problem.names import NAMES, Names
from shiftwright.problem.types import Options
from shiftwright.schemas import limits
from shiftwright.schemas.demand import make_demand
from shiftwright.schemas.shifts import make_shift


class OptionsSchema(fields.Part):
    time_limit_s = fields.number(0, limits.TIME_LIMIT_S, above=True)
    gap = fields.number(0, 1)
    seed = fields.whole(0, 2**63 - 1)
    alternatives = fields.whole(0, limits.ALTERNATIVES)


class ProblemSchema(fields.Part):
    elsewhere = dict.fromkeys(
        ("sweep", "scenarios"), 'it belongs to a batch, as in {"problem": {...}, "sweep": {...}}'
    ) | dict.fromkeys(("timelimits", "timelimit", "gap", "seed", "alternatives"), "it goes under options")

    name = fields.text()
    options = Nested(OptionsSchema)
    metadata = fields.anything()
    week_starts = fields.text(fields.read_weekday)
    demand_scale = fields.exact()


def common_fields(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: data[key] for key in ("name", "metadata", "demand_scale") if key in data} | {
        "options": Options(**data.get("options", {})),
        "shifts": tuple(map(make_shift, data.get("shifts", ()))),
        "demand": tuple(make_demand(row, f"/demand/{i}") for i, row in enumerate(data.get("demand", ()))),
    }


def validate(schema: fields.Part, document: Any, names: Names, *known_faults: Fault) -> dict[str, Any]:
    token = NAMES.set(names)
    try:
        data: dict[str, Any] = schema.load(document)
    except ValidationError as error:
        raise BadInput([*known_faults, *_flatten(error.messages, "")]) from None
    finally:
        NAMES.reset(token)
    if known_faults:
        raise BadInput(known_faults)
    return data


def _flatten(messages: Any, path: str) -> Iterator[Fault]:
    if isinstance(messages, Mapping):
        for key, inner in messages.items():
            yield from _flatten(inner, path if key == "_schema" else path + pointer(key))
    elif isinstance(messages, list):
        for inner in messages:
            yield from _flatten(inner, path)
    else:
        yield Fault(path, messages)
