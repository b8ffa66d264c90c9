"""`who`, `shifts` and `days`, with tags already resolved. A selector left out means all."""

from dataclasses import dataclass
from datetime import date

WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True)
class Selection:
    """Employee ids or shift ids."""

    ids: frozenset[str] | None = None
    words: tuple[str, ...] = ()  # as the user wrote them, for messages

    def __contains__(self, item: str) -> bool:
        return self.ids is None or item in self.ids

    @property
    def is_all(self) -> bool:
        return self.ids is None


@dataclass(frozen=True)
class Days:
    weekdays: frozenset[int]  # Monday is 0
    ranges: tuple[tuple[date, date], ...] = ()  # both ends included
    words: tuple[str, ...] = ()

    def __contains__(self, day: date) -> bool:
        return day.weekday() in self.weekdays or any(first <= day <= last for first, last in self.ranges)

    @property
    def is_all(self) -> bool:
        return len(self.weekdays) == 7


ALL = Selection()
EVERY_DAY = Days(frozenset(range(7)))
