"""`total`: bounds on shifts, hours, days or weekends in each period or rolling window."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.calendar import Calendar
from shiftwright.problem.selectors import ALL
from shiftwright.problem.words import counted, period_words
from shiftwright.rules.base import Breach, breaches, clock_faults, limits_words
from shiftwright.rules.line import Line
from shiftwright.rules.measure import MINUTES_PER, Measure, MeasureFields, booked, over_horizon

TOLERANCE = 1e-6  # hours are sums of sixtieths
WEEK = 7  # a duty is booked no further from its day than this: a weekend goes to its first day


@dataclass(frozen=True, eq=False, kw_only=True)
class Total(Measure):
    kind = "total"

    per: str = "horizon"
    window_days: int | None = None
    min: float | None = None
    max: float | None = None
    split_at_midnight: bool = False
    pay_factor: float | None = None  # makes `max` the start of overtime; `min` stays hard

    def hard_part(self) -> "Total | None":
        if self.pay_factor is None:
            return self if self.cost is None else None
        return replace(self, max=None, pay_factor=None) if self.min else None

    @property
    def reads_breaks(self) -> bool:
        return self.split_at_midnight

    @property
    def whole_horizon(self) -> bool:
        return self.per == "horizon" and not self.window_days

    def periods(self, calendar: Calendar, first_known: int, ring: int = 1) -> list[tuple[range, bool]]:
        """Each period, and whether `min` applies to it. `ring` is how many lines are worked in turn."""
        if not self.window_days:
            return [
                (days, days.start >= 0 and days.stop <= calendar.days) for days in calendar.periods(self.per)
            ]
        if self.window_days > calendar.days * ring - first_known:
            return [(range(first_known, calendar.days * ring), False)]
        return [(days, days.start >= 0) for days in calendar.windows(self.window_days, first_known)]

    @property
    def only_forbids_work(self) -> bool:
        return not self.min

    def words(self) -> str:
        if self.max == 0:
            return f"no {self.of}{self.scope_words}"
        period = "in all" if self.whole_horizon else f"a {self.per}"
        period = f"in any {self.window_days} days" if self.window_days else period
        return f"{limits_words(self.min, self.max, self.of)}{self.scope_words} {period}"


class Fields(MeasureFields):
    makes = Total

    per = fields.choice("day", "week", "month", "horizon")
    window_days = fields.whole(1, 3660)
    min = fields.number()
    max = fields.number()
    split_at_midnight = fields.flag()
    pay_factor = fields.number(1, 100)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        yield from fields.bounds_faults(data)
        if "min" not in given and "max" not in given:
            yield "max", "give a min, a max or both"
        if "per" in given and "window_days" in given:
            yield "window_days", "give per or window_days, not both"
        for key in ("split_at_midnight", "pay_factor"):
            if data.get(key) and data.get("of", "hours") not in MINUTES_PER:
                yield key, f"{key} applies only to hours and minutes; remove it or change of"
        if data.get("split_at_midnight"):
            yield from clock_faults("split_at_midnight", "split_at_midnight", data.get("shifts", ALL))
        if "pay_factor" in given and given.get("cost") is not None:
            yield "pay_factor", "give cost or pay_factor, not both"
        if "pay_factor" in given and "max" not in given:
            yield "pay_factor", "pay_factor pays the hours above max; add a max"


@breaches.register
def _(rule: Total, lines: Sequence[Line]) -> Iterator[Breach]:
    for line in lines:
        for days, with_history, planned in _sums(rule, line):
            if rule.max is not None and (excess := with_history - rule.max) > TOLERANCE:
                breach = _breach(rule, line, days, with_history, excess)
                if rule.pay_factor is not None:
                    hours = excess * MINUTES_PER[rule.of] / 60
                    breach = breach._replace(overtime=hours * line.person.hourly_rate * (rule.pay_factor - 1))
                yield breach
            if rule.min is not None and planned is not None and rule.min - planned > TOLERANCE:
                yield _breach(rule, line, days, planned, rule.min - planned)


def _sums(rule: Total, line: Line) -> Iterator[tuple[range, float, float | None]]:
    """For each period: what counts toward `max`, and what counts toward `min` if that applies."""
    calendar, split = line.calendar, rule.split_at_midnight
    if rule.whole_horizon:
        total = over_horizon(rule, line, split=split)
        yield line.horizon, total, total
        return
    periods = rule.periods(calendar, line.first, len(line.ring))
    if calendar.wraps:
        reach = range(periods[-1][0].stop if rule.window_days else calendar.days)
        around = booked(rule, line, range(-1 if split else 0, reach.stop), split=split)
        known = planned = {day: amount for day, amount in around.items() if day in reach}
    else:
        near = line.near(line.horizon, WEEK)
        periods = [
            (days, whole) for days, whole in periods if days.start < near.stop and near.start < days.stop
        ]
        margin = 2 * WEEK + max((len(days) for days, _ in periods), default=0)
        known = booked(rule, line, line.near(line.known, margin), split=split)
        planned = booked(rule, line, line.near(line.horizon, margin), split=split) if line.first else known
    for days, whole in periods:
        yield (
            days,
            sum(known.get(day, 0) for day in days),
            sum(planned.get(day, 0) for day in days) if whole else None,
        )


def _breach(rule: Total, line: Line, days: range, total: float, amount: float) -> Breach:
    last = days[-1] if rule.window_days else min(days[-1], line.calendar.days - 1)
    period = period_words(line.calendar, max(days.start, line.first), last)
    words = f"{line.person.label} has {counted(total, rule.of)}{rule.scope_words} {period}"
    return Breach(amount, words, line.person.id, max(days.start, 0))
