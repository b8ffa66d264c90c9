"""`run`: how many days in a row a person works, or is off."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import counted, listed, on, period_words
from shiftwright.rules.base import Breach, RuleFields, breaches, limits_words
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class Run(Rule):
    kind = "run"
    follows_on = True

    of: str
    shifts: Selection = ALL
    min: int | None = None
    max: int | None = None

    @property
    def state_words(self) -> str:
        if self.of == "work":
            return on(self.shifts) or " at work"
        return " off" if self.shifts.is_all else f" without {listed(self.shifts.words, 'or')}"

    @property
    def only_forbids_work(self) -> bool:
        return self.of == "work" and not self.min

    def words(self) -> str:
        return f"{limits_words(self.min, self.max, 'days')} in a row{self.state_words}"


class Fields(RuleFields):
    makes = Run

    of = fields.choice("work", "off", required=True)
    shifts = fields.shifts()
    min = fields.whole(0, 3660)
    max = fields.whole(0, 3660)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        yield from fields.bounds_faults(data)
        if "min" not in given and "max" not in given:
            yield "max", "give a min, a max or both"


@breaches.register
def _(rule: Run, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        yield from _of_line(rule, line)


def _of_line(rule: Run, line: Line) -> Iterator[Breach]:
    calendar, person = line.calendar, line.person
    known = line.known
    worked = {duty.day for duty in line.duties(known, rule.shifts)}

    def counts(day: int) -> bool:
        if day in known:
            return (day in worked) == (rule.of == "work")
        return calendar.wraps and line.works(day, rule.shifts) == (rule.of == "work")

    if calendar.wraps and all(map(counts, range(calendar.days * len(line.ring)))):
        if rule.max is not None:
            yield Breach(
                calendar.days, f"{person.label} has every day{rule.state_words}, without end", person.id, 0
            )
        return
    near = line.near(known, 1)
    earliest = near.start
    while earliest > known.start and counts(earliest):  # back to where a run that is under way began
        earliest -= 1
    for first in range(earliest, near.stop):
        if not counts(first) or counts(first - 1):
            continue
        last = first
        while counts(last + 1):
            last += 1
        length = last - first + 1
        at_edge = not calendar.wraps and (first == line.first or last == calendar.days - 1)
        excess = length - rule.max if rule.max is not None and last >= 0 else 0
        lack = rule.min - length if rule.min is not None and last >= -1 and not at_edge else 0
        if (outside := max(excess, lack)) > 0:
            run = (
                f"{counted(length, 'days')} in a row{rule.state_words} {period_words(calendar, first, last)}"
            )
            yield Breach(outside, f"{person.label} has {run}", person.id, max(first, 0))
