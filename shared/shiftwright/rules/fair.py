"""`fair`: totals that differ little from person to person, for their share of full time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shiftwright.problem import fields
from shiftwright.problem.words import counted, number
from shiftwright.rules.base import Breach, breaches
from shiftwright.rules.line import Line
from shiftwright.rules.measure import Measure, MeasureFields, over_horizon
from shiftwright.rules.total import TOLERANCE


@dataclass(frozen=True, eq=False, kw_only=True)
class Fair(Measure):
    kind = "fair"
    joint = True

    max_spread: float = 0

    def words(self) -> str:
        spread = f"to within {self.max_spread:g}" if self.max_spread else "evenly"
        return f"{self.of}{self.scope_words} shared {spread}"


class Fields(MeasureFields):
    makes = Fair

    max_spread = fields.number()


@breaches.register
def _(rule: Fair, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        if rule not in line.totals:
            line.totals[rule] = over_horizon(rule, line)
    shares = sorted((line.totals[rule] / line.person.fte, line.person.label) for line in lines)
    if shares and (excess := shares[-1][0] - shares[0][0] - rule.max_spread) > TOLERANCE:
        (least, spared), (most, burdened) = shares[0], shares[-1]
        scaled = ", at full time" if any(line.person.fte != 1 for line in lines) else ""
        yield Breach(
            excess,
            f"{burdened} has {counted(most, rule.of)}{rule.scope_words} and {spared} {number(least)}{scaled}",
        )
