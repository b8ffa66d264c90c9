"""From a problem to the lines of a workforce, by the cheapest model that is exact for it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from shiftwright.problem.types import Staffing
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.staffing.deal import Line, deal
from shiftwright.solver.staffing.fill import fill_weeks
from shiftwright.solver.staffing.model import Model, Only
from shiftwright.solver.staffing.needs import cases_of
from shiftwright.solver.staffing.optimum import solve_program
from shiftwright.solver.staffing.program import Solution, plus, slack
from shiftwright.solver.staffing.week import Week

Goal = Callable[[Model], None]  # changes a model's objective, or adds to what it requires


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


def search(
    problem: Staffing,
    budget: Budget,
    goal: Goal | None = None,
    *,
    may_miss: bool = False,
    on_better: Callable[[Found], None] | None = None,
) -> Found:
    """Where duties can clash, the exact model is large. So a loose one comes first: it gives a bound, and
    names the few duties from which the exact one can nearly always reach that bound.
    """
    weeks = [Week(case) for case in cases_of(problem)]
    best = Found()

    def attempt(
        budget: Budget, *, loose: bool = False, only: Only | None = None, pin: Goal | None = None
    ) -> Found:
        def keep(solution: Solution) -> Found:
            nonlocal best
            if only is None:
                best = replace(best, bound=max(best.bound, solution.bound))
            if solution.values is None:
                return Found()
            found = Found(model, solution.values, solution.objective, best.bound)
            if not loose and found.objective < best.objective:
                best = found
            return found

        def tell(solution: Solution) -> None:
            if keep(solution) is best and on_better:
                on_better(best)

        try:
            model = Model(problem, weeks, budget, loose=loose, only=only, may_miss=may_miss)
            for change in filter(None, (goal, pin)):
                change(model)
            listener = tell if on_better and not loose else None
            return keep(solve_program(model.program, budget, problem.options, best.bound, listener))
        except OutOfTime:
            return Found()

    if any(week.clashes for week in weeks):
        outline = attempt(budget.share(0.4), loose=True)
        for only, pin in _near(outline):
            if not best.within(problem.options.gap):
                attempt(budget.share(0.4), only=only, pin=pin)
    if not best.within(problem.options.gap):
        attempt(budget)
    return best


def _near(outline: Found) -> Iterator[tuple[Only, Goal | None]]:
    """Ever wider surroundings of a loose solution: its very cover, then any cover by the duties it uses."""
    if outline.model is None:
        return
    values, schedules, hired = outline.values, outline.model.schedules, outline.model.hired
    staffed = [
        {post: sum(values[c] for c in columns) for post, columns in s.staff.items()} for s in schedules
    ]
    used = [{post.duty for post, count in counts.items() if count} for counts in staffed]

    def same_cover(model: Model) -> None:
        for column, was in zip(model.hired, hired, strict=True):
            model.program.require([(column, 1)], values[was], values[was])
        for schedule, counts, before in zip(model.schedules, staffed, schedules, strict=True):
            for post, columns in schedule.staff.items():
                model.program.require(plus(columns), counts[post], counts[post])
            for post, choices in schedule.breaks.items():
                for takers, took in zip(choices, before.breaks[post], strict=True):
                    for placing, column in takers.items():
                        model.program.lower[column] = values[took[placing]]

    yield used, same_cover
    yield used, None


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
