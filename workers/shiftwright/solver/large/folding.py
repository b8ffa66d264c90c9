"""Counters with few values, moved into the automaton. It grows, but its cheapest path keeps them exactly."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shiftwright.problem.calendar import Calendar
from shiftwright.solver.large.counters import Amount, Counter
from shiftwright.solver.large.menu import Work
from shiftwright.solver.large.trackers import Past, Step, Tracker


class _Today(NamedTuple):
    low: float
    high: float
    under: float
    over: float
    counts: bool
    closes: bool


@dataclass(frozen=True)
class SumTracker(Tracker):
    """State: the open counter's sum, as far as it still matters, and the state of its weekend tracker."""

    amount: Amount
    days: tuple[_Today | None, ...]

    def start(self, past: Past) -> Hashable:
        return 0, self.amount.weekend and self.amount.weekend.start(past)

    def context(self, day: int) -> Hashable:
        return self.days[day], self.amount.weekend and self.amount.weekend.context(day)

    def reads(self, work: Work) -> Hashable:
        return self.amount(work)

    def step(
        self, state: tuple[float, int], context: tuple[_Today | None, tuple[bool, bool]], seen: int
    ) -> Step:
        (total, weekend), (today, in_weekend) = state, context
        memory: Hashable = None
        if self.amount.weekend:
            memory, _, seen = self.amount.weekend.step(weekend, in_weekend, bool(seen))
        if today is None:
            return Step((0, memory))
        total += seen * today.counts
        cost = (total - today.high) * today.over if total > today.high else 0
        if today.closes:
            return Step((0, memory), cost + ((today.low - total) * today.under if total < today.low else 0))
        return Step((min(total, today.low if today.high == math.inf else today.high), memory), cost)


class Fold(NamedTuple):
    """Counters of one sum that are never open together."""

    counters: list[Counter]
    amount: Amount

    def values(self, step: int) -> float:
        """About how many sums a day can see, if each is a multiple of `step`."""
        limit = max(one.low if one.high == math.inf else one.high for one in self.counters)
        return 1 + limit / step * (1 if limit <= 2 * step else 0.5)

    def tracker(self, calendar: Calendar) -> SumTracker:
        days: list[_Today | None] = [None] * calendar.days
        for one in self.counters:
            for day in one.tally.days:
                closes = day == one.tally.days[-1]
                days[day] = _Today(one.low, one.high, one.under, one.over, day in one.tally.amounts, closes)
        return SumTracker(calendar, 1, self.amount, tuple(days))


def folds_of(counters: Sequence[Counter]) -> list[Fold]:
    """Those worth folding, in that order: multipliers do worst on weekends and on sums with a minimum."""
    found: dict[Amount, list[Fold]] = defaultdict(list)
    for counter in sorted(counters, key=lambda one: one.tally.days.start):
        amounts = set(counter.tally.amounts.values())
        if counter.fair or len(amounts) != 1 or counter.high < 0 or (amount := amounts.pop()).less:
            continue
        free = (one for one in found[amount] if one.counters[-1].tally.days.stop <= counter.tally.days.start)
        if fold := next(free, None):
            fold.counters.append(counter)
        else:
            found[amount].append(Fold([counter], amount))
    folds = [fold for alike in found.values() for fold in alike]
    weekends = [fold for fold in folds if fold.amount.weekend]
    return weekends + [
        fold for fold in folds if not fold.amount.weekend and any(one.under for one in fold.counters)
    ]
