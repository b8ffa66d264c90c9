"""Quick arguments that no roster exists, tried before any search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from shiftwright.problem.cells import Cell, cells_of
from shiftwright.problem.demand import Demand
from shiftwright.problem.selectors import Days
from shiftwright.problem.shifts import Duty, overlap
from shiftwright.problem.types import Employee, Request, Roster
from shiftwright.rules.total import Total
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.members import hard_part, members_of
from shiftwright.solver.roster.parts import part_for, serves, teams_of
from shiftwright.solver.roster.search import is_small

TIGHT = 0.5  # of those who can work then, the share needed that makes a day worth a closer look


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
    busiest = tightest(hard)
    if not busiest or busiest.load < TIGHT:
        return None
    if busiest.load > 1:
        return [busiest.cell.need.row.path, *busiest.obstacles]
    team = next(team for team in teams_of(hard) if busiest.able[0] in team)
    if is_small(hard, team):
        return None
    return _around(part_for(hard, team), busiest.cell.need.day, budget.share(0.2).at_most(2))


def tightest(hard: Roster) -> Headcount | None:
    return max(_headcounts(hard), key=lambda count: count.load, default=None)


def _headcounts(hard: Roster) -> Iterator[Headcount]:
    leave: dict[tuple[str, int], list[Request]] = defaultdict(list)
    for request in hard.requests:
        for day in () if request.work else request.days:
            leave[request.employee, day].append(request)
    bans = [rule for rule in hard.rules if isinstance(rule, Total) and _is_ban(rule)]
    bans_of = {person.id: [rule for rule in bans if person.id in rule.who] for person in hard.employees}

    def obstacle(person: Employee, duty: Duty) -> str | None:
        for rule in bans_of[person.id]:
            if duty.shift.id in rule.shifts:
                return rule.path
        for request in leave.get((person.id, duty.day), ()):
            if duty.shift.id in request.shifts and (not request.span or overlap(request.span, duty.span)):
                return request.path
        return None

    @cache
    def staff_of(row: Demand) -> list[Employee]:
        return [person for person in hard.employees if person.max_shifts_per_day and serves(person, row)]

    def kept_away(person: Employee, cell: Cell) -> bool:
        return all(obstacle(person, duty) for duty in cell.duties)

    limited = {employee for employee, _ in leave} | {employee for employee in bans_of if bans_of[employee]}
    for cell in cells_of(hard):
        row = cell.need.row
        if cell.need.people and row.under_cost is None:
            staff = staff_of(row) if cell.duties else []
            away = {person for person in staff if person.id in limited and kept_away(person, cell)}
            obstacles = {obstacle(person, duty) for person in away for duty in cell.duties}
            yield Headcount(cell, [one for one in staff if one not in away], sorted(filter(None, obstacles)))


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
