"""From a problem to the lines of a workforce, by the cheapest model that is exact for it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from shiftwright.problem.calendar import DAY
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Staffing
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.staffing.by_day import at_least, day_covers, without_shifts
from shiftwright.solver.staffing.found import Found
from shiftwright.solver.staffing.model import Model, Only
from shiftwright.solver.staffing.needs import cases_of
from shiftwright.solver.staffing.optimum import relax, solve_program
from shiftwright.solver.staffing.program import Solution, plus, slack
from shiftwright.solver.staffing.week import Week

MANY_DUTIES = 200  # in a week
VERY_MANY_DUTIES = 3000

Goal = Callable[[Model], None]  # changes a model's objective, or adds to what it requires


def best_of(
    problem: Staffing,
    budget: Budget,
    goal: Goal | None = None,
    *,
    may_miss: bool = False,
    on_better: Callable[[Found], None] | None = None,
) -> Found:
    """The exact model can be large. Smaller ones come first: they give bounds, and name the few duties
    from which a schedule that reaches the bound can nearly always be made.
    """
    hunt = _Search(problem, goal, may_miss, on_better)
    if not (goal or may_miss or problem.outcomes) and any(shift.breaks for shift in problem.shifts):
        hunt.day_by_day(budget.share(0.5))
    duties = max(len(week.duties) for week in hunt.weeks)
    if duties > VERY_MANY_DUTIES:
        hunt.where_promising([_on_the_hour(week) for week in hunt.weeks], budget.share(0.7))
    if duties > MANY_DUTIES:
        hunt.where_promising(None, budget.share(0.8))
    hunt.among(None, budget)
    return hunt.best


class _Search:
    def __init__(
        self, problem: Staffing, goal: Goal | None, may_miss: bool, on_better: Callable[[Found], None] | None
    ) -> None:
        self.problem, self.goal, self.may_miss, self.on_better = problem, goal, may_miss, on_better
        self.weeks = [Week(case) for case in cases_of(problem)]
        self.best = Found()

    def day_by_day(self, budget: Budget) -> None:
        with suppress(OutOfTime):
            if covers := list(day_covers(self.weeks[0], budget)):
                self.best = Found(bound=best_of(without_shifts(self.problem, covers), budget).bound)
                used = {duty for cover in covers for duty in cover.staff}
                if not self.weeks[0].clashes:
                    self._attempt(budget, [used], pin=partial(at_least, covers))

    def where_promising(self, only: Only | None, budget: Budget) -> None:
        """Among the duties that the LP uses."""
        if self.best.within(self.problem.options.gap):
            return
        with suppress(OutOfTime):
            model = self._model(budget, only, loose=True)
            relaxed = relax(model.program, budget.share(0.7))
            if only is None:
                self.best = replace(self.best, bound=max(self.best.bound, relaxed.bound))
            if relaxed.values:
                self.among(_duties_used(model, relaxed.values), budget)

    def among(self, only: Only | None, budget: Budget) -> None:
        """Where duties clash: a loose optimum, then crews for its very cover, then for its duties."""
        if any(week.clashes for week in self.weeks):
            outline = self._attempt(budget.share(0.6), only, loose=True)
            if outline.model and outline.objective < self.best.objective:
                used = _duties_used(outline.model, outline.values)
                self._attempt(
                    budget.share(0.4), used, pin=partial(_same_cover, outline.model, outline.values)
                )
                if self.best.objective > outline.objective + slack(outline.objective):
                    self._attempt(budget.share(0.5), used)
            if only is not None and self.best.objective <= outline.objective < math.inf:
                return
        self._attempt(budget, only)

    def _model(self, budget: Budget, only: Only | None, *, loose: bool) -> Model:
        model = Model(self.problem, self.weeks, budget, loose=loose, only=only, may_miss=self.may_miss)
        if self.goal:
            self.goal(model)
        return model

    def _attempt(
        self, budget: Budget, only: Only | None, *, loose: bool = False, pin: Goal | None = None
    ) -> Found:
        def keep(solution: Solution) -> Found:
            if only is None and solution.bound > self.best.bound:
                self.best = replace(self.best, bound=solution.bound)
            if solution.values is None:
                return Found()
            found = Found(model, solution.values, solution.objective, self.best.bound)
            if not loose and found.objective < self.best.objective:
                self.best = found
            return found

        def tell(solution: Solution) -> None:
            if keep(solution) is self.best and self.on_better:
                self.on_better(self.best)

        options = self.problem.options
        if self.best.within(options.gap):
            return Found()
        try:
            model = self._model(budget, only, loose=loose)
            if pin:
                pin(model)
            known = Solution(None, self.best.objective, self.best.bound)
            return keep(
                solve_program(
                    model.program, budget, options, known, tell if self.on_better and not loose else None
                )
            )
        except OutOfTime:
            return Found()


def _on_the_hour(week: Week) -> set[Duty]:
    """A flexible shift's starts and lengths an hour apart, and those that reach the end of its window."""

    def coarse(duty: Duty) -> bool:
        opens, closes = duty.shift.window or (0, 0)
        start, length = duty.start - opens, duty.end - duty.start - duty.shift.lengths[0]
        return not duty.shift.flexible or (not length % 60 and not (start % 60 and (duty.end - closes) % DAY))

    return set(filter(coarse, week.duties))


def _duties_used(model: Model, values: Sequence[int]) -> Only:
    return [
        {duty for (duty, _), columns in schedule.staff.items() if any(values[column] for column in columns)}
        for schedule in model.schedules
    ]


def _same_cover(outline: Model, values: Sequence[int], model: Model) -> None:
    """Holds `model` to the hires, posts and breaks of a solution of `outline`."""
    program = model.program
    for column, was in zip(model.hired, outline.hired, strict=True):
        program.require([(column, 1)], values[was], values[was])
    for schedule, before in zip(model.schedules, outline.schedules, strict=True):
        for post, columns in schedule.staff.items():
            count = sum(values[column] for column in before.staff[post])
            program.require(plus(columns), count, count)
        for post, choices in schedule.breaks.items():
            for takers, took in zip(choices, before.breaks[post], strict=True):
                for placing, column in takers.items():
                    program.lower[column] = values[took[placing]]
