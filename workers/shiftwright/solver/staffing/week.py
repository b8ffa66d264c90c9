"""One week's duties and the demand cells that they cover, as the model and the dealer see them."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache
from itertools import combinations, pairwise, product
from typing import NamedTuple

from shiftwright.problem.calendar import DAY
from shiftwright.problem.demand import Need
from shiftwright.problem.shifts import Break, Duty, Shift, Span, duties_on
from shiftwright.problem.types import Staffing

WEEK_MINUTES = 7 * DAY

# What is worked in a problem that has no shifts.
WORKDAY = Shift("", None, range(1))
_WORKDAYS = [Duty(day, WORKDAY, day * DAY, day * DAY) for day in range(7)]


class Post(NamedTuple):
    """What one worker does on one day."""

    duty: Duty
    role: str


class Cell(NamedTuple):
    """A need, or a piece of a timed one, that a post covers wholly or not at all."""

    need: Need
    weight: float  # what the row's costs are multiplied by: hours for a timed cell
    span: Span | None = None


class Week:
    def __init__(self, problem: Staffing) -> None:
        self.problem = problem
        self.timed = any(row.timed for row in problem.demand)
        self.rest = round(problem.rest_hours * 60, 6)
        self.duties = self._duties() if problem.shifts else _WORKDAYS  # by day; breaks at their earliest
        self.clashes = bool(problem.shifts) and self._clashes()
        self.cells: list[Cell] = []
        self._on_day: list[list[int]] = [[] for _ in range(7)]
        self._edges = self._all_edges() if self.timed else []
        self._after_edge: list[list[int]] = [[] for _ in self._edges]
        for need in problem.needs:
            self._cut(need)

    def busy(self, duty: Duty) -> tuple[float, float]:
        """When a duty keeps its worker from starting another: to the end of the rest, and of the day."""
        midnight = (duty.day + 1) * DAY
        if not duty.shift.timed:
            return midnight - 1, midnight
        return duty.start, max(duty.end + self.rest, midnight)

    def covered_by(self, duty: Duty, role: str) -> list[int]:
        """The cells that count a worker on this duty, breaks aside."""
        cells = [
            i
            for i in self._on_day[duty.day]
            if (row := self.cells[i].need.row).role in (None, role) and row.shift in (None, duty.shift.id)
        ]
        return cells + self.during(duty.span, role) if self.timed else cells

    def covered_at(self, post: Post) -> list[int]:
        """The same, less the cells in which the post's breaks fall."""
        cells = self.covered_by(*post)
        if not (self.timed and post.duty.breaks):
            return cells
        away = {i for span in post.duty.break_spans() for i in self.during(span, post.role)}
        return [i for i in cells if i not in away]

    def during(self, span: Span, role: str) -> list[int]:
        return [
            i
            for edge in self._edges_in(span)
            for i in self._after_edge[edge]
            if self.cells[i].need.row.role in (None, role)
        ]

    def _duties(self) -> list[Duty]:
        problem = self.problem
        return [
            duty
            for day in range(7)
            for shift in problem.shifts
            for duty in duties_on(problem.calendar, shift, day, every_break=False)
            if duty.end + self.rest <= duty.start + WEEK_MINUTES  # or it meets itself a week later
        ]

    def _clashes(self) -> bool:
        """Whether what is worked on one day can rule out something on another."""
        days = [[self.busy(duty) for duty in self.duties if duty.day == day] for day in range(7)]
        reaches = [(min(a for a, _ in spans), max(b for _, b in spans)) for spans in days if spans]
        again = [(start + WEEK_MINUTES, end) for start, end in reaches[:1] if len(reaches) > 1]
        return any(earlier[1] > later[0] for earlier, later in pairwise(reaches + again))

    def _all_edges(self) -> list[int]:
        times = {0, *(time for need in self.problem.needs for time in need.span or ())}
        for duty in self.duties:
            times.update(duty.span)
            for pause in duty.shift.breaks:
                times.update(duty.start + at + late for at in pause.starts for late in (0, pause.minutes))
        return [*sorted({time % WEEK_MINUTES for time in times}), WEEK_MINUTES]

    def _edges_in(self, span: Span) -> Iterator[int]:
        start = span[0] % WEEK_MINUTES
        end = start + span[1] - span[0]
        yield from range(bisect_left(self._edges, start), bisect_left(self._edges, min(end, WEEK_MINUTES)))
        yield from range(bisect_left(self._edges, end - WEEK_MINUTES))

    def _cut(self, need: Need) -> None:
        if need.span is None:
            self._on_day[need.day].append(len(self.cells))
            self.cells.append(Cell(need, 1))
            return
        for edge in self._edges_in(need.span):
            self._after_edge[edge].append(len(self.cells))
            start, end = self._edges[edge : edge + 2]
            self.cells.append(Cell(need, (end - start) / 60, (start, end)))


Placing = tuple[tuple[int, int], ...]  # some of a shift's breaks, each by its position, with its start


def break_choices(pauses: tuple[Break, ...], length: int) -> list[list[Placing]]:
    """The choices that a duty leaves, each free of the others. Breaks that could meet are placed together."""
    starts = [[at for at in pause.starts if at + pause.minutes <= length] for pause in pauses]
    groups: list[list[int]] = []
    reach = 0
    for i in sorted(range(len(pauses)), key=lambda i: starts[i][0]):
        if starts[i][0] >= reach:
            groups.append([])
        groups[-1].append(i)
        reach = max(reach, starts[i][-1] + pauses[i].minutes)

    def apart(placing: Placing) -> bool:
        in_order = sorted(placing, key=lambda taken: taken[1])
        return all(at + pauses[i].minutes <= later for (i, at), (_, later) in pairwise(in_order))

    return [list(filter(apart, product(*([(i, at) for at in starts[i]] for i in group)))) for group in groups]


@cache
def days_off_patterns(days_off: int, consecutive: bool) -> list[frozenset[int]]:
    """Each smallest set of days off that a worker may have."""
    if consecutive and days_off:
        return [frozenset((first + i) % 7 for i in range(days_off)) for first in range(7)]
    return [frozenset(days) for days in combinations(range(7), days_off)]
