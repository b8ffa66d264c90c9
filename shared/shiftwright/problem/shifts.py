"""A shift as it is defined, and a duty: that shift on one day, with its real start, end and breaks."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from shiftwright.problem.calendar import DAY, Calendar
from shiftwright.problem.selectors import EVERY_DAY, Days

Span = tuple[int, int]


def overlap(a: Span, b: Span) -> int:
    return max(0, min(a[1], b[1]) - max(a[0], b[0]))


@dataclass(frozen=True)
class Break:
    minutes: int
    starts: range  # in minutes from the shift's start
    paid: bool = False


@dataclass(frozen=True, eq=False)
class Shift:
    id: str
    window: Span | None  # clock times; None for a length with no time of day
    lengths: range  # in minutes on the clock
    step: int = 15
    flexible: bool = False
    days: Days = EVERY_DAY
    breaks: tuple[Break, ...] = ()
    metadata: dict[str, Any] | None = None

    @property
    def timed(self) -> bool:
        return self.window is not None

    @cached_property
    def unpaid_minutes(self) -> int:
        return sum(pause.minutes for pause in self.breaks if not pause.paid)

    @cached_property
    def clock_spans(self) -> list[Span]:
        """Every start and end that the shift allows, counted from the midnight before its window opens."""
        if self.window is None:
            return []
        opens, closes = self.window
        starts = range(opens, closes, self.step)
        return [(start, start + n) for start in starts for n in self.lengths if start + n <= closes]

    def break_plans(self, length: int) -> Iterator[tuple[int, ...]]:
        """Each way to start the breaks so that all lie inside `length` minutes and none meet."""
        choices = [
            [start for start in pause.starts if start + pause.minutes <= length] for pause in self.breaks
        ]
        return (starts for starts in product(*choices) if self.breaks_apart(starts))

    def breaks_apart(self, starts: tuple[int, ...]) -> bool:
        spans = sorted(
            (start, start + pause.minutes) for start, pause in zip(starts, self.breaks, strict=True)
        )
        return all(spans[i - 1][1] <= spans[i][0] for i in range(1, len(spans)))


class Duty(NamedTuple):
    """Times are the calendar's minutes. A shift with no time of day starts and ends at its day's midnight."""

    day: int
    shift: Shift
    start: int
    end: int
    breaks: tuple[int, ...] = ()  # when each of the shift's breaks starts, in minutes from `start`

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def minutes(self) -> int:
        """Real elapsed time, less unpaid breaks."""
        length = self.end - self.start if self.shift.window else self.shift.lengths[0]
        return length - self.shift.unpaid_minutes if self.breaks else length

    def break_spans(self, *, unpaid_only: bool = False) -> list[Span]:
        return sorted(
            (self.start + offset, self.start + offset + pause.minutes)
            for offset, pause in zip(self.breaks, self.shift.breaks, strict=False)
            if not (unpaid_only and pause.paid)
        )

    def stretches(self, *, paid: bool = False) -> list[Span]:
        """The times at which the person is present or, with `paid`, on paid time."""
        edges = [self.start, *(t for span in self.break_spans(unpaid_only=paid) for t in span), self.end]
        return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]

    def lapped(self, calendar: Calendar, laps: int) -> "Duty":
        """The same duty in another repeat of a horizon that wraps."""
        if not laps:
            return self
        later = laps * calendar.length
        return Duty(
            self.day + laps * calendar.days, self.shift, self.start + later, self.end + later, self.breaks
        )


def spans_on(calendar: Calendar, shift: Shift, day: int) -> list[Span]:
    """Every real start and end of a shift that belongs to `day`."""
    today = calendar.matches(shift.days, day)
    if not shift.timed:
        return [(calendar.at(day, 0),) * 2] if today else []
    spans = []
    for start, end in shift.clock_spans:
        # A start after midnight belongs to this day, but comes from the window that opened the day before.
        opened = day - start // DAY
        if today if opened == day else calendar.matches(shift.days, opened):
            spans.append((calendar.at(opened, start), calendar.at(opened, end)))
    return sorted({(start, end) for start, end in spans if start < end})


def duties_on(calendar: Calendar, shift: Shift, day: int, *, every_break: bool) -> Iterator[Duty]:
    """The ways to work a shift on a day; without `every_break`, breaks come as early as they may."""
    for start, end in spans_on(calendar, shift, day):
        for breaks in shift.break_plans(end - start if shift.timed else shift.lengths[0]):
            yield Duty(day, shift, start, end, breaks)
            if not every_break:
                break
