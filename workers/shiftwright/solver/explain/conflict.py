"""A minimal set of demand rows, rules and requests that cannot hold together."""

from collections.abc import Sequence

from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.counting import suspects
from shiftwright.solver.explain.members import members_of, only
from shiftwright.solver.explain.minimal import shrink
from shiftwright.solver.roster.found import IMPOSSIBLE, Found
from shiftwright.solver.roster.parts import part_for, pressure_on, teams_of
from shiftwright.solver.roster.relaxations import hard_part
from shiftwright.solver.roster.repair import repaired
from shiftwright.solver.roster.search import find, is_small


def find_conflict(problem: Roster, budget: Budget, clue: Sequence[str] | None) -> tuple[Roster, bool]:
    """The problem cut down to a conflict, and whether that is proved minimal. `clue` is a known conflict."""
    inquiry = _Inquiry(hard_part(problem))
    members = [path for path in members_of(inquiry.hard) if clue is None or path in clue]
    if len(teams_of(inquiry.hard)) > 1 and inquiry.holds(members, budget.share(0.4)) is False:
        members = members_of(inquiry.guilty)
    conflict, minimal = shrink(members, inquiry.holds, budget)
    culprits = inquiry.guilty if set(conflict) <= set(members_of(inquiry.guilty)) else inquiry.hard
    return only(culprits, conflict), minimal


class _Inquiry:
    """Is there a roster under just these members? Each answer makes the next one quicker."""

    def __init__(self, hard: Roster) -> None:
        self.hard = hard
        self.guilty = hard  # the team last found to have no roster
        self.witness: list[Assignment] = []  # everybody's line in the last roster found for them

    def holds(self, paths: Sequence[str], budget: Budget) -> bool | None:
        problem, verdict = only(self.hard, paths), True
        parts = [part_for(problem, team) for team in teams_of(problem)]
        for part in sorted(parts, key=self._suspicion, reverse=True):
            found = self._roster_for(part, budget)
            if found.infeasible:
                self.guilty = part
                return False
            if found.assignments is None:
                verdict = False
                continue
            self.witness = [one for one in self.witness if one.employee not in part.people]
            self.witness += found.assignments
        return verdict or None

    def _suspicion(self, part: Roster) -> tuple[bool, float]:
        """The team that failed last comes first, and then the busiest."""
        failed_last = any(employee in self.guilty.people for employee in part.people)
        return failed_last, pressure_on(part)

    def _roster_for(self, part: Roster, budget: Budget) -> Found:
        if budget.spent:
            return Found()
        start = [one for one in self.witness if one.employee in part.people]
        if score(part, start).valid:
            return Found(start, 0)
        if suspects(part, budget):
            return IMPOSSIBLE
        found = Found() if is_small(part, part.employees) else repaired(part, start, budget.share(0.5))
        return found if found.infeasible or found.assignments is not None else find(part, budget)
