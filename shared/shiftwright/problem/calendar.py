"""Days and clock times as integers. Time zones end here.

A *day* counts from the horizon's first, so history is negative. A *minute* is real elapsed time since the
horizon's first midnight. A *clock* is minutes past a local midnight, and may pass 1440.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import cached_property
from itertools import groupby

from shiftwright.problem.selectors import Days

DAY = 1440


@dataclass(frozen=True)
class Calendar:
    start: date
    days: int
    zone: tzinfo = UTC
    cyclic: bool = False
    rotating: bool = False
    week_starts: int = 0
    weekend: frozenset[int] = frozenset({5, 6})

    @property
    def wraps(self) -> bool:
        return self.cyclic or self.rotating

    @property
    def joins_weekends(self) -> bool:
        """Whether a weekend that the horizon's end cuts goes on at its start."""
        return self.wraps and self.days % 7 == 0

    @cached_property
    def length(self) -> int:
        """The horizon in minutes."""
        return self.at(self.days, 0)

    @cached_property
    def _origin(self) -> float:
        return datetime.combine(self.start, time(), self.zone).timestamp()

    def date_of(self, day: int) -> date:
        return self.start + timedelta(days=day)

    def day_of(self, when: date) -> int:
        return (when - self.start).days

    def weekday(self, day: int) -> int:
        return (self.start.weekday() + day) % 7

    def at(self, day: int, clock: int) -> int:
        """The minute of a clock time. One that happens twice is the first; one that is skipped moves on."""
        if self.zone is UTC:
            return day * DAY + clock
        return self.minute_of(datetime.combine(self.start, time()) + timedelta(days=day, minutes=clock))

    def midnight(self, day: int) -> int:
        """The minute at which a day starts; beyond the edges of a horizon that wraps, in the repeat."""
        laps, day = divmod(day, self.days) if self.wraps else (0, day)
        return self.at(day, 0) + laps * self.length

    def minute_of(self, moment: datetime) -> int:
        zoned = moment if moment.tzinfo else moment.replace(tzinfo=self.zone)
        return round((zoned.timestamp() - self._origin) / 60)

    def moment(self, minute: int) -> datetime:
        return datetime.fromtimestamp(self._origin + minute * 60, self.zone)

    def matches(self, days: Days, day: int) -> bool:
        return days.is_all or self.date_of(day % self.days if self.wraps else day) in days

    def select(self, days: Days) -> list[int]:
        """The days of the horizon that a selector names."""
        found = (
            {day for day in range(self.days) if self.weekday(day) in days.weekdays}
            if days.weekdays
            else set()
        )
        for first, last in days.ranges:
            found.update(range(max(self.day_of(first), 0), min(self.day_of(last) + 1, self.days)))
        return sorted(found)

    def periods(self, per: str) -> list[range]:
        """Each day, week or month that meets the horizon, whole: the first and last may reach beyond it."""
        if per == "horizon":
            return [range(self.days)]
        if per == "day":
            return [range(day, day + 1) for day in range(self.days)]
        if per == "week":
            first = -((self.weekday(0) - self.week_starts) % 7)
            return [range(day, day + 7) for day in range(first, self.days, 7)]
        around = range(1 - self.start.day, self.days + 31)
        months = [list(days) for _, days in groupby(around, lambda day: self.date_of(day).month)]
        return [range(month[0], month[-1] + 1) for month in months if month[0] < self.days]

    def windows(self, length: int, first_known: int) -> list[range]:
        """Every rolling window that must be judged. Where the horizon wraps, they run on past its end."""
        if self.wraps:
            return [range(day, day + length) for day in range(self.days)]
        first = max(first_known, 1 - length)
        return [range(day, day + length) for day in range(first, self.days - length + 1)]

    def weekends(self, around: range) -> list[tuple[int, ...]]:
        """The days of each weekend that has a day in `around`, whole."""
        if not self.weekend:
            return []
        # A weekend opens after the longest stretch of other days, so Sunday follows Saturday.
        ordered = sorted(self.weekend)
        opens = max(ordered, key=lambda day: (day - ordered[ordered.index(day) - 1]) % 7)
        offsets = sorted((day - opens) % 7 for day in ordered)
        firsts = [day for day in range(around.start - 6, around.stop) if self.weekday(day) == opens]
        weekends = [tuple(first + offset for offset in offsets) for first in firsts]
        return [days for days in weekends if any(day in around for day in days)]


# A staffing problem's repeating week: day 0 is a Monday.
WEEK = Calendar(date(2024, 1, 1), 7, cyclic=True)
