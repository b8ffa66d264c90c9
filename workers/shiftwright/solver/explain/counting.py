"""Quick arguments that no roster exists, tried before any search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate

import numpy as np

from shiftwright.problem.demand import Demand
from shiftwright.problem.selectors import Days
from shiftwright.problem.types import Employee, Roster
from shiftwright.rules.total import Total
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.members import members_of
from shiftwright.solver.roster.cells import Array, Cell, cells_of
from shiftwright.solver.roster.parts import part_for, serves, size_of, teams_of
from shiftwright.solver.roster.relaxations import hard_part
from shiftwright.solver.roster.search import is_small

TIGHT = 0.5  # of those who can work then, the share needed that makes a day worth a closer look
MOST_CHOICES_A_DAY = 20_000  # with more, that look would end before its model is built


@dataclass(frozen=True)
class Headcount:
    """Who could fill a cell of hard demand, and the leave and bans that keep the others from it."""

    cell: Cell
    able: Sequence[Employee]
    obstacles: Sequence[str]

    @property
    def load(self) -> float:
        return self.cell.need.people / (len(self.able) or 0.5)


def suspects(problem: Roster, budget: Budget) -> list[str] | None:
    """Members that are proved not to hold together, if counting or a look at the busiest days finds some."""
    if all(row.under_cost is not None for row in problem.demand):
        return None
    hard = hard_part(problem)
    busiest = tightest(hard, budget)
    if not busiest or busiest.load < TIGHT:
        return None
    if busiest.load > 1:
        return [busiest.cell.need.row.path, *busiest.obstacles]
    team = next(team for team in teams_of(hard) if busiest.able[0] in team)
    if is_small(hard, team) or size_of(hard, team) > MOST_CHOICES_A_DAY * hard.calendar.days:
        return None
    return _around(part_for(hard, team), busiest.cell.need.day, budget.share(0.2).at_most(2))


def tightest(hard: Roster, budget: Budget) -> Headcount | None:
    """Of the cells that there is time to count."""
    return max(_headcounts(hard, budget), key=lambda count: count.load, default=None)


def _headcounts(hard: Roster, budget: Budget) -> Iterator[Headcount]:
    obstacles = _Obstacles(hard)

    @cache
    def staff_of(row: Demand) -> list[Employee]:
        return [person for person in hard.employees if person.max_shifts_per_day and serves(person, row)]

    for cell in cells_of(hard):
        if budget.spent:
            return
        row = cell.need.row
        if cell.need.people and row.under_cost is None:
            staff = staff_of(row) if len(cell.numbers) else []
            away, paths = obstacles.at(cell, staff)
            yield Headcount(cell, [one for one in staff if one not in away], paths)


class _Obstacles:
    """For each person and duty, the first ban or leave that keeps them from it."""

    def __init__(self, hard: Roster) -> None:
        duties = [duty for day in hard.duties for duty in day]
        first = [0, *accumulate(map(len, hard.duties))]
        among = cache(lambda shifts: np.array([duty.shift.id in shifts for duty in duties], bool))
        starts, ends = np.array([duty.start for duty in duties]), np.array([duty.end for duty in duties])
        self._paths: list[str] = []
        self._met: dict[str, Array] = defaultdict(lambda: np.full(len(duties), -1, np.int32))
        # Backwards, so that the first is written last.
        for request in (one for one in reversed(hard.requests) if not one.work):
            for day in request.days:
                today = slice(first[day], first[day + 1])
                barred = among(request.shifts)[today]
                if request.span:
                    opens, closes = request.span
                    barred = barred & (np.maximum(starts[today], opens) < np.minimum(ends[today], closes))
                self._met[request.employee][today][barred] = len(self._paths)
            self._paths.append(request.path)
        for rule in reversed(hard.rules):
            if isinstance(rule, Total) and _is_ban(rule):
                for employee in filter(rule.concerns, hard.people):
                    self._met[employee][among(rule.shifts)] = len(self._paths)
                self._paths.append(rule.path)

    def at(self, cell: Cell, staff: Sequence[Employee]) -> tuple[set[Employee], list[str]]:
        """Who is kept from all of the cell's duties, and by what."""
        away, met = set(), set()
        for person in staff:
            theirs = self._met.get(person.id)
            # One duty settles it for nearly everybody.
            if theirs is not None and theirs[cell.numbers[0]] >= 0 and theirs[cell.numbers].min() >= 0:
                away.add(person)
                met.update(np.unique(theirs[cell.numbers]).tolist())
        return away, sorted(self._paths[index] for index in met)


def _is_ban(rule: Total) -> bool:
    return rule.max == 0 and rule.of in ("shifts", "days") and rule.days.is_all


def _around(hard: Roster, day: int, budget: Budget) -> list[str] | None:
    """Looks at the demand of three days alone, with everybody off on days that cannot serve it.

    That proves nothing unless a roster stays valid when shifts are taken out of it, so only rules of that
    kind take part.
    """
    calendar = hard.calendar
    if calendar.wraps:
        return None
    first, last = max(day - 1, 0), min(day + 1, calendar.days - 1)
    spill = any(row.timed for row in hard.demand)
    days = range(max(first - spill, 0), min(last + spill + 1, calendar.days))
    near = replace(
        hard,
        demand=tuple(
            replace(row, days=_within(hard, row.days, first, last), exact=False) for row in hard.demand
        ),
        requests=tuple(one for one in hard.requests if not one.work and set(one.days) & set(days)),
        rules=tuple(rule for rule in hard.rules if rule.only_forbids_work),
        published=None,
    )
    free = {(person.id, one) for person in hard.employees for one in days}
    return members_of(near) if compact.search(near, budget, free=free, quick=True).infeasible else None


def _within(problem: Roster, days: Days, first: int, last: int) -> Days:
    dates = [problem.calendar.date_of(day) for day in problem.calendar.select(days) if first <= day <= last]
    return Days(frozenset(), tuple((one, one) for one in dates))
