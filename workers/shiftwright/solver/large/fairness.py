"""`fair`: everybody's total is drawn into one band, and the band follows those who cannot come to it."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from shiftwright.rules.measure import MINUTES_PER
from shiftwright.rules.total import TOLERANCE
from shiftwright.solver.large.arrays import HARD, NO_LIMIT, Lines
from shiftwright.solver.large.costs import or_barred
from shiftwright.solver.large.counters import Counter
from shiftwright.solver.large.model import Model
from shiftwright.solver.large.person import Person
from shiftwright.solver.large.tables import Array

GROWTH = 1.15  # of the pull on somebody, for each round that they stay outside
STRONGEST = 1e7


@dataclass
class Band:
    """A share is a total in the rule's unit, for full time."""

    spread: float
    cost: float  # per share above the spread; infinite for a hard rule
    counters: Array  # one for each person whom the rule concerns
    given: Array
    per_share: Array  # how much of the counter makes one share
    outermost: tuple[float, float]  # somebody has at least the one share, and somebody at most the other
    pull: Array  # the cost of one day's worth outside the band

    def shares(self, lines: Lines) -> tuple[Array, Array]:
        """Everybody's, and whether they are hired."""
        counters = lines.counters[self.counters]
        return (counters["used"] + self.given) / self.per_share, ~lines.out[counters["person"]]

    def excess(self, lines: Lines) -> float:
        shares, hired = self.shares(lines)
        excess = float(np.ptp(shares[hired])) - self.spread if hired.any() else 0
        return excess if excess > TOLERANCE else 0

    def steer(self, lines: Lines, strength: float) -> None:
        """Lays the band where it is least trouble, and pulls harder on those whom it leaves outside."""
        shares, hired = self.shares(lines)
        if not hired.any():
            return
        grain = lines.counters["grain"][self.counters]
        self.pull = np.maximum(self.pull, strength)
        weights = np.minimum(self.pull / grain * self.per_share, self.cost * 0.99)
        low, high = _lay(shares[hired], weights[hired], self.spread, self.cost)
        outside = hired & ((shares < low - TOLERANCE) | (shares > high + TOLERANCE))
        self.pull = np.minimum(self.pull * np.where(outside, GROWTH, GROWTH**-0.05), STRONGEST)
        self._limit(lines, low, high, weights / self.per_share)

    def release(self, lines: Lines) -> None:
        """Leaves only what a hard rule implies for each person alone, so that bounds stay true."""
        self.pull[:] = 0
        rate = HARD if self.cost == math.inf and self.outermost[1] < math.inf else 0
        self._limit(
            lines,
            max(self.outermost[0] - self.spread, 0),
            min(self.outermost[1] + self.spread, NO_LIMIT),
            rate,
        )
        lines.counters["multiplier"][self.counters] *= rate > 0

    def _limit(self, lines: Lines, low: float, high: float, rate: Array | float) -> None:
        counters, own = lines.counters, self.counters
        counters["low"][own] = (low - TOLERANCE) * self.per_share - self.given
        counters["high"][own] = (high + TOLERANCE) * self.per_share - self.given
        counters["under"][own] = counters["over"][own] = rate
        counters["multiplier"][own] = np.clip(counters["multiplier"][own], -rate, rate)
        lines.watched[counters["person"][own], counters["slot"][own]] = True


def bands_of(model: Model) -> list[Band]:
    graph, members = model.graph, defaultdict(list)
    for place, person in enumerate(model.people):
        for number, counter in enumerate(person.counters, graph.people["first_counter"][place]):
            if (rule := counter.fair) and rule in model.fair:
                most = graph.use_range[graph.stage[place], model.counters["slot"][number], 1].sum()
                reach = (-math.inf, math.inf) if person.employee.optional else _reach(person, counter, most)
                per_share = person.employee.fte * MINUTES_PER.get(rule.of, 1)
                members[rule].append((number, counter.given, per_share, *reach))
    bands = []
    for rule, listed in members.items():
        numbers, given, units, lows, highs = map(np.array, zip(*listed, strict=True))
        outermost = ((lows + given) / units).max(), ((highs + given) / units).min()
        cost = or_barred(rule.cost) / model.scale.unit
        bands.append(Band(rule.max_spread, cost, numbers, given, units, outermost, np.zeros(len(listed))))
    return bands


def _reach(person: Person, counter: Counter, most: float) -> tuple[float, float]:
    """The least and the most that the person's own hard rules let a counter come to."""
    alike = [one for one in person.counters if one.tally.amounts == counter.tally.amounts]
    lows = [one.low for one in alike if one.under == math.inf]
    return max([0, *lows]), min([most, *(one.high for one in alike if one.over == math.inf)])


def _lay(shares: Array, weights: Array, spread: float, cost: float) -> tuple[float, float]:
    """The band for which the weighted distances to it, and the cost of its width, are least."""
    order = np.argsort(shares)
    shares, weights = shares[order], weights[order]
    below, above = np.cumsum(weights), np.cumsum(weights[::-1])
    if below[-1] > cost:
        low, high = shares[np.searchsorted(below, cost)], shares[::-1][np.searchsorted(above, cost)]
        if high - low >= spread:
            return low, high
    lows, moments = np.concatenate([shares, shares - spread]), np.cumsum(weights * shares)

    def distance_up_to(edges: Array) -> Array:
        count = np.searchsorted(shares, edges)
        return np.asarray(np.where(count > 0, edges * below[count - 1] - moments[count - 1], 0))

    beyond = distance_up_to(lows + spread) + moments[-1] - (lows + spread) * below[-1]
    low = lows[np.argmin(distance_up_to(lows) + beyond)]
    return low, low + spread
