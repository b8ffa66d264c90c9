"""Sets of dates, as the `days` selector writes them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Self

from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS

ONE_DAY = timedelta(days=1)


@dataclass(frozen=True, order=True)
class Period:
    """Both ends are included. One that ends before it starts is empty."""

    first: date
    last: date

    @classmethod
    def of(cls, problem: Json) -> Self:
        first = date.fromisoformat(problem["horizon"]["start"])
        return cls(first, first + timedelta(days=int(problem["horizon"]["days"]) - 1))

    def __iter__(self) -> Iterator[date]:
        return (self.first + timedelta(days=n) for n in range(len(self)))

    def __len__(self) -> int:
        return max(0, (self.last - self.first).days + 1)

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last

    def __and__(self, other: "Period") -> "Period":
        return Period(max(self.first, other.first), min(self.last, other.last))

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}..{self.last}"


def read_days(days: Iterable[str] | None, horizon: Period) -> list[Period]:
    """A valid selector. Weekdays, and a selector that is left out, reach only as far as the horizon."""
    if days is None:
        return [horizon]
    periods = []
    for word in days:
        if word in WEEKDAYS:
            periods += [Period(day, day) for day in horizon if WEEKDAYS[day.weekday()] == word]
        else:
            first, _, last = word.partition("..")
            periods.append(Period(date.fromisoformat(first), date.fromisoformat(last or first)))
    return periods


def write_days(periods: Iterable[Period]) -> list[str]:
    return [str(period) for period in sorted(set(periods)) if period]


def without(periods: list[Period], cuts: Iterable[Period]) -> list[Period]:
    for cut in filter(None, cuts):
        sides = Period(date.min, cut.first - ONE_DAY), Period(cut.last + ONE_DAY, date.max)
        periods = [rest for period in periods for side in sides if (rest := period & side)]
    return periods


def cut_days(entry: Json, cuts: Iterable[Period], horizon: Period) -> Json:
    """A request or a demand row that no longer selects those days; the same one if it never did."""
    before = read_days(entry.get("days"), horizon)
    after = without(before, cuts)
    return entry if after == before else entry | {"days": write_days(after)}


def date_of(assignment: Json, horizon: Period) -> date:
    """Users may give a `day` in place of a date."""
    if "date" in assignment:
        return date.fromisoformat(assignment["date"])
    return horizon.first + timedelta(days=assignment["day"])


def days_touched(request: Json) -> Period:
    """Of a request with `from` and `to`."""
    opens, closes = (datetime.fromisoformat(request[key]) for key in ("from", "to"))
    return Period(opens.date(), (closes - timedelta(seconds=1)).date())
