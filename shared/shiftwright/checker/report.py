"""What the checker finds."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from shiftwright.problem.calendar import WEEK, Calendar
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS


def tidy(figure: float) -> float:
    """Without the noise that binary fractions leave in a sum."""
    return int(figure) if figure == int(figure) else float(f"{figure:.12g}")


def when(calendar: Calendar, day: int | None) -> Json:
    """A day as results give it: a weekday for staffing, a number and a date for a roster."""
    if calendar is WEEK:
        return {"day": None if day is None else WEEKDAYS[day]}
    return {"day": day, "date": None if day is None else calendar.date_of(day).isoformat()}


@dataclass(frozen=True)
class Miss:
    """Something asked for and not met: a violation if it was hard, a penalty if it has a cost."""

    path: str
    message: str
    amount: float = 1
    cost: float | None = None  # of the whole amount
    employee: str | None = None
    day: int | None = None
    name: str | None = None

    def to_json(self, calendar: Calendar) -> Json:
        about = {"path": self.path, "name": self.name, "message": self.message, "employee": self.employee}
        cost = {} if self.cost is None else {"cost": tidy(self.cost)}
        return about | when(calendar, self.day) | {"amount": tidy(self.amount)} | cost


def priced(cost: float | None, amount: float) -> float | None:
    return None if cost is None else cost * amount


@dataclass(frozen=True)
class Report:
    calendar: Calendar
    objective: float
    metrics: Json
    misses: Sequence[Miss]
    details: Json = field(default_factory=dict)  # coverage, and what else the kind of problem has

    @cached_property
    def violations(self) -> list[Miss]:
        return [miss for miss in self.misses if miss.cost is None]

    @property
    def valid(self) -> bool:
        return not self.violations

    def findings(self) -> Json:
        """The fields that a result takes over."""
        penalties = [miss.to_json(self.calendar) for miss in self.misses if miss.cost is not None]
        return {"penalties": penalties} | self.details

    def to_json(self) -> Json:
        violations = [miss.to_json(self.calendar) for miss in self.violations]
        verdict = {"valid": self.valid, "objective": self.objective, "violations": violations}
        return verdict | {"metrics": self.metrics} | self.findings()
