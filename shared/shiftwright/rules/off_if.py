"""`off_if`: a week with certain shifts has certain days off."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import DAY_NAMES, day_words, duty_words, listed, on
from shiftwright.rules.base import Breach, RuleFields, breaches
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class OffIf(Rule):
    kind = "off_if"

    shifts: Selection = ALL
    off: frozenset[int]

    @property
    def only_forbids_work(self) -> bool:
        return True

    def words(self) -> str:
        return (
            f"{listed(DAY_NAMES[day] for day in sorted(self.off))} off in a week with work{on(self.shifts)}"
        )


class Fields(RuleFields):
    makes = OffIf

    shifts = fields.shifts()
    off = fields.weekdays(required=True)


@breaches.register
def _(rule: OffIf, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        calendar, near = line.calendar, line.near(line.horizon, 6)
        for week in calendar.periods("week"):
            days = range(max(week.start, near.start), min(week.stop, near.stop))
            cause = next(
                (duty for day in days for duty in line.on(day) if duty.shift.id in rule.shifts), None
            )
            for day in days:
                if cause and calendar.weekday(day) in rule.off and line.works(day):
                    words = (
                        f"works on {day_words(calendar, day)}, in the week of {duty_words(calendar, cause)}"
                    )
                    yield Breach(1, f"{line.person.label} {words}", line.person.id, day)
