"""Demand rows, and the needs that they spell out day by day."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from shiftwright.problem.calendar import Calendar
from shiftwright.problem.erlang import Queue
from shiftwright.problem.selectors import ALL, EVERY_DAY, Days, Selection
from shiftwright.problem.shifts import Span

Figures = Mapping[int | date, Fraction]  # by weekday (Monday is 0) or by date


@dataclass(frozen=True, eq=False, kw_only=True)
class Demand:
    path: str
    name: str | None = None
    days: Days = EVERY_DAY
    role: str | None = None
    who: Selection = ALL
    shift: str | None = None
    clocks: tuple[int, ...] = ()  # a timed row's first clock time, then the end of each step
    need: Fraction | Figures | None = None
    curve: tuple[Fraction, ...] = ()
    per_worker: Fraction = Fraction(1)
    floor: int = 0
    under_cost: float | None = None
    over_cost: float = 0
    exact: bool = False
    queue: Queue | None = None

    @property
    def timed(self) -> bool:
        return bool(self.clocks)

    def softened(self, under_cost: float) -> "Demand":
        """A hard need as a wish at this cost. A wish keeps its own."""
        return replace(self, under_cost=under_cost) if self.under_cost is None else self

    def figures_on(self, when: date) -> tuple[Fraction, ...]:
        if self.need is None:
            return self.curve
        if isinstance(self.need, Fraction):
            return (self.need,)
        figure = self.need.get(when, self.need.get(when.weekday()))
        return () if figure is None else (figure,)

    def people(self, figure: Fraction, scale: Fraction, minutes: int = 0) -> int:
        if self.queue:
            return max(self.floor, self.queue.people_needed(figure * scale, minutes))
        # In whole numbers: the same as rounding up the fraction, and many times as fast.
        above = figure.numerator * scale.numerator * self.per_worker.denominator
        below = figure.denominator * scale.denominator * self.per_worker.numerator
        return max(self.floor, -(-above // below))


class Need(NamedTuple):
    """One row on one day or, for a curve, in one step of it."""

    row: Demand
    day: int
    people: int
    span: Span | None = None  # a timed row's real start and end
    figure: Fraction = Fraction(0)  # as given, before `demand_scale`: workload or calls

    @property
    def hours(self) -> float:
        return (self.span[1] - self.span[0]) / 60 if self.span else 0


def needs_of(row: Demand, calendar: Calendar, scale: Fraction) -> Iterator[Need]:
    for day in calendar.select(row.days):
        figures = row.figures_on(calendar.date_of(day))
        if not row.timed:
            yield from (Need(row, day, row.people(figure, scale), None, figure) for figure in figures)
            continue
        # Where the clocks go forward, the skipped steps shrink to nothing and none overlaps the next.
        edges = list(accumulate((calendar.at(day, clock) for clock in reversed(row.clocks)), min))[::-1]
        for figure, start, end in zip(figures, edges, edges[1:], strict=False):
            if start < end:
                yield Need(row, day, row.people(figure, scale, end - start), (start, end), figure)
