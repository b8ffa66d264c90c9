"""What an axis does to a problem document."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from shiftwright.problem.faults import BadInput, Fault, pointer, unknown
from shiftwright.problem.result import Json


class CannotApply(Exception):
    """The axis leads nowhere in this document, or its value is of the wrong sort."""


def apply_settings(document: Json, settings: Mapping[str, Any]) -> Json:
    """Return the document with each axis set, in the order given. What is unchanged is shared, not copied.

    Raises BadInput, with paths that point into `settings`. Whether the outcome is a valid problem is for
    the loader to say.
    """
    faults = []
    for axis, value in settings.items():
        try:
            document = _apply(document, axis, value)
        except CannotApply as error:
            faults.append(Fault(pointer(axis), str(error)))
    if faults:
        raise BadInput(faults)
    return document


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _apply(document: Json, axis: str, value: Any) -> Json:
    if axis in NAMED_AXES:
        return NAMED_AXES[axis](document, value)
    if not axis.startswith("/"):
        raise CannotApply(unknown("axis", axis, [*NAMED_AXES, "/a/json/pointer"]))
    steps = [step.replace("~1", "/").replace("~0", "~") for step in axis[1:].split("/")]
    if len(steps) > 32:
        raise CannotApply("the pointer is deeper than the limit of 32 steps")
    changed: Json = _set(document, steps, value, "")
    return changed


def _scale_demand(document: Json, factor: Any) -> Json:
    if not is_number(factor) or factor < 0:
        raise CannotApply("demand_scale takes a number, 0 or more")
    earlier = document.get("demand_scale", 1)
    if earlier != 1 and is_number(earlier):
        factor = float(Decimal(str(earlier)) * Decimal(str(factor)))
    return {**document, "demand_scale": factor}


def _give_days_off(document: Json, days: Any) -> Json:
    if not is_number(days) or days not in range(8):
        raise CannotApply("days_off takes a whole number from 0 to 7")
    days = int(days)
    if document.get("kind") == "roster":
        name = f"{days} {'day' if days == 1 else 'days'} off a week"
        rule = {"rule": "total", "name": name, "of": "days", "per": "week", "max": 7 - days}
        return {**document, "rules": [*_objects(document, "rules"), rule]}
    types = [_without(worker_type, "days_off") for worker_type in _objects(document, "worker_types")]
    return {**document, "days_off": days, "worker_types": types}


def _use_only(document: Json, words: Any) -> Json:
    if not isinstance(words, list) or not all(isinstance(word, str) for word in words):
        raise CannotApply('worker_types takes a list of ids, such as ["senior", "junior"]')
    return {**document, "use": words}


NAMED_AXES: dict[str, Callable[[Json, Any], Json]] = {
    "demand_scale": _scale_demand,
    "days_off": _give_days_off,
    "worker_types": _use_only,
}


def _objects(document: Json, field: str) -> list[Json]:
    items = document.get(field, [])
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise CannotApply(f"/{field} must be a list of objects")
    return items


def _without(fields: Json, key: str) -> Json:
    return {name: value for name, value in fields.items() if name != key}


def _set(node: Any, steps: list[str], value: Any, trail: str) -> Any:
    """Copy `node` with the place that `steps` lead to set to `value`, or removed if that is null."""
    if not steps:
        return value
    step, *rest = steps
    here = trail + pointer(step)
    removing = value is None and not rest
    if isinstance(node, dict):
        if removing:
            return _without(node, step)
        return {**node, step: _set(node.get(step, {}), rest, value, here)}
    if isinstance(node, list):
        if step == "-" and not rest:
            return [*node, value]
        at = _find(node, step, trail)
        replacement = [] if removing else [_set(node[at], rest, value, here)]
        return [*node[:at], *replacement, *node[at + 1 :]]
    raise CannotApply(f"{trail} is a single value, with no {step} inside; set {trail} as a whole")


def _find(items: list[Any], step: str, trail: str) -> int:
    known: list[str] = []
    for field in ("id", "name"):
        labels = [item.get(field) if isinstance(item, dict) else None for item in items]
        if labels.count(step) > 1:
            raise CannotApply(f"several items of {trail} are called {step}; give the position instead")
        if step in labels:
            return labels.index(step)
        known += [label for label in labels if isinstance(label, str)]
    if step in map(str, range(len(items))):
        return int(step)
    raise CannotApply(f"in {trail}: " + unknown("item", step, known or map(str, range(len(items)))))
