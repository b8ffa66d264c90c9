"""`fair`: everybody's total is drawn into one band, and the band follows those who cannot come to it."""

from dataclasses import dataclass

import numpy as np

from shiftwright.rules.fair import Fair
from shiftwright.rules.measure import MINUTES_PER
from shiftwright.rules.total import TOLERANCE
from shiftwright.solver.large.arrays import Lines
from shiftwright.solver.large.costs import or_barred
from shiftwright.solver.large.model import Model
from shiftwright.solver.large.tables import Array

GROWTH = 1.3  # of the pull on somebody, for each round that they stay outside
STRONGEST = 1e7


@dataclass
class Band:
    """A share is a total in the rule's unit, for full time."""

    spread: float
    cost: float  # per share above the spread; infinite for a hard rule
    counters: Array  # one for each person whom the rule concerns
    given: Array
    per_share: Array  # how much of the counter makes one share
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
        counters, grain = lines.counters, lines.counters["grain"][self.counters]
        self.pull = np.maximum(self.pull, strength)
        weights = np.minimum(self.pull / grain * self.per_share, self.cost * 0.99)
        low, high = _lay(shares[hired], weights[hired], self.spread, self.cost)
        outside = hired & ((shares < low - TOLERANCE) | (shares > high + TOLERANCE))
        self.pull = np.minimum(self.pull * np.where(outside, GROWTH, GROWTH**-0.05), STRONGEST)
        rate = weights / self.per_share
        counters["low"][self.counters] = (low - TOLERANCE / 4) * self.per_share - self.given
        counters["high"][self.counters] = (high + TOLERANCE / 4) * self.per_share - self.given
        counters["under"][self.counters] = counters["over"][self.counters] = rate
        counters["multiplier"][self.counters] = np.clip(counters["multiplier"][self.counters], -rate, rate)
        lines.watched[counters["person"][self.counters], counters["slot"][self.counters]] = True


def bands_of(model: Model) -> list[Band]:
    members: dict[Fair, list[tuple[int, float, float]]] = {}
    for person, first in zip(model.people, model.graph.people["first_counter"], strict=True):
        for number, counter in enumerate(person.counters, first):
            if (rule := counter.fair) and rule in model.fair:
                per_share = person.employee.fte * MINUTES_PER.get(rule.of, 1)
                members.setdefault(rule, []).append((number, counter.given, per_share))
    bands = []
    for rule, listed in members.items():
        numbers, given, per_share = map(np.array, zip(*listed, strict=True))
        cost = or_barred(rule.cost) / model.scale.unit
        bands.append(Band(rule.max_spread, cost, numbers, given, per_share, np.zeros(len(listed))))
    return bands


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
