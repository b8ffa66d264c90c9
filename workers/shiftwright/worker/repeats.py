"""Scenarios resemble one another, so a process remembers its last few.

Many differ only in the scale of their demand, and need not be loaded again. Of those, many round to the
same people needed, and need not be solved again.
"""

import json
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from shiftwright.problem.faults import BadInput
from shiftwright.problem.result import Json
from shiftwright.problem.types import Problem
from shiftwright.schemas import load_problem
from shiftwright.schemas.limits import size_faults
from shiftwright.store.records import PackedResult

MAX_KEPT = 64
MAX_BYTES = 20_000  # of a document or a result; larger ones take far longer to solve than to load

_loaded: OrderedDict[str, Problem] = OrderedDict()
_proved: OrderedDict[Hashable, PackedResult] = OrderedDict()


def solve_scenario(document: Json, solve: Callable[[Problem], PackedResult]) -> PackedResult:
    unscaled = json.dumps({**document, "demand_scale": None})
    if "outcomes" in document or len(unscaled) > MAX_BYTES:
        return solve(load_problem(document))
    problem = _load(document, unscaled)
    if document.get("room") or any(row.queue for row in problem.demand):
        return solve(problem)  # these answers depend on the demand before it is rounded
    key = unscaled, tuple(need.people for need in problem.needs)
    if key in _proved:
        return _proved[key]
    result = solve(problem)
    # More time could improve any answer but a proved one, and could find more alternatives.
    final = result.headline["status"] == "optimal" and not problem.options.alternatives
    if final and len(result.packed) <= MAX_BYTES:
        _keep(_proved, key, result)
    return result


def _load(document: Json, unscaled: str) -> Problem:
    """The scale itself was validated when the batch was accepted."""
    if unscaled not in _loaded:
        _keep(_loaded, unscaled, load_problem(document))
    problem = replace(_loaded[unscaled], demand_scale=Fraction(str(document.get("demand_scale", 1))))
    if faults := list(size_faults(problem)):
        raise BadInput(faults)
    return problem


def _keep(kept: OrderedDict[Any, Any], key: Hashable, value: object) -> None:
    kept[key] = value
    if len(kept) > MAX_KEPT:
        kept.popitem(last=False)
