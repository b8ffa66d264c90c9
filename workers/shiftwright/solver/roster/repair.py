"""A valid roster from one that is nearly so, by solving again only around what is wrong."""

from collections.abc import Sequence

from shiftwright.checker.report import Miss
from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.found import Found
from shiftwright.solver.roster.parts import size_of

MOST_CHOICES = 8000


def as_published(problem: Roster) -> list[Assignment]:
    return [
        one._replace(role=one.role or problem.people[one.employee].roles[0])
        for one in (problem.published.assignments if problem.published else ())
        if one.employee in problem.people
    ]


def repaired(problem: Roster, start: Sequence[Assignment], budget: Budget) -> Found:
    """Finding none proves nothing, unless the whole roster had to be solved again."""
    report = score(problem, start)
    if report.valid:
        return Found(start, report.objective)
    free = _around(problem, report.violations)
    share = len(free) / max(len(problem.people) * problem.calendar.days, 1)
    if share * size_of(problem, problem.employees) > MOST_CHOICES:
        return Found()
    found = compact.search(problem, budget, start=start, free=free, quick=True)
    if share == 1:
        return found
    if found.assignments is None or not (report := score(problem, found.assignments)).valid:
        return Found()
    return Found(found.assignments, report.objective)


def _around(problem: Roster, violations: Sequence[Miss]) -> set[tuple[str, int]]:
    """Everybody's days beside each violation, or the whole line of a person whose violation has no day."""
    days = range(problem.calendar.days)
    return {
        (employee, day)
        for missed, whose in {(miss.day, miss.employee) for miss in violations}
        for employee in ([whose] if whose and missed is None else problem.people)
        for day in (days if missed is None else days[max(missed - 1, 0) : missed + 2])
    }
