"""A minimal set of demand rows, rules and requests that cannot hold together."""

from collections.abc import Sequence
from dataclasses import replace

from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.counting import suspects
from shiftwright.solver.explain.members import hard_part, members_of, only
from shiftwright.solver.explain.minimal import shrink
from shiftwright.solver.roster.parts import serves, size_of
from shiftwright.solver.roster.search import find, is_small

REPAIR_CHOICES = 8000


def find_conflict(problem: Roster, budget: Budget, clue: Sequence[str] | None) -> tuple[Roster, bool]:
    """The problem cut down to a conflict, and whether that is proved minimal. `clue` is a known conflict."""
    hard = hard_part(problem)
    members = [path for path in members_of(hard) if clue is None or path in clue]
    conflict, minimal = shrink(members, _Question(hard).holds, budget)
    return only(hard, conflict), minimal


class _Question:
    """Is there a roster under just these members? The last one found is the best place to start looking."""

    def __init__(self, hard: Roster) -> None:
        self.hard = hard
        self.witness: Sequence[Assignment] = ()

    def holds(self, paths: Sequence[str], budget: Budget) -> bool | None:
        problem = _without_bystanders(only(self.hard, paths))
        start = [one for one in self.witness if one.employee in problem.people]
        violations = score(problem, start).violations
        if not violations:
            return True
        if suspects(problem, budget):
            return False
        found = None
        if not is_small(problem, problem.employees):
            days = range(problem.calendar.days)
            free = {
                (employee, day)
                for missed, whose in {(miss.day, miss.employee) for miss in violations}
                for employee in ([whose] if whose and missed is None else problem.people)
                for day in (days if missed is None else days[max(missed - 1, 0) : missed + 2])
            }
            if (
                len(free) / len(problem.people) / len(days) * size_of(problem, problem.employees)
                <= REPAIR_CHOICES
            ):
                found = compact.search(problem, budget.share(0.5), start=start, free=free, quick=True)
                if found.infeasible and len(free) == len(problem.people) * len(days):
                    return False
        if not found or found.assignments is None:
            found = find(problem, budget)
        if found.assignments is None:
            return False if found.infeasible else None
        self.witness = found.assignments
        return True


def _without_bystanders(problem: Roster) -> Roster:
    """People whom nothing asks anything of can simply stay at home."""
    if problem.calendar.rotating or problem.published:
        return problem
    rows = {(row.role, row.who): row for row in problem.demand}.values()
    involved = [
        person
        for person in problem.employees
        if problem.requests_of[person.id]
        or any(serves(person, row) for row in rows)
        or any(rule.concerns(person.id) for rule in problem.rules)
    ]
    return replace(problem, employees=tuple(involved))
