"""Demand as the roster models see it: cells that a duty covers wholly or not at all."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from shiftwright.problem.demand import Need
from shiftwright.problem.shifts import Duty, Span
from shiftwright.problem.types import Roster


@dataclass(frozen=True, eq=False)
class Cell:
    """Counts each person of the row's `who` once, if they work one of `duties` in the row's `role`."""

    need: Need
    span: Span | None
    duties: tuple[Duty, ...]

    @property
    def weight(self) -> float:
        """What the row's costs are multiplied by: hours for a timed cell."""
        return (self.span[1] - self.span[0]) / 60 if self.span else 1


def cells_of(problem: Roster) -> list[Cell]:
    cells = []
    by_shift: dict[tuple[int, str | None], list[Duty]] = defaultdict(list)
    for day, duties in enumerate(problem.duties):
        by_shift[day, None] = duties
        for duty in duties:
            by_shift[day, duty.shift.id].append(duty)
    timelines: dict[int, _Timeline] = {}
    for need in problem.needs:
        if need.span is None:
            cells.append(Cell(need, None, tuple(by_shift[need.day, need.row.shift])))
            continue
        if need.day not in timelines:
            timelines[need.day] = _Timeline(problem, need.day)
        cells.extend(Cell(need, span, duties) for span, duties in timelines[need.day].cut(need.span))
    return cells


class _Timeline:
    """Which duties are present when, in the 48 hours from one day's midnight."""

    def __init__(self, problem: Roster, day: int) -> None:
        calendar = problem.calendar
        stretches = []
        for near in (day - 1, day, day + 1):
            laps, inside = divmod(near, calendar.days)
            for duty in problem.duties[inside] if calendar.wraps or not laps else ():
                stretches += [(span, duty) for span in duty.lapped(calendar, laps).stretches()]
        self.edges = sorted({edge for span, _ in stretches for edge in span})
        present: list[list[Duty]] = [[] for _ in range(len(self.edges) + 1)]  # [i] lies just before edge i
        for (start, end), duty in stretches:
            for i in range(bisect_right(self.edges, start), bisect_right(self.edges, end)):
                present[i].append(duty)
        self.present = [tuple(duties) for duties in present]

    def cut(self, span: Span) -> list[tuple[Span, tuple[Duty, ...]]]:
        first, last = bisect_right(self.edges, span[0]), bisect_left(self.edges, span[1])
        pieces = pairwise([span[0], *self.edges[first:last], span[1]])
        return list(zip(pieces, self.present[first : last + 1], strict=True))
