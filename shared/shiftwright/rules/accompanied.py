"""`accompanied`: people who only work beside certain others."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import duty_words, listed
from shiftwright.rules.base import Breach, RuleFields, breaches
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class Accompanied(Rule):
    kind = "accompanied"
    joint = True

    by: Selection = ALL

    def concerns(self, employee: str) -> bool:
        return employee in self.who or employee in self.by

    def treatment_of(self, employee: str) -> tuple[bool, bool]:
        return employee in self.who, employee in self.by

    def words(self) -> str:
        return f"every shift beside {listed(self.by.words, 'or') or 'somebody else'}"


class Fields(RuleFields):
    makes = Accompanied

    by = fields.who()


@breaches.register
def _(rule: Accompanied, lines: Sequence[Line]) -> Iterator[Breach]:
    company = [line for line in lines if line.person.id in rule.by]
    for line in lines:
        for duty in line.duties(line.near(line.horizon)) if line.person.id in rule.who else ():
            others = (theirs for other in company if other is not line for theirs in other.on(duty.day))
            if not any(theirs.shift is duty.shift and theirs.span == duty.span for theirs in others):
                words = f"{line.person.label} works {duty_words(line.calendar, duty)} unaccompanied"
                yield Breach(1, words, line.person.id, duty.day)
