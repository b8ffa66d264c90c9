"""`sequence`: a pattern that must not happen on consecutive days."""

from collections import abc
from dataclasses import dataclass
from typing import Any, NamedTuple

from marshmallow import ValidationError

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL, EVERY_DAY, Days, Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import day_words, listed, on
from shiftwright.rules.base import Breach, RuleFields, breaches
from shiftwright.rules.line import Line


class Step(NamedTuple):
    """A day on which one of `shifts` is worked or, without `work`, none of them."""

    work: bool
    shifts: Selection = ALL

    def words(self) -> str:
        return listed(self.shifts.words, "or") or ("work" if self.work else "off")


@dataclass(frozen=True, eq=False, kw_only=True)
class Sequence(Rule):
    kind = "sequence"
    follows_on = True

    pattern: tuple[Step, ...]
    days: Days = EVERY_DAY

    @property
    def pattern_words(self) -> str:
        return ", then ".join(step.words() for step in self.pattern)

    @property
    def only_forbids_work(self) -> bool:
        return all(step.work for step in self.pattern)

    def words(self) -> str:
        return f"never {self.pattern_words}{'' if self.days.is_all else ', starting' + on(self.days)}"


def _read_step(value: Any) -> Step:
    if value in ("work", "off"):
        return Step(value == "work")
    if not isinstance(value, list):
        raise ValidationError(f'must be "work", "off" or a list of shifts, as in [{fields.shown(value)}]')
    return Step(True, fields.read_shifts(value))


def _read_pattern(value: Any) -> tuple[Step, ...]:
    if value == []:
        raise ValidationError('is empty; give one entry a day, as in [["N"], "off"]')
    return fields.read_list(value, _read_step, most=31)


class Fields(RuleFields):
    makes = Sequence

    pattern = fields.Value(_read_pattern, {"type": "array", "items": {}}, required=True)
    days = fields.days()


@breaches.register
def _(rule: Sequence, lines: abc.Sequence[Line]) -> abc.Iterator[Breach]:
    opening, length = rule.pattern[0], len(rule.pattern)
    for line in lines:
        calendar = line.calendar
        starts = (
            line.horizon if calendar.wraps else range(max(line.first, 1 - length), calendar.days - length + 1)
        )
        starts = line.near(starts, length)
        likely = (
            sorted({duty.day for duty in line.duties(starts, opening.shifts)}) if opening.work else starts
        )
        for first in likely:
            steps = enumerate(rule.pattern, first)
            if all(line.works(day, step.shifts) == step.work for day, step in steps) and calendar.matches(
                rule.days, first
            ):
                words = f"{line.person.label} has {rule.pattern_words} from {day_words(calendar, first)}"
                yield Breach(1, words, line.person.id, max(first, 0))
