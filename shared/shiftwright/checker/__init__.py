"""The last word on every schedule. It reads the user's rules and a list of assignments, and no model."""

from typing import Any

from shiftwright.checker.report import Report
from shiftwright.problem.types import Problem, Staffing

__all__ = ["Report", "check"]


def check(problem: Problem, assignments: Any, outcomes: Any = None) -> Report:
    """Scores assignments in the result's format. Raises `BadInput` where they cannot be read.

    `outcomes` is the result's field of that name, for a staffing problem with uncertain demand.
    """
    if isinstance(problem, Staffing):
        from shiftwright.checker import staffing

        return staffing.check(problem, assignments, outcomes)
    from shiftwright.checker import roster

    return roster.check(problem, assignments)
