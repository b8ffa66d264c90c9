"""What every rule's module builds on."""

from collections.abc import Iterator, Sequence
from functools import singledispatch
from typing import ClassVar, NamedTuple

from shiftwright.problem import fields
from shiftwright.problem.names import NAMES
from shiftwright.problem.selectors import Selection
from shiftwright.problem.types import Rule
from shiftwright.problem.words import counted, number
from shiftwright.rules.line import Line


class RuleFields(fields.Part):
    makes: ClassVar[type[Rule]]

    rule = fields.text(required=True)
    name = fields.text()
    who = fields.who()
    cost = fields.number(allow_none=True)


class Breach(NamedTuple):
    amount: float  # in the unit that the rule's cost is per
    words: str
    employee: str | None = None
    day: int | None = None
    overtime: float | None = None  # what it adds to the wages, where it is paid and not penalised


@singledispatch
def breaches(rule: Rule, lines: Sequence[Line]) -> Iterator[Breach]:
    """Each way in which the lines of the people whom the rule concerns break it."""
    raise NotImplementedError(rule.kind)


def clock_faults(key: str, what: str, *selections: Selection) -> fields.Findings:
    if message := NAMES.get().clock_fault(what, *selections):
        yield key, message


def limits_words(least: float | None, most: float | None, plural: str) -> str:
    if most is None:
        return f"at least {counted(least or 0, plural)}"
    lead = "at most" if least is None else "exactly" if least == most else f"{number(least)} to"
    return f"{lead} {counted(most, plural)}"
