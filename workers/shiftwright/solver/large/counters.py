"""Rules about sums: a `total` or `compare` is one counter per period, in whole shifts, days or minutes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from shiftwright.problem.calendar import Calendar
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.shifts import Span, overlap
from shiftwright.problem.types import Employee, Roster, Rule
from shiftwright.rules.compare import Compare
from shiftwright.rules.fair import Fair
from shiftwright.rules.measure import MINUTES_PER, Measure
from shiftwright.rules.total import Total
from shiftwright.solver.large.costs import or_barred
from shiftwright.solver.large.menu import Work
from shiftwright.solver.large.tables import Array
from shiftwright.solver.large.trackers import Past, WeekendTracker, day_length

LONGEST_WINDOW = 100  # days; each day of a rolling window is one more counter that is open at a time
SLACK = 1e-6


@dataclass(frozen=True)
class Amount:
    """What one day's work adds to a counter."""

    of: str
    shifts: Selection = ALL
    less: Selection | None = None
    within: Span | None = None  # only the minutes in this time count
    weekend: WeekendTracker | None = None  # counts when this tracker says so

    def __call__(self, work: Work) -> int:
        chosen = [duty for duty in work if duty.shift.id in self.shifts]
        if self.of == "shifts":
            return len(chosen) - sum(duty.shift.id in self.less for duty in work if self.less)
        if self.of not in MINUTES_PER:
            return int(bool(chosen))
        if self.within:
            return sum(overlap(self.within, paid) for duty in chosen for paid in duty.stretches(paid=True))
        return sum(duty.minutes for duty in chosen)


@dataclass(frozen=True, eq=False)
class Tally:
    """The sum that a counter keeps."""

    amounts: Mapping[int, Amount]  # by day; history too
    booked: frozenset[int] = frozenset()  # the days whose paid leave counts

    @cached_property
    def days(self) -> range:
        inside = [day for day in self.amounts if day >= 0]
        return range(min(inside, default=0), max(inside, default=-1) + 1)

    @cached_property
    def weekend(self) -> WeekendTracker | None:
        return next((amount.weekend for amount in self.amounts.values()), None)

    def so_far(self, past: Past) -> int:
        worked = [(day, self.amounts[day](work)) for day, work in past.work.items() if day in self.amounts]
        if self.weekend is None:
            return sum(amount for _, amount in worked)
        calendar = self.weekend.calendar
        return len({calendar.weekends(range(day, day + 1))[0] for day, amount in worked if amount})


@dataclass(frozen=True, eq=False)
class Counter:
    tally: Tally
    low: float = -math.inf
    high: float = math.inf
    under: float = 0  # the cost of each unit below `low`; infinite for a hard rule
    over: float = 0
    fair: Fair | None = None  # the rule that it serves, whose search sets its limits
    given: float = 0  # for such a counter, what paid leave adds


class Counters:
    def __init__(self, problem: Roster) -> None:
        self.problem, self.calendar = problem, problem.calendar
        self._periods, self._tally = cache(self._periods_of), cache(self._tally_of)
        self._weekends, self._compared = cache(self._weekend_starts), cache(self._compare)
        self._any_shift = Tally(dict.fromkeys(range(self.calendar.days), Amount("shifts")))

    def of(self, rule: Rule, person: Employee, past: Past) -> list[Counter] | None:
        """Nothing, for a rule that no counter can keep."""
        if isinstance(rule, Compare):
            return [Counter(self._compared(rule), high=0, over=or_barred(rule.cost))]
        if isinstance(rule, Fair):
            tally = self._tally(rule, None)
            return [Counter(tally, fair=rule, given=self._credit(tally, person))]
        if isinstance(rule, Total) and _countable(rule, self.calendar):
            return [part for whole in self._totals(rule, person, past) for part in _consistent(whole)]
        return None

    def hired(self) -> Counter:
        """An optional person with no shift is left out, so a line of theirs has at least one."""
        return Counter(self._any_shift, low=1, under=math.inf)

    def _compare(self, rule: Compare) -> Tally:
        return Tally(dict.fromkeys(range(self.calendar.days), Amount("shifts", rule.shifts, rule.at_most)))

    def _credit(self, tally: Tally, person: Employee) -> float:
        credits = self.problem.credits(person.id) if tally.booked else {}
        return 60 * sum(hours for day, hours in credits.items() if day in tally.booked)

    def _totals(self, rule: Total, person: Employee, past: Past) -> Iterator[Counter]:
        unit = MINUTES_PER.get(rule.of, 1)
        under = over = or_barred(rule.cost) / unit
        if rule.pay_factor is not None:
            over = person.hourly_rate * (rule.pay_factor - 1) / 60
        on_leave = rule.takes_credit and bool(self.problem.credits(person.id))
        for tally, whole in self._periods(rule, past.first):
            counter, credit = Counter(tally), self._credit(tally, person) if on_leave else 0
            if rule.min is not None and whole:
                low = rule.min * unit - credit
                counter = replace(
                    counter, low=math.ceil(low - SLACK) if under == math.inf else low, under=under
                )
            if rule.max is not None:
                high = rule.max * unit - credit - tally.so_far(past)
                counter = replace(
                    counter, high=math.floor(high + SLACK) if over == math.inf else high, over=over
                )
            yield counter

    def _periods_of(self, rule: Total, first_known: int) -> list[tuple[Tally, bool]]:
        if rule.whole_horizon:
            return [(self._tally(rule, None), True)]
        return [(self._tally(rule, days), whole) for days, whole in rule.periods(self.calendar, first_known)]

    def _tally_of(self, rule: Measure, period: range | None) -> Tally:
        """`period` is None for the horizon alone, which history never counts toward."""
        calendar, horizon = self.calendar, range(self.calendar.days)
        days = set(period or horizon)
        if calendar.wraps:
            rolling = isinstance(rule, Total) and rule.window_days
            days = {day % calendar.days for day in days if rolling or day in horizon}
        if rule.of == "weekends":
            amounts = self._weekend_amounts(rule, days, whole_horizon=period is None)
        else:
            days = {day for day in days if calendar.matches(rule.days, day)}
            split = isinstance(rule, Total) and rule.split_at_midnight
            amounts = self._split(rule, days) if split else dict.fromkeys(days, Amount(rule.of, rule.shifts))
        kept = {day: amounts[day] for day in sorted(amounts) if day in horizon or (day < 0 and period)}
        return Tally(kept, frozenset(days) if rule.takes_credit else frozenset())

    def _split(self, rule: Measure, days: set[int]) -> dict[int, Amount]:
        """Work counts up to midnight if its own day does, and after midnight if the next day does."""
        calendar, amounts = self.calendar, {}

        def wrapped(day: int) -> int:
            return day % calendar.days if calendar.wraps else day

        for day in days | {wrapped(day - 1) for day in days}:
            midnight, tomorrow = day_length(calendar, day), wrapped(day + 1)
            end = midnight + day_length(calendar, tomorrow) if tomorrow in days else midnight
            amounts[day] = Amount(rule.of, rule.shifts, within=(0 if day in days else midnight, end))
        return amounts

    def _weekend_starts(self) -> dict[int, list[int]]:
        """The days of each weekend, under the day that it is booked to."""
        calendar, found = self.calendar, defaultdict(list)
        for weekend in calendar.weekends(range(-LONGEST_WINDOW, calendar.days)):
            if not calendar.joins_weekends:
                found[weekend[0]] = list(weekend)
            elif weekend[0] >= 0:
                found[weekend[0]] = [day % calendar.days for day in weekend]
        return found

    def _weekend_amounts(self, rule: Measure, days: set[int], *, whole_horizon: bool) -> dict[int, Amount]:
        calendar, weekends = self.calendar, self._weekends()
        tracker = WeekendTracker(calendar, 0, rule.shifts, rule.days, with_history=not whole_horizon)
        worked = [day for first in (weekends if whole_horizon else days) for day in weekends.get(first, ())]
        amount = Amount(rule.of, rule.shifts, weekend=tracker)
        return {day: amount for day in worked if calendar.matches(rule.days, day)}


def _countable(rule: Total, calendar: Calendar) -> bool:
    if not rule.window_days:
        return True
    # A window that runs past the end of such a horizon meets weekends that are not the horizon's own.
    shifting = rule.of == "weekends" and calendar.wraps and not calendar.joins_weekends
    return rule.window_days <= LONGEST_WINDOW and not shifting


def _consistent(counter: Counter) -> list[Counter]:
    """History can push a maximum below the minimum; each is then kept on its own."""
    if counter.low <= counter.high:
        return [counter]
    return [replace(counter, low=-math.inf, under=0), replace(counter, high=math.inf, over=0)]


def penalty(counter: Counter, sums: Array) -> Array:
    cost = np.zeros(len(sums))
    for outside, rate in ((counter.low - sums, counter.under), (sums - counter.high, counter.over)):
        cost[outside > 0] += outside[outside > 0] * rate
    return cost
