"""One day and role at a time: the fewest who can meet its hard timed demand, breaks and all.

Those figures make a week without shifts, which is tiny and whose optimum is a bound. Where nothing but days
off ties the days together, the days' own covers reach that bound.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from shiftwright.problem.calendar import DAY
from shiftwright.problem.demand import Demand, Need
from shiftwright.problem.selectors import Days
from shiftwright.problem.shifts import Duty, Span, overlap
from shiftwright.problem.types import Options, Staffing, WorkerType
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.model import Model
from shiftwright.solver.staffing.needs import own_row
from shiftwright.solver.staffing.optimum import solve_program
from shiftwright.solver.staffing.program import Solution, plus
from shiftwright.solver.staffing.week import WEEK_MINUTES, Placing, Post, Week

_ANYONE = WorkerType(path="", id="anyone", roles=("any",), days_off=0, consecutive_days_off=False)


class Takers(NamedTuple):
    """How many work a duty, and how many of them take each place for its breaks."""

    people: int
    breaks: dict[Placing, int]


class DayCover(NamedTuple):
    day: int
    role: str | None
    fewest: int  # proved
    staff: dict[Duty, Takers]


def day_covers(week: Week, budget: Budget) -> Iterator[DayCover]:
    solved: dict[object, tuple[int, list[Takers]]] = {}  # many days are alike
    for (day, role), needs in _needs_within_a_day(week).items():
        duties = [duty for duty in week.duties if duty.day == day]
        key = (
            tuple((duty.shift, duty.start - day * DAY, duty.end - duty.start) for duty in duties),
            tuple((need.people, *(time - day * DAY for time in need.span or ())) for need in needs),
        )
        if key not in solved:
            solved[key] = _fewest(week.problem, needs, duties, budget.share(0.3))
        fewest, counts = solved[key]
        yield DayCover(
            day, role, fewest, {duty: n for duty, n in zip(duties, counts, strict=False) if n.people}
        )


def without_shifts(problem: Staffing, covers: list[DayCover]) -> Staffing:
    rows = tuple(
        Demand(path="", days=Days(frozenset({cover.day})), role=cover.role, need=Fraction(cover.fewest))
        for cover in covers
    )
    return replace(problem, shifts=(), rest_hours=0, demand=rows, demand_scale=Fraction(1))


def at_least(covers: list[DayCover], model: Model) -> None:
    """Holds `model` to these covers, to which it may add."""
    program, (schedule,) = model.program, model.schedules
    program.mostly_settled = True
    roles = list(dict.fromkeys(role for _, role in schedule.staff))
    for cover in covers:
        able = [role for role in roles if cover.role in (None, role)]
        for duty, takers in cover.staff.items():
            program.require(plus([c for role in able for c in schedule.staff[duty, role]]), takers.people)
            choices = [choice for role in able for choice in schedule.breaks.get(Post(duty, role), ())]
            for placing, count in takers.breaks.items():
                program.require(plus([choice[placing] for choice in choices if placing in choice]), count)


def _needs_within_a_day(week: Week) -> dict[tuple[int, str | None], list[Need]]:
    """The hard timed needs that no other day's duty reaches."""
    reach: dict[int, Span] = {}
    for duty in week.duties:
        start, end = reach.get(duty.day, duty.span)
        reach[duty.day] = min(start, duty.start), max(end, duty.end)
    needs = defaultdict(list)
    for need in week.problem.needs:
        others = (
            (start + lap, end + lap)
            for day, (start, end) in reach.items()
            for lap in (-WEEK_MINUTES, 0, WEEK_MINUTES)
            if day != need.day
        )
        hard = need.people and need.row.under_cost is None
        if hard and need.span and not any(overlap(span, need.span) for span in others):
            needs[need.day, need.row.role].append(need)
    return needs


def _fewest(
    problem: Staffing, needs: list[Need], duties: list[Duty], budget: Budget
) -> tuple[int, list[Takers]]:
    """A bound, and the best cover found, duty by duty."""
    asked = (own_row(need, Fraction(need.people)) for need in needs)
    rows = tuple(replace(row, role=None, queue=None, exact=False, over_cost=0) for row in asked)
    alone = replace(problem, worker_types=(_ANYONE,), demand=rows, demand_scale=Fraction(1), rest_hours=0)
    model = Model(alone, [Week(alone)], budget, loose=True, only=[set(duties)])
    best = solve_program(model.program, budget, Options(), Solution())
    if best.values is None:
        return 0, []
    (schedule,), values = model.schedules, best.values

    def takers(post: Post) -> Takers:
        places = (place for choice in schedule.breaks.get(post, ()) for place in choice.items())
        return Takers(values[schedule.staff[post][0]], {at: values[c] for at, c in places if values[c]})

    return math.ceil(best.bound - 1e-6), [takers(Post(duty, "any")) for duty in duties]
