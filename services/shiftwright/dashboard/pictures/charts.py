"""Line charts. Every coordinate is a percentage of the plot, so a chart fits any width without a script."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from shiftwright.dashboard.words import brief

MOST_DOTS = 60


@dataclass(frozen=True)
class Point:
    x: float
    y: float | None  # None breaks the line
    title: str = ""
    job_id: str | None = None
    proved: bool = True


@dataclass(frozen=True)
class Series:
    name: str
    points: Sequence[Point]
    stepped: bool = False  # a value holds until the next


@dataclass(frozen=True)
class Line:
    name: str
    path: str
    dots: list[Point]
    dense: bool  # the dots would hide the line, so they show only when pointed at


@dataclass(frozen=True)
class Chart:
    lines: list[Line]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    bands: list[tuple[float, float]]  # start and width of the stretches with no schedule


@dataclass(frozen=True)
class Scale:
    low: float
    high: float

    def at(self, value: float) -> float:
        return round(100 * (value - self.low) / (self.high - self.low), 2)

    @classmethod
    def over(cls, values: Sequence[float]) -> "Scale":
        low, high = min(values, default=0), max(values, default=0)
        room = 0 if high - low > 1e-9 * abs(high) else abs(high) / 10 or 1
        return cls(max(low - room, min(low, 0)), high + room)

    def step(self, whole: bool = False) -> float:
        """A round distance that cuts the scale into at most six parts."""
        rough = (self.high - self.low) / 6
        unit = 10.0 ** math.floor(math.log10(rough))
        return max(next(unit * n for n in (1, 2, 5, 10) if unit * n >= rough), whole)

    def rounded(self, step: float) -> "Scale":
        return Scale(math.floor(self.low / step) * step, math.ceil(self.high / step) * step)

    def words(self, value: float) -> str:
        return brief(value, beside=self.high)

    def ticks(self, step: float) -> list[float]:
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [round(n * step, 10) for n in range(first, last + 1)]


def line_chart(
    series: Sequence[Series],
    *,
    x_words: Callable[[float], str] | None = None,
    y_words: Callable[[float], str] | None = None,
    bands: Sequence[tuple[float, float]] = (),
) -> Chart:
    xs = [point.x for one in series for point in one.points]
    ys = [point.y for one in series for point in one.points if point.y is not None]
    across, up = Scale.over([*xs, *(edge for band in bands for edge in band)]), Scale.over(ys)
    x_step, y_step = across.step(_all_whole(xs)), up.step(_all_whole(ys))
    up = up.rounded(y_step)
    x_words, y_words = x_words or across.words, y_words or up.words
    return Chart(
        [_line(one, across, up) for one in series],
        [(across.at(x), x_words(x)) for x in across.ticks(x_step)],
        [(round(100 - up.at(y), 2), y_words(y)) for y in up.ticks(y_step)],
        [(across.at(start), round(across.at(end) - across.at(start), 2)) for start, end in bands],
    )


def _all_whole(values: Sequence[float]) -> bool:
    return all(value == int(value) for value in values)


def _line(series: Series, across: Scale, up: Scale) -> Line:
    placed = [
        replace(point, x=across.at(point.x), y=None if point.y is None else round(100 - up.at(point.y), 2))
        for point in series.points
    ]
    path = ""
    for drawn, run in groupby(placed, lambda point: point.y is not None):
        if drawn:
            first, *rest = run
            steps = (f"H{p.x}V{p.y}" if series.stepped else f"L{p.x} {p.y}" for p in rest)
            path += f"M{first.x} {first.y}h0{''.join(steps)}"
    dots = [point for point in placed if point.y is not None and point.title]
    return Line(series.name, path, dots, len(dots) > MOST_DOTS)
