"""`apart`: people who never work at the same time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL
from shiftwright.problem.shifts import overlap
from shiftwright.problem.types import Rule
from shiftwright.problem.words import duty_words
from shiftwright.rules.base import Breach, RuleFields, breaches, clock_faults
from shiftwright.rules.line import Line


@dataclass(frozen=True, eq=False, kw_only=True)
class Apart(Rule):
    kind = "apart"
    joint = True

    @property
    def only_forbids_work(self) -> bool:
        return True

    def words(self) -> str:
        return "never two at work at the same time"


class Fields(RuleFields):
    makes = Apart

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        return clock_faults("rule", "apart", ALL)


@breaches.register
def _(rule: Apart, lines: Sequence[Line]) -> Iterator[Breach]:
    for (i, one), (j, other) in permutations(enumerate(lines), 2):
        for mine in one.duties(one.near(one.horizon, 1)):
            # Each pair is met once: from its earlier day or, within a day, from the first person.
            for theirs in [*(other.on(mine.day) if i < j else ()), *other.on(mine.day + 1)]:
                if overlap(mine.span, theirs.span):
                    words = (
                        f"{one.person.label}'s {duty_words(one.calendar, mine)} overlaps "
                        f"{other.person.label}'s {duty_words(one.calendar, theirs)}"
                    )
                    yield Breach(1, words, one.person.id, mine.day)
