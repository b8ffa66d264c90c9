"""Full weeks. The model works nobody without need; here spare days are filled wherever that costs nothing."""

import math
from collections import defaultdict
from collections.abc import Iterable

from shiftwright.solver.staffing.deal import Line
from shiftwright.solver.staffing.week import Post, Week, days_off_patterns


def fill_weeks(week: Week, lines: list[Line]) -> None:
    waiting = [line for line in lines if _has_room(line)]
    if not waiting:
        return
    floor = _Floor(week, lines)
    while waiting:
        line = waiting.pop(0)
        post = floor.best_for(line)
        if post is None:
            continue
        # A large line is placed in parts, which spreads the surplus over the days.
        count = int(min(floor.room(post), line.count, max(line.count // 2, 4)))
        if count < line.count:
            waiting.append(line)
            lines.append(line := line.split(count))
        line.posts[post.duty.day] = post
        floor.add(post, count)
        if _has_room(line):
            waiting.append(line)


def _has_room(line: Line) -> bool:
    return len(line.posts) + line.kind.days_off < 7


class _Floor:
    """Who is on the floor in each cell."""

    def __init__(self, week: Week, lines: list[Line]) -> None:
        self.week = week
        self.open_days = {duty.day for duty in week.duties}
        self.needs = [cell.need.people for cell in week.cells]
        self.capped = [bool(cell.need.row.exact or cell.need.row.over_cost) for cell in week.cells]
        self.any_capped = any(self.capped)
        self.staffed = [0] * len(week.cells)
        self.cells: dict[Post, list[int]] = {}
        self.in_use: list[list[Post]] = [[] for _ in range(7)]
        self.unblocked: dict[tuple[int, str], list[Post]] = {}
        counts: dict[Post, int] = defaultdict(int)
        for line in lines:
            for post in line.posts.values():
                counts[post] += line.count
        for post, count in counts.items():
            self.add(post, count)

    def add(self, post: Post, count: int) -> None:
        if post not in self.in_use[post.duty.day]:
            self.in_use[post.duty.day].append(post)
        for cell in self._cells(post):
            self.staffed[cell] += count

    def room(self, post: Post) -> float:
        """How many more may work the post before `exact` or `over_cost` speaks against it."""
        if not self.any_capped:
            return math.inf
        left = (self.needs[cell] - self.staffed[cell] for cell in self._cells(post) if self.capped[cell])
        return min(left, default=math.inf)

    def best_for(self, line: Line) -> Post | None:
        """A post that others work already, where cover is thinnest; failing that, any."""
        days, roles = self._spare_days(line), line.kind.roles
        usual = self._possible(line, (p for day in days for p in self.in_use[day] if p.role in roles))
        if best := min(usual, key=self._cover, default=None):
            return best
        others = (post for day in days for role in roles for post in self._unblocked(day, role))
        return next(iter(self._possible(line, others)), None)

    def _possible(self, line: Line, posts: Iterable[Post]) -> Iterable[Post]:
        return (post for post in posts if line.can_add(self.week, post.duty) and self.room(post) > 0)

    def _spare_days(self, line: Line) -> list[int]:
        spare = self.open_days - line.posts.keys()
        if not line.kind.consecutive_days_off:
            return sorted(spare)
        blocks = [off for off in days_off_patterns(line.kind.days_off, True) if off.isdisjoint(line.posts)]
        # Days on which the worker could do nothing anyway are the ones to have off.
        useful = {
            day
            for day in spare
            if any(self._possible(line, (p for role in line.kind.roles for p in self._unblocked(day, role))))
        }
        fewest = min(len(off & useful) for off in blocks)
        return sorted({day for off in blocks if len(off & useful) == fewest for day in useful - off})

    def _unblocked(self, day: int, role: str) -> list[Post]:
        if (day, role) not in self.unblocked:
            posts = (Post(duty, role) for duty in self.week.duties if duty.day == day)
            self.unblocked[day, role] = [post for post in posts if self.room(post) > 0]
        return self.unblocked[day, role]

    def _cover(self, post: Post) -> float:
        staffed = needed = 0
        for cell in self._cells(post):
            staffed += self.staffed[cell]
            needed += self.needs[cell]
        return staffed / needed if needed else math.inf

    def _cells(self, post: Post) -> list[int]:
        if (cells := self.cells.get(post)) is None:
            cells = self.cells[post] = self.week.covered_at(post)
        return cells
