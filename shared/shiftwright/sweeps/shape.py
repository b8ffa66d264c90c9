"""The form of a batch document and its size, checked before any scenario is looked at."""

from collections.abc import Iterator, Mapping
from typing import Any

from shiftwright.problem.faults import Fault, pointer, unknown
from shiftwright.problem.result import Json
from shiftwright.sweeps.axes import is_number
from shiftwright.sweeps.batch import Batch, Steps

MAX_SCENARIOS = 1_000_000
MAX_AXES = 32

_BATCH_FIELDS = {"problem": dict, "sweep": dict, "scenarios": list, "name": str, "metadata": dict}
_SCENARIO_FIELDS = {"name": str, "set": dict, "metadata": dict}
_IN_WORDS: dict[type, str] = {dict: "an object", list: "a list", str: "text"}
_LIMIT = f"the limit is {MAX_SCENARIOS:,} scenarios in a batch"


def shape_faults(document: Any) -> list[Fault]:
    if isinstance(document, dict) and "kind" in document and "problem" not in document:
        advice = 'this is one problem; send it to /v1/jobs, or as {"problem": {...}, "sweep": {...}}'
        return [Fault("/problem", f"missing; {advice}")]
    faults = list(field_faults(document, _BATCH_FIELDS, ""))
    if not isinstance(document, dict):
        return faults
    if "problem" not in document:
        faults.append(Fault("/problem", "missing; a batch is {problem, sweep, scenarios}"))
    if isinstance(scenarios := document.get("scenarios"), list):
        for index, scenario in enumerate(scenarios):
            faults += field_faults(scenario, _SCENARIO_FIELDS, f"/scenarios/{index}")
    if isinstance(sweep := document.get("sweep"), dict):
        if len(sweep) > MAX_AXES:
            return [*faults, Fault("/sweep", f"has {len(sweep):,} axes; the limit is {MAX_AXES}")]
        for axis, values in sweep.items():
            faults += _values(values, pointer("sweep", axis))
    if not faults and (total := Batch(document).total) > MAX_SCENARIOS:
        faults.append(Fault("/sweep" if sweep else "/scenarios", f"makes {total:,} scenarios; {_LIMIT}"))
    return faults


def field_faults(item: Any, types: Mapping[str, type], path: str) -> Iterator[Fault]:
    if not isinstance(item, dict):
        yield Fault(path, f"must be an object with the fields {', '.join(types)}")
        return
    for field, value in item.items():
        if field not in types:
            yield Fault(path + pointer(field), unknown("field", field, types))
        elif not isinstance(value, types[field]):
            yield Fault(f"{path}/{field}", f"must be {_IN_WORDS[types[field]]}")


def _values(values: Any, path: str) -> Iterator[Fault]:
    if isinstance(values, dict):
        yield from _span(values, path)
    elif not isinstance(values, list) or not values:
        yield Fault(path, "give a list of one or more values, or {from, to, step}")


def _span(span: Json, path: str) -> Iterator[Fault]:
    if not {"from", "to"} <= span.keys() <= {"from", "to", "step"}:
        yield Fault(path, "a range has the fields from, to and step, and no others")
    elif wrong := [key for key, value in span.items() if not is_number(value)]:
        yield from (Fault(f"{path}/{key}", "must be a number") for key in wrong)
    elif span.get("step") == 0:
        yield Fault(f"{path}/step", "must not be 0")
    elif (size := Steps.of(span).size) < 1:
        yield Fault(path, f"steps of {span.get('step', 1)} never lead from {span['from']} to {span['to']}")
    elif size > MAX_SCENARIOS:
        yield Fault(path, f"has too many values: {_LIMIT}; take a larger step")
