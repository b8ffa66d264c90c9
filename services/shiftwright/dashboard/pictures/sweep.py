"""A batch's cost or headcount against its axes: a line or bars for one, a heat map for two."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from shiftwright.dashboard.pictures.charts import Chart, Point, Series, line_chart
from shiftwright.dashboard.words import axis_name, axis_value, figure, setting
from shiftwright.store.charts import Bins, Tally
from shiftwright.store.records import scenario_id
from shiftwright.sweeps.axes import is_number
from shiftwright.sweeps.batch import Axis, Steps

MOST_POINTS = 250
MOST_BARS = 40
MOST_COLUMNS = 10
MOST_ROWS = 20
SHADES = 8

Tallies = Mapping[tuple[int, ...], Tally]


@dataclass(frozen=True)
class Spot:
    """One scenario, or the mean of a bin of them."""

    label: str
    value: float | None = None
    job_id: str | None = None
    infeasible: bool = False  # any of them
    proved: bool = True
    title: str = "no answer yet"


@dataclass(frozen=True)
class HeatMap:
    columns: list[str]
    rows: list[tuple[str, list[Spot]]]
    least: float
    most: float

    def shade(self, value: float) -> int:
        return min(int(SHADES * (value - self.least) / (self.most - self.least or 1)), SHADES - 1)


@dataclass(frozen=True)
class Plot:
    """One measure of a batch, summed into bins along one or two axes."""

    batch_id: str
    measure: str  # "objective" or "headcount"
    bins: list[Bins]
    tallies: Tallies

    @property
    def form(self) -> str:
        if len(self.bins) == 2:
            return "heat"
        return "line" if is_ordered(self.bins[0].axis) else "bars"

    def spot(self, *key: int) -> Spot:
        labels = [_label(bins, index) for bins, index in zip(self.bins, key, strict=True)]
        if (found := self.tallies.get(key)) is None:
            return Spot(labels[0])
        value = getattr(found, self.measure)
        where = ", ".join(
            f"{axis_name(b.axis.name)} {label}" for b, label in zip(self.bins, labels, strict=True)
        )
        job_id = scenario_id(self.batch_id, found.position)
        title = f"{where}: {_outcome(found, value)}"
        return Spot(labels[0], value, job_id, found.infeasible > 0, found.optimal == found.scheduled, title)

    def spots(self) -> list[Spot]:
        return [self.spot(index) for index in range(len(self.bins[0].runs))]

    def chart(self) -> Chart:
        axis = self.bins[0].axis
        xs = [(axis.values[run[0]] + axis.values[run[-1]]) / 2 for run in self.bins[0].runs]
        placed = sorted(zip(xs, self.spots(), strict=True), key=lambda pair: pair[0])
        xs.sort()
        edges = [xs[0], *((left + right) / 2 for left, right in pairwise(xs)), xs[-1]]
        return line_chart(
            [Series("", [Point(x, spot.value, spot.title, spot.job_id, spot.proved) for x, spot in placed])],
            x_words=lambda x: setting(x, axis.name),
            bands=[band for band, (_, spot) in zip(pairwise(edges), placed, strict=True) if spot.infeasible],
        )

    def heat_map(self) -> HeatMap:
        across, down = self.bins
        columns = range(len(across.runs))
        rows = [(_label(down, y), [self.spot(x, y) for x in columns]) for y in range(len(down.runs))]
        values = [spot.value for _, spots in rows for spot in spots if spot.value is not None]
        return HeatMap(
            [_label(across, x) for x in columns], rows, min(values, default=0), max(values, default=0)
        )


def bins_for(across: Axis, down: Axis | None) -> list[Bins]:
    if down:
        return [Bins.of(across, MOST_COLUMNS), Bins.of(down, MOST_ROWS)]
    return [Bins.of(across, MOST_POINTS if is_ordered(across) else MOST_BARS)]


def is_ordered(axis: Axis) -> bool:
    """Whether the values lie along a line. If they are to be summed, neighbours must be listed together."""
    values = axis.values
    if isinstance(values, Steps):
        return True
    return all(map(is_number, values)) and (len(values) <= MOST_POINTS or list(values) == sorted(values))


def _label(bins: Bins, index: int) -> str:
    first, last = index * bins.width, min((index + 1) * bins.width, len(bins.axis.values)) - 1
    ends = (axis_value(bins.axis, end) for end in sorted({first, last}))
    return " \N{EN DASH} ".join(ends)


def _outcome(found: Tally, value: float | None) -> str:
    if value is None:
        return "infeasible" if found.infeasible else "no schedule found in time"
    parts = [figure(value) if found.done == 1 else f"{figure(value)}, the mean of {found.scheduled:,}"]
    if found.infeasible:
        parts.append(f"{found.infeasible:,} infeasible")
    if found.optimal < found.scheduled:
        parts.append("not proved best")
    return "; ".join(parts)
