"""What every analysis of a result asks first."""

from collections.abc import Mapping
from typing import Any

from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.fields import Part
from shiftwright.problem.names import Names
from shiftwright.problem.result import Json
from shiftwright.problem.types import Problem, Staffing
from shiftwright.schemas.common import validate


def read_settings(schema: Part, given: Mapping[str, Any]) -> Json:
    """Numbers may come as text, as they do from a query or a form, where an empty field means the default."""
    return validate(schema, {key: value for key, value in given.items() if value not in (None, "")}, Names())


def require_schedule(result: Json) -> None:
    if result["status"] not in ("optimal", "feasible"):
        raise BadInput([Fault("", f"there is no schedule to work from: the status is {result['status']}")])


def require_staffing(problem: Problem, what: str) -> Staffing:
    if not isinstance(problem, Staffing):
        raise BadInput([Fault("/kind", f"{what} starts from a staffing problem, and this is a roster")])
    return problem


def percent(share: float) -> str:
    return f"{share * 100:.{1 if share < 0.1 or 0.99 < share < 1 else 0}f}".removesuffix(".0") + "%"
