"""Finding a roster by prices: first let people split themselves over several lines, then make each choose."""

import math
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from shiftwright.solver.large.arrays import Effort
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.scale import LARGE
from shiftwright.solver.large.tables import Array

Range = tuple[float, float]  # at the first round and at the last

# All in the model's unit, for a problem whose small costs are 1 and whose large ones are 100.
SETTLING_STEP = 0.5
STRENGTH: Range = 3.5, 7
LOYALTY: Range = 0.05, 1
BLEND: Range = 0.9, 2.3  # over the root of the number of rounds
STEP = 0.28
NOISE = 0.15
CLOSING = 0.9  # from here on, the blend rises to 1
WIDTH = 2
REPAIR_STRENGTH = 1e3
TRUE_COSTS = 1e7  # a strength at which each row's price is what one person more or less really costs


class Settling(NamedTuple):
    strength: Range
    blend: Range
    afresh: bool = False  # whether prices and multipliers have far to go


ROUGHLY = Settling(strength=(60, 20), blend=(0.6, 0.25), afresh=True)
FROM_NOTHING = Settling(strength=(100, 15), blend=(0.4, 0.12), afresh=True)
FROM_A_ROSTER = Settling(strength=(15, 2), blend=(0.2, 0.04))
NEARLY_SETTLED = Settling(strength=(3, 3), blend=(0.05, 0.05))


class Pace(NamedTuple):
    """So many rounds; fewer, if they would take longer than so many seconds."""

    rounds: int
    seconds: float = math.inf

    def progress(self) -> Iterator[float]:
        began = time.monotonic()
        for done in range(self.rounds):
            # The head start keeps a slow moment from making the result depend on the clock.
            by_clock = (time.monotonic() - began) / max(self.seconds, 1e-9) * 1.05 - 0.05
            if by_clock >= 1:
                return
            yield max(done / self.rounds, by_clock)


def _between(ends: Range, progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)


def _fineness(market: Market) -> float:
    """Strengths lie midway between the small costs and the large ones, as far as prices ever reach those."""
    small = market.model.scale.small
    reached = 3 * float(np.abs(market.prices).max(initial=0)) / LARGE
    return math.sqrt(small * min(max(reached, small), 1))


def settle(market: Market, pace: Pace, how: Settling, each_round: Callable[[], None] | None = None) -> Array:
    """Comes near the best mix of lines, as a linear program would. Gives the prices of that mix."""
    mean, count = market.prices.copy(), 0
    market.release()
    for progress in pace.progress():
        fineness = _fineness(market) ** (progress if how.afresh else 1)
        pull = Pull(
            _between(how.strength, progress) * fineness, loyalty=0, blend=_between(how.blend, progress)
        )
        market.round(Effort(WIDTH, tuning=int(how.afresh)), pull, SETTLING_STEP)
        if each_round:
            each_round()
        count += progress > 0.6
        mean += (market.prices - mean) / max(count, 1)
    return mean


def harden(market: Market, pace: Pace, heat: float = 1) -> None:
    """Holds people ever more to what they mostly do, until each has one line. `heat` varies the attempt."""
    small, fineness = market.model.scale.small, _fineness(market)
    for done, progress in enumerate(pace.progress()):
        strength = _between(STRENGTH, progress) * fineness * heat
        loyalty = _between((LOYALTY[0] * small / fineness, LOYALTY[1]), progress)
        blend = min(_between(BLEND, progress) / math.sqrt(pace.rounds), 1)
        blend = _between((blend, 1), max(progress - CLOSING, 0) / (1 - CLOSING))
        if progress > 0.15:
            market.steer(strength * loyalty)
        market.round(Effort(WIDTH), Pull(strength, loyalty, blend, NOISE * small), STEP)
        if progress > 0.6 and done % 2:
            market.score()
    descend(market, min(pace.rounds // 40 + 2, 30))


def descend(market: Market, rounds: int) -> None:
    """With whole lines: pulls harder until costs are the true ones, and on while hard rules are missed."""
    small, valid, prices = market.model.scale.small, False, market.prices.copy()
    first = STRENGTH[1] * _fineness(market)
    for strength in np.geomspace(first, 4 * first, rounds):
        market.steer(strength)
        market.round(Effort(), Pull(strength, noise=NOISE * small), 0.1)
        valid = market.score() < math.inf
    for strength in np.geomspace(4 * first, REPAIR_STRENGTH, 30):
        if valid:
            break
        market.steer(strength)
        market.round(Effort(), Pull(strength, noise=NOISE * strength / 2), 0.2)
        valid = market.score() < math.inf
    market.prices[:] = prices
    polish(market)


def polish(market: Market) -> None:
    """Each takes the line that is truly best beside the others', and breaks no hard rule for it."""
    market.steer(TRUE_COSTS)
    market.round(Effort(16), Pull(TRUE_COSTS))
    market.score()
