"""The answer to a problem."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

from shiftwright.problem.types import Problem

Json = dict[str, Any]
Status = Literal["optimal", "feasible", "infeasible", "no_solution"]


@dataclass(frozen=True)
class Result:
    status: Status
    objective: float | None = None
    bound: float | None = None
    metrics: Json = field(default_factory=dict)
    details: Json = field(default_factory=dict)  # the other fields of the result format

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        distance = max(self.objective - self.bound, 0)
        return distance and distance / max(abs(self.objective), abs(self.bound))

    def stored(self) -> Json:
        """The form that is kept: a staffing schedule holds `weeks` with counts in place of named lines."""
        headline = {"status": self.status, "objective": self.objective, "bound": self.bound, "gap": self.gap}
        empty: Json = {"assignments": [], "penalties": [], "coverage": []}
        return headline | {"metrics": self.metrics} | empty | self.details

    def to_json(self) -> Json:
        return spell_out(self.stored())


@dataclass(frozen=True)
class Progress:
    """A better schedule or a better bound, found while solving."""

    objective: float | None
    bound: float | None
    seconds: float
    result: Callable[[], Result]  # checks and spells out the best so far, which takes time on a large roster


def about(problem: Problem) -> Json:
    """What the user attached to a problem, to be handed back with its result."""
    shifts = [
        {"id": shift.id, "metadata": shift.metadata} for shift in problem.shifts if shift.metadata is not None
    ]
    attached = {"name": problem.name, "metadata": problem.metadata, "shifts": shifts or None}
    return {key: value for key, value in attached.items() if value is not None}


def spell_out(stored: Json) -> Json:
    """Names the workers of every `weeks: [{type, count, days}]` in a stored result."""
    result = dict(stored)
    if "weeks" in result:
        hired: Counter[str] = Counter()
        result["assignments"] = assignments = []
        for week in result.pop("weeks"):
            for _ in range(week["count"]):
                hired[week["type"]] += 1
                worker = {"employee": f"{week['type']}-{hired[week['type']]}"}
                assignments += [worker | _blank_day() | day for day in week["days"]]
    if result.get("closest"):
        result["closest"] = spell_out(result["closest"])
    for key in ("alternatives", "outcomes"):
        if key in result:
            result[key] = [spell_out(part) for part in result[key]]
    return result


def _blank_day() -> Json:
    """What a stored day may leave out."""
    return {"day": None, "shift": None, "role": None, "start": None, "end": None, "breaks": []}
