"""Need against staffed, for either kind of problem."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from shiftwright.checker.report import Miss, priced, when
from shiftwright.problem.calendar import WEEK, Calendar
from shiftwright.problem.demand import Demand, Need
from shiftwright.problem.result import Json
from shiftwright.problem.shifts import Span
from shiftwright.problem.types import Assignment
from shiftwright.problem.words import clock, counted, day_words, post_words


class Cover(NamedTuple):
    """A need or, for a timed one, a part of it during which the same number are present."""

    need: Need
    staffed: int
    span: Span | None = None

    @property
    def weight(self) -> float:
        return (self.span[1] - self.span[0]) / 60 if self.span else 1

    @property
    def short(self) -> float:
        return max(self.need.people - self.staffed, 0) * self.weight

    @property
    def over(self) -> float:
        return max(self.staffed - self.need.people, 0) * self.weight

    def to_json(self, calendar: Calendar) -> Json:
        row = self.need.row
        start, end = (_stamp(calendar, minute) for minute in self.span) if self.span else (None, None)
        post = {"role": row.role, "shift": row.shift, "from": start, "to": end}
        figures = {"need": self.need.people, "staffed": self.staffed}
        return {"path": row.path, "name": row.name} | when(calendar, self.need.day) | post | figures


def _stamp(calendar: Calendar, minute: int) -> str:
    return clock(minute) if calendar is WEEK else calendar.moment(minute).isoformat()


def covers(
    calendar: Calendar,
    needs: Iterable[Need],
    assignments: Iterable[Assignment],
    headcount: Mapping[str, int] | None = None,
) -> Iterator[Cover]:
    """`headcount` says how many like people each `employee` stands for, where that is more than one."""
    at_work: dict[tuple[int, str | None], list[Assignment]] = defaultdict(list)
    for assignment in assignments:
        at_work[assignment.duty.day, None].append(assignment)
        at_work[assignment.duty.day, assignment.duty.shift.id].append(assignment)

    def counting(row: Demand, day: int) -> Iterator[Assignment]:
        there = at_work.get((day, row.shift), ())
        return (one for one in there if row.role in (None, one.role) and one.employee in row.who)

    def heads(employee: str) -> int:
        return headcount[employee] if headcount else 1

    def arrivals(row: Demand, day: int) -> Counter[int]:
        change: Counter[int] = Counter()
        for near in (day - 1, day, day + 1):
            laps, inside = divmod(near, calendar.days) if calendar.wraps else (0, near)
            for one in counting(row, inside):
                for start, end in one.duty.lapped(calendar, laps).stretches():
                    change[start] += heads(one.employee)
                    change[end] -= heads(one.employee)
        return change

    timelines: dict[tuple[Demand, int], Counter[int]] = {}
    for need in needs:
        if need.span is None:
            yield Cover(need, sum(map(heads, {one.employee for one in counting(need.row, need.day)})))
            continue
        if (need.row, need.day) not in timelines:
            timelines[need.row, need.day] = arrivals(need.row, need.day)
        change, (start, end) = timelines[need.row, need.day], need.span
        present = sum(step for minute, step in change.items() if minute <= start)
        turns = sorted(minute for minute, step in change.items() if step and start < minute < end)
        for piece in pairwise([start, *turns, end]):
            yield Cover(need, present, piece)
            present += change[piece[1]]


def demand_misses(calendar: Calendar, cover: Sequence[Cover]) -> Iterator[Miss]:
    for part in cover:
        row, day, people = part.need.row, part.need.day, part.need.people
        if part.staffed < people:
            amount, cost = part.short, priced(row.under_cost, part.short)
        elif part.staffed > people and (row.exact or row.over_cost):
            amount, cost = part.over, None if row.exact else row.over_cost * part.over
        else:
            continue
        wanted = f"{'exactly ' * row.exact}{counted(people, 'people')}{post_words(calendar, row, part.span)}"
        message = f"{day_words(calendar, day)} needs {wanted} and has {part.staffed}"
        yield Miss(row.path, message, amount, cost, day=day, name=row.name)
