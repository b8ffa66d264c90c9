"""What each rule must remember from one day to the next.

A memory starts as None, which knows nothing and so forgives everything, and is soon the same as if it had
always been there. That is why a closed walk is judged exactly.
"""

from collections.abc import Callable
from functools import singledispatch
from typing import Any

from shiftwright.problem.calendar import Calendar
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Rule
from shiftwright.rules.measure import MINUTES_PER
from shiftwright.rules.rest import Rest
from shiftwright.rules.run import Run
from shiftwright.rules.sequence import Sequence
from shiftwright.rules.total import Total

# From a memory, a day and its duty (None: off) to the next memory and the units by which the rule is broken.
Recall = Callable[[Any, int, Duty | None], tuple[Any, float]]


@singledispatch
def recall_for(rule: Rule, calendar: Calendar) -> Recall | None:
    """None for a rule that cannot be judged day by day."""
    return None


@recall_for.register
def _(rule: Run, calendar: Calendar) -> Recall:
    least = rule.min or 0
    enough = least if rule.max is None else rule.max

    def recall(memory: tuple[int, bool] | None, day: int, duty: Duty | None) -> tuple[Any, float]:
        length, forgiven = memory or (0, True)
        if (duty is not None and duty.shift.id in rule.shifts) != (rule.of == "work"):
            return (0, False), 0 if forgiven or not length else max(least - length, 0)
        too_long = rule.max is not None and length == rule.max
        return (min(length + 1, enough), forgiven and length + 1 < least), too_long

    return recall


@recall_for.register
def _(rule: Sequence, calendar: Calendar) -> Recall:
    def recall(begun: frozenset[int] | None, day: int, duty: Duty | None) -> tuple[Any, float]:
        steps = {*(begun or ()), *([0] if calendar.matches(rule.days, day) else [])}
        matched = {
            done + 1
            for done in steps
            if (duty is not None and duty.shift.id in rule.pattern[done].shifts) == rule.pattern[done].work
        }
        return frozenset(matched - {len(rule.pattern)}), len(rule.pattern) in matched

    return recall


@recall_for.register
def _(rule: Rest, calendar: Calendar) -> Recall:
    def recall(resting: tuple[float, ...] | None, day: int, duty: Duty | None) -> tuple[Any, float]:
        """`resting` holds when each rest that is still running ends, in minutes from the day's midnight."""
        ends, too_soon = [calendar.midnight(day) + end for end in resting or ()], 0
        if duty and duty.shift.timed:
            too_soon = sum(duty.start < end for end in ends) if duty.shift.id in rule.before else 0
            ends += [duty.end + rule.minutes] if duty.shift.id in rule.after else []
        tomorrow = calendar.midnight(day + 1)
        return tuple(end - tomorrow for end in ends if end > tomorrow), too_soon

    return recall


@recall_for.register
def _(rule: Total, calendar: Calendar) -> Recall | None:
    if rule.window_days or rule.split_at_midnight or rule.pay_factor is not None or rule.of == "weekends":
        return None
    closes = {min(days.stop, calendar.days) - 1: has_min for days, has_min in rule.periods(calendar, 0)}
    unit = MINUTES_PER.get(rule.of)

    def recall(so_far: int | None, day: int, duty: Duty | None) -> tuple[Any, float]:
        so_far = so_far or 0
        if duty and duty.shift.id in rule.shifts and calendar.matches(rule.days, day):
            so_far += duty.minutes if unit else 1
        amount = so_far / (unit or 1)
        excess = 0 if rule.max is None else max(amount - rule.max, 0)
        if day not in closes:
            return so_far, excess if rule.cost is None else 0
        return None, excess + (max((rule.min or 0) - amount, 0) if closes[day] else 0)

    return recall
