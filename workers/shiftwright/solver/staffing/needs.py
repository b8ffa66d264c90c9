"""A problem with other needs, for the questions that are answered by solving again."""

from dataclasses import replace
from fractions import Fraction

from shiftwright.problem.calendar import DAY
from shiftwright.problem.demand import Demand, Need
from shiftwright.problem.selectors import Days
from shiftwright.problem.types import Staffing


def cases_of(problem: Staffing) -> list[Staffing]:
    """Each outcome's problem, or the problem itself."""
    return [outcome.problem for outcome in problem.outcomes] or [problem]


def own_row(need: Need, figure: Fraction) -> Demand:
    """A row for this one need, asking `figure` people or, with a queue, calls."""
    clocks = tuple(minute - need.day * DAY for minute in need.span or ())
    days = Days(frozenset({need.day}))
    return replace(need.row, days=days, clocks=clocks, need=figure, curve=(), per_worker=Fraction(1))


def with_people(problem: Staffing, people: tuple[int, ...]) -> Staffing:
    """`people` runs over the needs of every case in turn."""
    figures = iter(people)

    def changed(case: Staffing) -> Staffing:
        rows = (replace(own_row(need, Fraction(next(figures))), queue=None) for need in case.needs)
        return replace(case, demand=tuple(rows), demand_scale=Fraction(1))

    if not problem.outcomes:
        return changed(problem)
    return replace(problem, outcomes=tuple(replace(o, problem=changed(o.problem)) for o in problem.outcomes))


def with_workers(problem: Staffing, workers: dict[str, int], *, or_more: bool = False) -> Staffing:
    kinds = (
        replace(k, min=workers[k.id], max=None if or_more else workers[k.id]) for k in problem.worker_types
    )
    return replace(problem, worker_types=tuple(kinds))
