"""From the model's counts to the weeks that workers work. Like workers stay one line with a count."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import WorkerType
from shiftwright.solver.staffing.model import Schedule
from shiftwright.solver.staffing.week import WEEK_MINUTES, Placing, Post, Week

T = TypeVar("T")
Stock = deque[tuple[T, int]]  # things to hand out, each with how many there are


@dataclass(slots=True, eq=False)
class Line:
    kind: WorkerType
    count: int
    posts: dict[int, Post]  # by day
    off: frozenset[int] = frozenset()  # the days that the model set aside

    def split(self, count: int) -> "Line":
        """Takes `count` of its workers away, into a line of their own."""
        self.count -= count
        return Line(self.kind, count, dict(self.posts), self.off)

    def can_add(self, week: Week, duty: Duty) -> bool:
        """Whether the duty is clear of the line's others. Days off are not judged."""
        if duty.day in self.posts:
            return False
        if not week.clashes:
            return True
        start, end = week.busy(duty)
        others = (week.busy(post.duty) for post in self.posts.values())
        return all(end - start <= (a - start) % WEEK_MINUTES <= WEEK_MINUTES - (b - a) for a, b in others)


def deal(schedule: Schedule, values: Sequence[int]) -> list[Line]:
    breaks = {
        post: [_stock(takers, values) for takers in choices] for post, choices in schedule.breaks.items()
    }
    dealt = []
    week = schedule.week
    for kind, work, crews in zip(week.problem.worker_types, schedule.work, schedule.crews, strict=True):
        posts: dict[Duty, Stock[Post]] = {}
        for duty, columns in work.items():
            stock = posts.setdefault(duty, deque())
            for role, column in zip(kind.roles, columns, strict=True):
                if count := values[column]:
                    post = Post(duty, role)
                    stock.extend(
                        _with_breaks(post, count, breaks[post]) if breaks and duty.breaks else [(post, count)]
                    )
        sharing = []
        for crew in crews:
            lines = [Line(kind, values[crew.size], {}, crew.off)] if values[crew.size] else []
            if crew.duties is None:
                sharing += lines
                continue
            for duty, column in crew.duties.items():
                if values[column]:
                    _hand_out(week, lines, duty, _take(posts[duty], values[column]))
            dealt += lines
        for duty, stock in posts.items():
            if stock:
                _hand_out(week, sharing, duty, stock)
        dealt += sharing
    return dealt


def _hand_out(week: Week, lines: list[Line], duty: Duty, posts: Stock[Post]) -> None:
    """Those with the fewest shifts come first, so nobody gets too many days while another has room."""
    day = duty.day
    free = [line for line in lines if day not in line.posts and day not in line.off]
    if week.clashes:
        free = [line for line in free if line.can_add(week, duty)]
    free.sort(key=lambda line: -len(line.posts))
    for post, count in posts:
        while count:
            if free[-1].count > count:
                lines.append(line := free[-1].split(count))
            else:
                line = free.pop()
            line.posts[day] = post
            count -= line.count
    posts.clear()


def _with_breaks(post: Post, count: int, choices: Sequence[Stock[Placing]]) -> Iterator[tuple[Post, int]]:
    while count:
        alike = min(count, *(stock[0][1] for stock in choices))
        starts = sorted(taken for stock in choices for taken in _take(stock, alike)[0][0])
        yield Post(post.duty._replace(breaks=tuple(at for _, at in starts)), post.role), alike
        count -= alike


def _stock(columns: Mapping[T, int], values: Sequence[int]) -> Stock[T]:
    return deque((thing, values[column]) for thing, column in columns.items() if values[column])


def _take(stock: Stock[T], count: int) -> Stock[T]:
    taken: Stock[T] = deque()
    while count:
        thing, there = stock.popleft()
        if there > count:
            stock.appendleft((thing, there - count))
        taken.append((thing, min(there, count)))
        count -= taken[-1][1]
    return taken
