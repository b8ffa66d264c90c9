"""Demand as the roster models see it: cells that a duty covers wholly or not at all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from shiftwright.problem.demand import Need
from shiftwright.problem.shifts import Duty, Shift, Span
from shiftwright.problem.types import Roster

Array = NDArray[np.int_]


@dataclass(frozen=True, eq=False)
class Cell:
    """Counts each person of the row's `who` once, if they work one of `duties` in the row's `role`."""

    need: Need
    span: Span | None
    numbers: Array  # of its duties, which are numbered on from day to day
    every_duty: Sequence[Duty] = field(repr=False)

    @cached_property
    def duties(self) -> list[Duty]:
        return [self.every_duty[number] for number in self.numbers.tolist()]

    @property
    def weight(self) -> float:
        """What the row's costs are multiplied by: hours for a timed cell."""
        return (self.span[1] - self.span[0]) / 60 if self.span else 1


def cells_of(problem: Roster) -> Iterator[Cell]:
    """One at a time: fine shifts make them slow, and whoever asks may have to stop."""
    presence = _Presence(problem)
    for need in problem.needs:
        if need.span is None:
            yield Cell(need, None, presence.on_shift(need.day)[need.row.shift], presence.duties)
        else:
            for span in presence.cut(need.day, need.span):
                yield Cell(need, span, presence.at(need.day, span[0]), presence.duties)


class _Presence:
    """Which duties are there when. A stretch is a duty's time between breaks: its start, end and number."""

    def __init__(self, problem: Roster) -> None:
        self.problem = problem
        self.duties = [duty for day in problem.duties for duty in day]
        self._first = [0, *accumulate(map(len, problem.duties))]
        self.on_shift, self.at = cache(self._on_shift), cache(self._at)
        self._stretches, self._edges = cache(self._stretches_on), cache(self._edges_around)
        self._around, self._shape = lru_cache(1)(self._stretches_around), cache(_shape)

    def cut(self, day: int, span: Span) -> Iterator[Span]:
        """The pieces of the span in which nobody comes or goes."""
        edges = self._edges(day)
        return pairwise([span[0], *edges[(span[0] < edges) & (edges < span[1])].tolist(), span[1]])

    def _on_shift(self, day: int) -> dict[str | None, Array]:
        """By shift id, and under None those of any shift."""
        numbers: dict[str | None, list[int]] = defaultdict(list)
        for number, duty in enumerate(self.problem.duties[day], self._first[day]):
            numbers[duty.shift.id].append(number)
        by_shift = {shift.id: np.array(numbers[shift.id], int) for shift in self.problem.shifts}
        return {None: np.arange(self._first[day], self._first[day + 1])} | by_shift

    def _at(self, day: int, minute: int) -> Array:
        starts, ends, numbers = self._around(day)
        return np.asarray(numbers[(starts <= minute) & (minute < ends)])

    def _edges_around(self, day: int) -> Array:
        return np.unique(self._around(day)[:2])

    def _stretches_around(self, day: int) -> Array:
        """All that can reach into the 48 hours from the day's midnight."""
        calendar, near = self.problem.calendar, []
        for laps, inside in (divmod(one, calendar.days) for one in (day - 1, day, day + 1)):
            if calendar.wraps or not laps:
                near.append(self._stretches(inside) + laps * calendar.length * np.array([[1], [1], [0]]))
        return np.concatenate(near, axis=1)

    def _stretches_on(self, day: int) -> Array:
        figures = [
            figure
            for number, (_, shift, start, end, breaks) in enumerate(
                self.problem.duties[day], self._first[day]
            )
            for comes, goes in self._shape(shift, end - start, breaks)
            for figure in (start + comes, start + goes, number)
        ]
        return np.array(figures, int).reshape(-1, 3).T


def _shape(shift: Shift, length: int, breaks: tuple[int, ...]) -> list[Span]:
    """When somebody is present, from the start of their duty."""
    return Duty(0, shift, 0, length, breaks).stretches()
