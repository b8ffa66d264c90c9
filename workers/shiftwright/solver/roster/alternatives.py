"""Other rosters that differ by more than a swap of like people."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.compact.grid import Grid, OpenLine, taken
from shiftwright.solver.compact.program import Linear, is_open, total
from shiftwright.solver.roster.parts import like_people, size_of
from shiftwright.solver.roster.search import SMALL_CHOICES

Schedule = Sequence[Assignment]
Work = frozenset[tuple[Duty, str | None]]  # one person's line

NEARBY_CHOICES = 2000


def others_than(best: Schedule, problem: Roster, budget: Budget) -> Iterator[Schedule]:
    """The next best in turn. Of a large roster, the next best that changes only a few people's weeks."""
    seen, wanted = [best], problem.options.alternatives
    likes, draw = like_people(problem), random.Random(problem.options.seed)
    small = size_of(problem, problem.employees) <= SMALL_CHOICES
    for attempt in range(4 * wanted):
        if len(seen) > wanted or budget.spent:
            return
        differ, time = partial(_differ_from, seen, likes), budget.share(1 / (wanted + 1 - len(seen)))
        if small and attempt < len(seen):
            found = compact.search(problem, time, further=differ)
            if found.infeasible:
                return
        else:
            found = compact.search(
                problem, time, start=best, free=_few(problem, draw), further=differ, quick=True
            )
        if found.assignments is not None:
            seen.append(found.assignments)
            yield found.assignments


def _few(problem: Roster, draw: random.Random) -> set[tuple[str, int]]:
    length = min(problem.calendar.days, 14)
    first = draw.randrange(problem.calendar.days - length + 1)
    each = size_of(problem, problem.employees) / len(problem.employees) * length / problem.calendar.days
    people = draw.sample(
        problem.employees, min(max(int(NEARBY_CHOICES / each), 2), 8, len(problem.employees))
    )
    return {(person.id, day) for person in people for day in range(first, first + length)}


def _differ_from(seen: Sequence[Schedule], likes: list[list[str]], grid: Grid) -> None:
    """For each roster seen, some line must be worked by fewer like people than worked it there."""
    lines = {line.person.id: line for line in grid.lines}
    for schedule in seen:
        work: dict[str, set[tuple[Duty, str | None]]] = defaultdict(set)
        for employee, duty, role in schedule:
            work[employee].add((duty, role))
        rarer = []
        for group in likes:
            for old, count in Counter(frozenset(work[employee]) for employee in group).items():
                rarer.append(grid.binary())
                still = total(_same(lines[employee], old) for employee in group)
                grid.at_most(still + len(group) * (rarer[-1] - 1), count - 1)
        grid.at_most(-total(rarer), -1)


def _same(line: OpenLine, old: Work) -> Linear:
    """At least 1 if the person works exactly that line."""
    options = [option for day in line.horizon for option in line.days.get(day, ())]
    kept = [option for option in options if option[:2] in old]
    if len(kept) < len(old) or any(not is_open(one.taken) and one[:2] not in old for one in options):
        return 0
    same = line.grid.binary()
    line.grid.at_most(2 * taken(kept) - taken(options) - same, len(old) - 1)
    return same
