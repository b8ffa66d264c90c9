"""Takes out shifts that nothing asks for. Where one costs nothing, a search has no reason to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from shiftwright.checker.roster import Account, Auditor
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Assignment, Roster
from shiftwright.rules.line import Line, lines_of
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.cells import Cell, cells_of
from shiftwright.solver.roster.parts import serves

LEAST_SECONDS, MOST_SECONDS = 0.25, 10


def trimmed(problem: Roster, roster: Sequence[Assignment], budget: Budget) -> Sequence[Assignment]:
    """As valid as before, and no dearer. Everybody gives up a shift in turn, which keeps it fair."""
    if all(problem.people[one.employee].hourly_rate for one in roster):
        return roster
    time = budget.at_most(MOST_SECONDS) if budget.left > LEAST_SECONDS else Budget.of(LEAST_SECONDS)
    cover, lines = _Cover(problem, roster, time), _Lines(problem, roster)
    while not time.spent and (cuts := list(_one_each(cover, lines, time))):
        if not lines.lose(cuts):
            for cut in cuts:
                if time.spent or not lines.lose([cut]):
                    cover.restore(cut)
    return lines.roster


def _one_each(cover: "_Cover", lines: "_Lines", time: Budget) -> Iterator[Assignment]:
    """For each person, the busiest first, a shift that both they and the demand can do without."""
    for theirs in sorted(lines.of.values(), key=len, reverse=True):
        for cut in filter(cover.can_spare, theirs):
            if time.spent:
                return
            if lines.own_rules_allow(cut):
                cover.take(cut)
                yield cut
                break


class _Cover:
    """Who is in each cell."""

    def __init__(self, problem: Roster, roster: Sequence[Assignment], time: Budget) -> None:
        self._cells: dict[Assignment, list[Cell]] = defaultdict(list)
        self._present: dict[Cell, Counter[str]] = defaultdict(Counter)
        on_duty: dict[Duty, list[Assignment]] = defaultdict(list)
        for one in roster:
            on_duty[one.duty].append(one)
        for cell in cells_of(problem):
            if time.spent:
                break
            row = cell.need.row
            for one in (one for duty in cell.duties for one in on_duty.get(duty, ())):
                if row.role in (None, one.role) and serves(problem.people[one.employee], row):
                    self._cells[one].append(cell)
                    self._present[cell][one.employee] += 1
        # What has a price was weighed by the search, and what is published has been told to people.
        told = {one[:2] for one in problem.published.assignments} if problem.published else set()
        self._open = {
            one
            for one in roster
            if not (problem.people[one.employee].hourly_rate or one[:2] in told)
            and not any(cell.need.row.over_cost for cell in self._cells[one])
        }

    def can_spare(self, one: Assignment) -> bool:
        return one in self._open and all(
            len(self._present[cell]) > cell.need.people or self._present[cell][one.employee] > 1
            for cell in self._cells[one]
        )

    def take(self, one: Assignment) -> None:
        self._open.remove(one)
        for cell in self._cells[one]:
            self._present[cell] -= Counter([one.employee])

    def restore(self, one: Assignment) -> None:
        """It is not offered again."""
        for cell in self._cells[one]:
            self._present[cell][one.employee] += 1


class _Lines:
    """Everybody's shifts, and whether the rules mind their having fewer."""

    def __init__(self, problem: Roster, roster: Sequence[Assignment]) -> None:
        self._problem, self._auditor = problem, Auditor(problem)
        self.of = {employee: line.assignments for employee, line in lines_of(problem, roster).items()}

    @property
    def roster(self) -> list[Assignment]:
        return [one for theirs in self.of.values() for one in theirs]

    def own_rules_allow(self, cut: Assignment) -> bool:
        """A line of a rotation runs on into the next, so it cannot be judged alone."""
        person, theirs = self._problem.people[cut.employee], self.of[cut.employee]
        return self._problem.calendar.rotating or _no_worse(
            [self._auditor.own(Line(self._problem, person, [one for one in theirs if one != cut]))],
            [self._auditor.own(Line(self._problem, person, theirs))],
        )

    def lose(self, cuts: Sequence[Assignment]) -> bool:
        """Unless a rule over several people minds."""
        before, gone = self.roster, set(cuts)
        if not _no_worse(self._shared([one for one in before if one not in gone]), self._shared(before)):
            return False
        for cut in cuts:
            self.of[cut.employee] = [one for one in self.of[cut.employee] if one != cut]
        return True

    def _shared(self, roster: Sequence[Assignment]) -> list[Account]:
        rotating = self._problem.calendar.rotating
        if not (rotating or any(rule.joint for rule in self._problem.rules)):
            return []
        lines = list(lines_of(self._problem, roster).values())
        turns = map(self._auditor.own, lines) if rotating else ()
        return [self._auditor.joint(lines), *turns]


def _no_worse(after: Sequence[Account], before: Sequence[Account]) -> bool:
    """`before` breaks no hard rule."""
    broken = any(miss.cost is None for account in after for miss in account.misses)
    return not broken and sum(one.cost for one in after) <= sum(one.cost for one in before) + 1e-9
