"""`compare`: no more of one kind of shift than of another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import counted, on
from shiftwright.rules.base import Breach, RuleFields, breaches
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class Compare(Rule):
    kind = "compare"

    shifts: Selection = ALL
    at_most: Selection = ALL

    def words(self) -> str:
        return f"no more shifts{on(self.shifts)} than{on(self.at_most) or ' in all'}"


class Fields(RuleFields):
    makes = Compare

    shifts = fields.shifts()
    at_most = fields.shifts(required=True)


@breaches.register
def _(rule: Compare, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        these, those = (len(line.duties(line.horizon, shifts)) for shifts in (rule.shifts, rule.at_most))
        if these > those:
            both = f"{counted(these, 'shifts')}{on(rule.shifts)} and {those}{on(rule.at_most)}"
            yield Breach(these - those, f"{line.person.label} has {both}", line.person.id)
