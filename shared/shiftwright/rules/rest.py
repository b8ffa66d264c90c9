"""`rest`: the time from one shift's end to the start of any later one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import duty_words, listed, number
from shiftwright.rules.base import Breach, RuleFields, breaches, clock_faults
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class Rest(Rule):
    kind = "rest"
    follows_on = True

    hours: float
    after: Selection = ALL
    before: Selection = ALL
    same_day: bool = True

    @property
    def minutes(self) -> float:
        return round(self.hours * 60, 6)

    @property
    def reach(self) -> int:
        """How many days later a shift can still start too soon."""
        return int(self.hours // 24) + 3

    @property
    def only_forbids_work(self) -> bool:
        return True

    def words(self) -> str:
        after = "" if self.after.is_all else f" after {listed(self.after.words, 'or')}"
        before = "" if self.before.is_all else f" before {listed(self.before.words, 'or')}"
        return f"{self.hours:g} h of rest{after + before or ' between shifts'}"


class Fields(RuleFields):
    makes = Rest

    hours = fields.number(0, 24 * 31, required=True)
    after = fields.shifts()
    before = fields.shifts()
    same_day = fields.flag()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        return clock_faults("rule", "rest", data.get("after", ALL), data.get("before", ALL))


@breaches.register
def _(rule: Rest, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        for earlier in line.duties(line.near(line.known, rule.reach), rule.after):
            first = max(earlier.day if rule.same_day else earlier.day + 1, 0)
            for later in (duty for day in range(first, earlier.day + rule.reach) for duty in line.on(day)):
                gap = later.start - earlier.end
                if later.start > earlier.start and gap < rule.minutes and later.shift.id in rule.before:
                    pair = f"{duty_words(line.calendar, earlier)} and {duty_words(line.calendar, later)}"
                    words = f"{line.person.label} has {number(max(gap, 0) / 60)} h between {pair}"
                    yield Breach(1, words, line.person.id, max(earlier.day, 0))
