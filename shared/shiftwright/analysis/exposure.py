"""Which people each stretch of demand depends on, worked out once for all the draws of a stress test."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from shiftwright.checker.staffing_weeks import read_staff
from shiftwright.problem.demand import Need
from shiftwright.problem.shifts import Span, overlap
from shiftwright.problem.types import Assignment, Problem, Staffing
from shiftwright.schemas.assignments import load_assignments
from shiftwright.schemas.weeks import load_weeks


class Place(NamedTuple):
    """Where a shortage is booked."""

    level: Literal["overall", "day", "shift"]
    day: int = 0
    shift: str | None = None


class Stretch(NamedTuple):
    """A need, or a part of a timed one in which nobody comes or goes."""

    groups: set[int]
    weight: float  # hours for a timed need
    places: list[Place]


@dataclass(frozen=True)
class Exposure:
    """A group is all who do the same work on one day, and count toward the same rows of demand."""

    problem: Problem
    group_sizes: list[int]
    needs: list[tuple[Need, list[Stretch]]]

    @property
    def size(self) -> int:
        return len(self.group_sizes) + sum(len(stretches) for _, stretches in self.needs)

    @property
    def places(self) -> set[Place]:
        return {place for _, stretches in self.needs for stretch in stretches for place in stretch.places}


def exposure_of(problem: Problem, assignments: Any) -> Exposure:
    if isinstance(problem, Staffing):
        staff = read_staff(problem, load_weeks(problem, assignments))
        worked, heads = staff.posts, staff.heads
    else:
        worked, heads = load_assignments(problem, assignments), {}
    days: dict[tuple[str, int], list[Assignment]] = defaultdict(list)
    for one in worked:
        days[one.employee, one.duty.day].append(one)
    rows_of = cache(lambda employee: tuple(employee in row.who for row in problem.demand))
    sizes: dict[object, int] = {}
    by_day: dict[int, list[tuple[int, Assignment]]] = defaultdict(list)
    for (employee, day), work in days.items():
        group = rows_of(employee), *[one[1:] for one in work]
        if group not in sizes:
            by_day[day] += [(len(sizes), one) for one in work]
        sizes[group] = sizes.get(group, 0) + heads.get(employee, 1)
    needs = [(need, list(_stretches(problem, need, by_day))) for need in problem.needs if need.people]
    return Exposure(problem, list(sizes.values()), needs)


def _stretches(
    problem: Problem, need: Need, by_day: dict[int, list[tuple[int, Assignment]]]
) -> Iterator[Stretch]:
    row, calendar = need.row, problem.calendar
    always = [Place("overall"), Place("day", need.day)]

    def counting(day: int) -> Iterator[tuple[int, Assignment]]:
        for group, one in by_day.get(day, ()):
            if (
                row.role in (None, one.role)
                and row.shift in (None, one.duty.shift.id)
                and one.employee in row.who
            ):
                yield group, one

    if need.span is None:
        yield Stretch(
            {group for group, _ in counting(need.day)}, 1, [*always, Place("shift", need.day, row.shift)]
        )
        return
    stays: list[tuple[Span, int]] = []
    windows: list[tuple[Span, Place]] = []
    for near in (need.day - 1, need.day, need.day + 1):
        laps, day = divmod(near, calendar.days)
        if laps and not calendar.wraps:
            continue
        for group, one in counting(day):
            spans = one.duty.lapped(calendar, laps).stretches()
            stays += [(span, group) for span in spans if overlap(span, need.span)]
        for shift in problem.shifts:
            if shift.window and calendar.matches(shift.days, day):
                opens, closes = (calendar.at(day, clock) + laps * calendar.length for clock in shift.window)
                windows.append(((opens, closes), Place("shift", day, shift.id)))
    start, end = need.span
    turns = {time for span, _ in [*stays, *windows] for time in span if start < time < end}
    for piece in pairwise([start, *sorted(turns), end]):
        running = [place for span, place in windows if overlap(span, piece)] or [Place("shift", need.day)]
        there = {group for span, group in stays if overlap(span, piece)}
        yield Stretch(there, (piece[1] - piece[0]) / 60, always + running)
