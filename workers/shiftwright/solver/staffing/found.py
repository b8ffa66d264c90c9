"""What a search hands back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from shiftwright.solver.staffing.deal import Line, deal
from shiftwright.solver.staffing.fill import fill_weeks
from shiftwright.solver.staffing.model import Model
from shiftwright.solver.staffing.program import slack


@dataclass(frozen=True)
class Found:
    model: Model | None = None
    values: Sequence[int] = ()
    objective: float = math.inf
    bound: float = 0  # proved; infinite where there is no schedule

    @property
    def infeasible(self) -> bool:
        return self.bound == math.inf

    def within(self, gap: float) -> bool:
        if self.model is None:
            return self.infeasible
        return self.objective - self.bound <= gap * self.objective + slack(self.objective)

    def lines(self) -> list[list[Line]]:
        """For each outcome, the full weeks of everyone who is hired."""
        if self.model is None:
            return []
        schedules = self.model.schedules
        dealt = [deal(schedule, self.values) for schedule in schedules]
        if any(not line.posts for lines in dealt for line in lines):
            _let_idle_go(self.model, dealt)
        for schedule, lines in zip(schedules, dealt, strict=True):
            fill_weeks(schedule.week, lines)
        return dealt


def _let_idle_go(model: Model, dealt: list[list[Line]]) -> None:
    """Nobody is hired who has nothing to do in any outcome, unless `min` asks for them."""
    for lines in dealt:
        lines[:] = [line for line in lines if line.posts]
    by_outcome = (schedule.week.problem.worker_types for schedule in model.schedules)
    for column, *kinds in zip(model.hired, *by_outcome, strict=True):
        busy = [sum(line.count for line in lines if line.kind.id == kinds[0].id) for lines in dealt]
        hired = max(int(model.program.lower[column]), *busy)
        for lines, kind, count in zip(dealt, kinds, busy, strict=True):
            if count < hired:
                lines.append(Line(kind, hired - count, {}))
