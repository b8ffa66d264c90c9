"""One day by the clock: who is there when, their breaks, and cover against need."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from shiftwright.dashboard.pictures.board import Chip, Person, Schedule, alike
from shiftwright.dashboard.pictures.charts import Chart, Point, Scale, Series, line_chart
from shiftwright.dashboard.words import percent
from shiftwright.formats.view import Day, clock_of, post_of
from shiftwright.problem.calendar import DAY
from shiftwright.problem.result import Json
from shiftwright.problem.shifts import Span
from shiftwright.problem.words import clock

MOST_LANES = 150
MOST_CURVES = 12

Extent = tuple[float, float]  # left edge and width, in percent


@dataclass(frozen=True)
class Bar:
    chip: Chip
    extent: Extent
    breaks: list[Extent]


@dataclass(frozen=True)
class Step:
    entry: Json
    extent: Extent
    need: float  # in percent of the curve's height
    staffed: float


@dataclass(frozen=True)
class Curve:
    post: str
    peak: int
    steps: list[Step]
    service: Chart | None


@dataclass(frozen=True)
class Timeline:
    day: Day
    hours: list[tuple[float, str]]
    lanes: list[tuple[Person, list[Bar]]]
    curves: list[Curve]
    hidden: int


def has_timeline(schedule: Schedule) -> bool:
    """Whether the grid leaves out something that depends on the time of day."""
    paused = any(shift.get("breaks") and "minutes" not in shift for shift in schedule.team.shifts.values())
    return schedule.flexible or paused or any("from" in row for row in schedule.document.get("demand", ()))


def timeline_of(schedule: Schedule, day: Day, people: Sequence[Person]) -> Timeline:
    today = [
        replace(person, assignments=[one for one in person.assignments if one["day"] == day.key])
        for person in people
    ]
    lanes = [
        (person, shifts)
        for person in (today if schedule.dated else alike(today))
        if (shifts := _shifts_on(person, day))
    ]
    lanes.sort(key=lambda lane: (schedule.colour_key(lane[1][0][0]), lane[1][0][1]))
    rows = _cover_on(schedule, day)
    edges = [edge for _, spans in (*lanes, *rows.items()) for _, span in spans for edge in span] or [0, DAY]
    scale = Scale(min(edges), max(max(edges), min(edges) + 60)).rounded(60)

    def bar(assignment: Json, span: Span) -> Bar:
        pauses = [_span(day, one["start"], one["end"], span[0]) for one in assignment.get("breaks") or ()]
        return Bar(schedule.chip(assignment), _extent(scale, span), [_extent(scale, one) for one in pauses])

    every = 60 if scale.high - scale.low <= 8 * 60 else 120 if scale.high - scale.low <= 16 * 60 else 180
    return Timeline(
        day,
        [(scale.at(minute), clock(int(minute))) for minute in scale.ticks(every)],
        [(person, [bar(*shift) for shift in shifts]) for person, shifts in lanes[:MOST_LANES]],
        [_curve(schedule.document, parts, scale) for parts in list(rows.values())[:MOST_CURVES]],
        hidden=len(lanes[MOST_LANES:]) + max(len(rows) - MOST_CURVES, 0),
    )


def _shifts_on(person: Person, day: Day) -> list[tuple[Json, Span]]:
    timed = (one for one in person.assignments if one.get("start"))
    return sorted(((one, _span(day, one["start"], one["end"])) for one in timed), key=lambda pair: pair[1])


def _cover_on(schedule: Schedule, day: Day) -> dict[str, list[tuple[Json, Span]]]:
    rows: dict[str, list[tuple[Json, Span]]] = defaultdict(list)
    for entry in schedule.found.get("coverage") or ():
        if entry["day"] == day.key and entry["from"]:
            parts = rows[entry["path"]]
            parts.append((entry, _span(day, entry["from"], entry["to"], parts[0][1][0] if parts else 0)))
    return rows


def _span(day: Day, start: str, end: str, not_before: int = 0) -> Span:
    """Minutes on the wall clock from the day's midnight. A time with no date is the next that fits."""

    def minutes(time: str, earliest: int) -> int:
        hour, minute = map(int, clock_of(time).split(":"))
        if day.date:
            return (date.fromisoformat(time[:10]) - day.date).days * DAY + hour * 60 + minute
        return earliest + (hour * 60 + minute - earliest) % DAY

    first = minutes(start, not_before)
    return first, max(minutes(end, first + 1), first)


def _extent(scale: Scale, span: Span) -> Extent:
    return scale.at(span[0]), round(scale.at(span[1]) - scale.at(span[0]), 2)


def _curve(document: Json, parts: Sequence[tuple[Json, Span]], scale: Scale) -> Curve:
    peak = max(max(entry["need"], entry["staffed"]) for entry, _ in parts)
    height = Scale(0, peak or 1)
    steps = [
        Step(entry, _extent(scale, span), height.at(entry["need"]), height.at(entry["staffed"]))
        for entry, span in parts
    ]
    return Curve(post_of(parts[0][0], document), peak, steps, _service_chart(document, parts))


def _service_chart(document: Json, parts: Sequence[tuple[Json, Span]]) -> Chart | None:
    """The share of calls answered in time, against the share that was asked for."""
    reached = []
    for entry, (start, end) in parts:
        if (level := entry.get("service_level")) is not None:
            title = f"{clock(start)} to {clock(end)}: {percent(level)}"
            reached += [Point(start / 60, level, title), Point(end / 60, level)]
    if not reached:
        return None
    row = document["demand"][int(parts[0][0]["path"].rpartition("/")[2])]
    target = [Point(point.x, row["queue"]["service_level"]) for point in (reached[0], reached[-1])]
    return line_chart(
        [Series("Reached", reached, stepped=True), Series("Target", target)],
        x_words=lambda hour: clock(round(hour * 60)),
        y_words=percent,
    )
