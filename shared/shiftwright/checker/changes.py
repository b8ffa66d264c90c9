"""How a roster differs from the published one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shiftwright.checker.report import Miss, when
from shiftwright.problem.result import Json
from shiftwright.problem.types import Assignment, Published, Roster
from shiftwright.problem.words import day_words, listed, span_words
from shiftwright.rules.line import Line
from shiftwright.schemas.assignments import dump_assignment


class Change(NamedTuple):
    employee: str
    day: int
    before: Sequence[Assignment]
    after: Sequence[Assignment]

    def to_json(self, problem: Roster) -> Json:
        before, after = ([dump_assignment(problem.calendar, one) for one in side] for side in self[2:])
        return (
            {"employee": self.employee}
            | when(problem.calendar, self.day)
            | {"before": before, "after": after}
        )


def changes_of(problem: Roster, line: Line) -> Iterator[Change]:
    if not problem.published:
        return
    planned = defaultdict(list)
    for assignment in line.assignments:
        planned[assignment.duty.day].append(assignment)
    for day in line.near(line.horizon):
        before, after = problem.published_on.get((line.person.id, day), []), planned[day]
        if len(before) != len(after) or not all(any(_same(old, new) for new in after) for old in before):
            yield Change(line.person.id, day, before, after)


def _same(old: Assignment, new: Assignment) -> bool:
    """A published assignment that names no role is met in any."""
    times_kept = not old.duty.shift.flexible or old.duty.span == new.duty.span
    return old.duty.shift is new.duty.shift and times_kept and old.role in (None, new.role)


def change_misses(problem: Roster, published: Published, change: Change) -> Iterator[Miss]:
    def words(assignments: Sequence[Assignment]) -> str:
        return (
            listed(
                duty.shift.id
                + (f" {span_words(problem.calendar, duty.span)}" if duty.shift.flexible else "")
                + (f" as {role}" if role else "")
                for _, duty, role in assignments
            )
            or "off"
        )

    whose = f"{problem.people[change.employee].label}'s {day_words(problem.calendar, change.day)}"
    message = f"{whose} changes from {words(change.before)} to {words(change.after)}"
    yield Miss("/published", message, 1, published.change_cost, change.employee, change.day)
    if change.day < published.frozen_days:
        frozen = (
            f"{message}, but nothing may move before {day_words(problem.calendar, published.frozen_days)}"
        )
        yield Miss("/published/frozen_before", frozen, 1, published.frozen_cost, change.employee, change.day)
