"""From a sender's payload to our events, by rules that are data.

A rule is `{each, when, event}`. In `event`, `{/a/b}` stands for the payload's value at that JSON Pointer,
and `{/a|/b}` for the first of them that has one.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from marshmallow import ValidationError

from shiftwright.problem import fields
from shiftwright.problem.result import Json

_PLACEHOLDER = re.compile(r"\{(/[^{}]*)\}")


def _read_pointer(value: Any) -> str:
    if not fields.read_text(value).startswith("/"):
        raise ValidationError(f'must be a JSON Pointer such as "/data/status", not {fields.shown(value)}')
    return str(value)


class MappingRuleSchema(fields.Part):
    each = fields.text(_read_pointer)
    when = fields.anything()
    event = fields.anything(required=True)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        for key in data.get("when", ()):
            if not key.startswith("/"):
                yield "when", f'its keys are JSON Pointers such as "/status", not {fields.shown(key)}'
        if "event" in data and "type" not in data["event"]:
            yield "event", "type is missing; say which event this makes"


def map_payload(rules: list[Json], payload: Any) -> Iterator[Json]:
    """The first rule that fits wins: for the payload, or with `each`, for every item of that list."""
    taken: set[tuple[str | None, int]] = set()
    for rule in rules:
        items = _look_up(payload, rule["each"]) if "each" in rule else [payload]
        for place, item in enumerate(items if isinstance(items, list) else ()):
            if (rule.get("each"), place) not in taken and _fits(item, rule.get("when", {})):
                taken.add((rule.get("each"), place))
                yield _filled(rule["event"], item)


def _fits(item: Any, when: Json) -> bool:
    """Values are compared as text, since templates tend to quote numbers. A list gives a choice."""
    return all(
        _as_text(_look_up(item, pointer)) in map(_as_text, wanted if isinstance(wanted, list) else [wanted])
        for pointer, wanted in when.items()
    )


def _filled(template: Any, item: Any) -> Any:
    """What refers to a value that the payload lacks is left out."""
    if isinstance(template, dict):
        return {key: value for key, part in template.items() if (value := _filled(part, item)) is not None}
    if isinstance(template, list):
        return [value for part in template if (value := _filled(part, item)) is not None]
    if not isinstance(template, str):
        return template
    if whole := _PLACEHOLDER.fullmatch(template):
        return _first_of(item, whole[1])
    if any(_first_of(item, pointers) is None for pointers in _PLACEHOLDER.findall(template)):
        return None
    return _PLACEHOLDER.sub(lambda found: _as_text(_first_of(item, found[1])), template)


def _first_of(item: Any, pointers: str) -> Any:
    values = (_look_up(item, pointer) for pointer in pointers.split("|"))
    return next((value for value in values if value not in (None, "")), None)


def _look_up(value: Any, pointer: str) -> Any:
    for step in pointer.split("/")[1:]:
        if isinstance(value, list):
            value = {str(place): item for place, item in enumerate(value)}
        if not isinstance(value, dict):
            return None
        value = value.get(step.replace("~1", "/").replace("~0", "~"))
    return value


def _as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value)
