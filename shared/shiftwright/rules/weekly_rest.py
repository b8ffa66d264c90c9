"""`weekly_rest`: one unbroken rest inside each whole week."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.calendar import Calendar
from shiftwright.problem.selectors import ALL
from shiftwright.problem.types import Rule
from shiftwright.problem.words import day_words, number
from shiftwright.rules.base import Breach, RuleFields, breaches, clock_faults
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class WeeklyRest(Rule):
    kind = "weekly_rest"

    hours: float

    @property
    def minutes(self) -> float:
        return round(self.hours * 60, 6)

    def weeks(self, calendar: Calendar, first_known: int) -> list[range]:
        """The weeks of which every day is known."""
        return [
            week
            for week in calendar.periods("week")
            if week.start >= first_known and week.stop <= calendar.days
        ]

    @property
    def only_forbids_work(self) -> bool:
        return True

    def words(self) -> str:
        return f"an unbroken rest of {self.hours:g} h each week"


class Fields(RuleFields):
    makes = WeeklyRest

    hours = fields.number(0, 168, required=True)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        return clock_faults("rule", "weekly_rest", ALL)


@breaches.register
def _(rule: WeeklyRest, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        calendar, near = line.calendar, line.near(line.known, 7)
        for week in (week for week in rule.weeks(calendar, line.first) if week.start in near):
            free_since, longest = calendar.midnight(week.start), 0
            for duty in (duty for day in range(week.start - 1, week.stop) for duty in line.on(day)):
                longest, free_since = max(longest, duty.start - free_since), max(free_since, duty.end)
            longest = max(longest, calendar.midnight(week.stop) - free_since)
            if longest < rule.minutes:
                rest = f"{number(longest / 60)} h in the week of {day_words(calendar, week.start)}"
                yield Breach(
                    1, f"{line.person.label}'s longest rest is {rest}", line.person.id, max(week.start, 0)
                )
