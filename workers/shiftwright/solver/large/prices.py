"""Finding a roster by prices: first let people split themselves over several lines, then make each choose."""

import math
import time
from collections.abc import Callable, Iterator

import numpy as np

from shiftwright.solver.large.arrays import Turn
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.tables import Array

Range = tuple[float, float]  # at the first round and at the last

# All in the model's unit, for a problem whose small costs are 1 and whose large ones are 100.
SETTLING_BLEND: Range = 0.2, 0.05
SETTLING_STEP = 0.5
STRENGTH: Range = 5, 8
LOYALTY: Range = 0.06, 1
BLEND: Range = 0.1, 0.3
STEP = 0.25
NOISE = 0.15
TRUE_COSTS = 1e3  # a strength at which each row's price is what one person more or less really costs


def _between(ends: Range, progress: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** progress)


def paced(rounds: int, seconds: float = math.inf) -> Iterator[float]:
    """Progress from 0 to 1 in so many rounds; in fewer, if they would take longer than `seconds`."""
    began = time.monotonic()
    for done in range(rounds):
        spent = (time.monotonic() - began) / max(seconds, 1e-9)
        # Only the clock's own limit may make a result depend on the clock.
        progress = max(done / rounds, spent)
        if progress >= 1:
            return
        yield progress


def settle(
    market: Market, pace: Iterator[float], strength: Range, each_round: Callable[[], object] | None = None
) -> Array:
    """Comes near the best mix of lines, as a linear program would. Gives the prices of that mix."""
    mean, count = market.prices.copy(), 0
    for progress in pace:
        pull = Pull(_between(strength, progress), loyalty=0, blend=_between(SETTLING_BLEND, progress))
        market.round(market.whole(), pull, SETTLING_STEP)
        if each_round:
            each_round()
        count += progress > 0.7
        mean += (market.prices - mean) / max(count, 1)
    return mean


def harden(market: Market, pace: Iterator[float], turn: Turn, people: Array | None = None) -> float:
    """Holds people ever more to what they mostly do, until each has one line. Gives the best cost on the way."""
    small, least, rounds = market.model.scale.small, math.inf, 0
    for band in market.bands:
        band.pull[:] = 0
    for progress in pace:
        strength = _between(STRENGTH, progress) * math.sqrt(small)
        loyalty = _between((LOYALTY[0] * math.sqrt(small), LOYALTY[1]), progress)
        if progress > 0.15:
            market.steer(strength * loyalty)
        market.round(turn, Pull(strength, loyalty, _between(BLEND, progress), NOISE * small), STEP, people)
        rounds += 1
        if progress > 0.6 and rounds % 2:
            least = min(least, market.score())
    return min(least, descend(market, turn, max(rounds // 25, 2), people))


def descend(market: Market, turn: Turn, rounds: int, people: Array | None = None) -> float:
    """With whole lines: pulls harder until costs are the true ones, and on while hard rules are missed."""
    small, least = market.model.scale.small, math.inf
    first = STRENGTH[1] * math.sqrt(small)
    for strength in np.geomspace(first, 4 * first, rounds):
        market.steer(strength)
        market.round(turn, Pull(strength, noise=NOISE * small), 0.1, people)
        least = min(least, market.score())
    prices = market.prices.copy()
    for strength in np.geomspace(4 * first, TRUE_COSTS, 30 if least == math.inf else 0):
        market.steer(strength)
        market.round(turn, Pull(strength, noise=NOISE * strength / 2), 0.2, people)
        if (least := market.score()) < math.inf:
            break
    for noise in (NOISE * small, 0):
        market.steer(TRUE_COSTS)
        market.round(turn._replace(width=4 * turn.width), Pull(TRUE_COSTS, noise=noise), 0, people)
        least = min(least, market.score())
    market.prices[:] = prices
    return least
