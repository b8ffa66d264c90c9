"""Rules about how much: totals and comparisons."""

from collections import defaultdict
from collections.abc import Sequence

from shiftwright.problem.shifts import Duty
from shiftwright.rules.compare import Compare
from shiftwright.rules.measure import MINUTES_PER, Measure
from shiftwright.rules.total import Total
from shiftwright.solver.compact.grid import Grid, OpenLine, taken
from shiftwright.solver.compact.program import Linear, total
from shiftwright.solver.compact.rules import constrain


@constrain.register
def total_within(rule: Total, grid: Grid, lines: Sequence[OpenLine]) -> None:
    whole = rule.of not in MINUTES_PER
    for line in lines:
        tally = Tally(rule, line, split=rule.split_at_midnight, window=rule.window_days or 0)
        cost_above = rule.cost
        if rule.pay_factor is not None:
            cost_above = (rule.pay_factor - 1) * line.person.hourly_rate * MINUTES_PER[rule.of] / 60
        for days, has_min in rule.periods(line.calendar, line.first, len(line.ring)):
            if line.calendar.wraps and not rule.window_days:
                days = range(max(days.start, 0), min(days.stop, line.calendar.days))
            planned = tally.over_horizon() if rule.whole_horizon else tally.over(days, since=0)
            if rule.max is not None:
                reaches_back = line.first < 0 and not rule.whole_horizon
                known = tally.over(days, since=line.first) if reaches_back else planned
                line.at_most(known, rule.max, cost_above, whole=whole)
            if rule.min and has_min:
                line.at_most(-planned, -rule.min, rule.cost, whole=whole)


@constrain.register
def compare(rule: Compare, grid: Grid, lines: Sequence[OpenLine]) -> None:
    for line in lines:
        surplus = (
            taken(line.on(day, rule.shifts)) - taken(line.on(day, rule.at_most)) for day in line.horizon
        )
        line.at_most(total(surplus), 0, rule.cost)


class Tally:
    """What one person's line comes to, in the unit of a `total` or `fair` rule."""

    def __init__(self, rule: Measure, line: OpenLine, *, split: bool = False, window: int = 0) -> None:
        self.rule, self.line, self.split, self.calendar = rule, line, split, line.calendar
        self.rolls_on = bool(window) and self.calendar.wraps  # past the horizon's end
        self._booked: dict[tuple[int, int], Linear] = {}
        self._weekends: dict[int, tuple[int, ...]] = defaultdict(tuple)
        if rule.of == "weekends":
            reach = range(line.first, self.calendar.days + window)
            self._weekends |= {weekend[0]: weekend for weekend in self.calendar.weekends(reach)}

    def over_horizon(self) -> Linear:
        early = self.rule.of == "weekends" and not self.calendar.joins_weekends
        return self.over(range(-6 if early else 0, self.calendar.days), since=0)

    def over(self, days: range, since: int) -> Linear:
        """What is booked to `days`, by duties from the day `since` on."""
        for day in days:
            if (day, since) not in self._booked:
                self._booked[day, since] = self._on(day, since)
        return total(self._booked[day, since] for day in days)

    def _on(self, day: int, since: int) -> Linear:
        rule, line, calendar = self.rule, self.line, self.calendar
        if rule.of == "weekends":
            days = (one for one in self._weekends[day] if calendar.joins_weekends or self._counts(one, since))
            return line.grid.any_of(
                [line.works(one, rule.shifts) for one in days if calendar.matches(rule.days, one)]
            )
        if not calendar.matches(rule.days, day):
            return 0
        options = line.on(day, rule.shifts) if day >= since else []
        if rule.of == "days":
            return line.works(day, rule.shifts) if options else 0
        if rule.of == "shifts":
            return taken(options)
        if self.split and (day > since or calendar.wraps):
            options += line.on(day - 1, rule.shifts)
        owner, inside, _ = line.locate(day)
        credit = owner.credits.get(inside, 0) * 60 if rule.takes_credit else 0
        unit = MINUTES_PER[rule.of]
        return total(self._minutes(one.duty, day) / unit * one.taken for one in options) + credit / unit

    def _counts(self, day: int, since: int) -> bool:
        return since <= day and (self.rolls_on or day < self.calendar.days)

    def _minutes(self, duty: Duty, day: int) -> int:
        if not self.split:
            return duty.minutes
        opens, closes = self.calendar.midnight(day), self.calendar.midnight(day + 1)
        return sum(max(min(end, closes) - max(start, opens), 0) for start, end in duty.stretches(paid=True))
