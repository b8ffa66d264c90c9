"""Everybody's line, and a price on each row that answers to its surplus: an augmented Lagrangian."""

import math
from copy import copy

import numpy as np

from shiftwright.solver.large import lines, rounds
from shiftwright.solver.large.arrays import NEVER, Effort
from shiftwright.solver.large.best import Best
from shiftwright.solver.large.fairness import bands_of
from shiftwright.solver.large.model import Model
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.tables import Array

STEPS_BETWEEN_CHECKS = 50_000_000  # of the clock, and of a wish to cancel
HIGHEST_PRICE = 1e9


class Market:
    def __init__(self, model: Model, best: Best) -> None:
        self.model, self.best, self.graph = model, best, model.graph
        self.random = np.random.default_rng(abs(model.problem.options.seed))
        self.cover = model.cover._replace(rows=model.cover.rows.copy(), shares=model.cover.shares.copy())
        self.lines, self.scratch, self.bands = (
            model.blank_lines(),
            model.scratch(self.random),
            bands_of(model),
        )
        self.everybody = np.arange(len(model.people))
        self.bounds = np.zeros(len(model.people))  # on each person's line, at their last turn
        self.lowest = -np.minimum(self.cover.rows["under"], HIGHEST_PRICE)
        self.highest = np.minimum(self.cover.rows["over"], HIGHEST_PRICE)
        self._own, self._met = np.zeros(len(model.people)), np.zeros((2, len(self.prices)), np.int64)
        self._rounds = 0

    @property
    def prices(self) -> Array:
        return self.cover.rows["price"]

    def at_prices(self, prices: Array) -> "Market":
        """A copy in which lines can be tried without disturbing this one's, as long as nothing is blended."""
        other = copy(self)
        other.cover, other.lines = self.cover._replace(rows=self.cover.rows.copy()), self.lines.copy()
        other.prices[:] = np.clip(prices, self.lowest, self.highest)
        return other

    def turns(self, people: Array, effort: Effort, pull: Pull) -> None:
        """The people take their best lines, one after another."""
        model, pull = self.model, Pull(*map(float, pull))
        effort = effort._replace(width=min(effort.width, model.widest), seed=int(self.random.integers(2**30)))
        paths = min(effort.ends + 1, model.ends)
        steps = paths * model.days * (model.breadth * (effort.tuning + 2) + 300 * effort.width)
        size = max(STEPS_BETWEEN_CHECKS // steps, 1)
        for first in range(0, len(people), size):
            some = people[first : first + size]
            rounds.take_turns(
                self.graph, self.cover, self.lines, self.scratch, some, effort, pull, self.bounds
            )
            self.best.check()

    def round(self, effort: Effort, pull: Pull, step: float = 0) -> None:
        """Each takes a turn. Then prices move by `step` times the pull's strength, per person of surplus."""
        self.turns(self.random.permutation(self.everybody), effort, pull)
        rows = self.cover.rows
        moved = self.prices + step * pull.strength * rows["stiffness"] * rows["surplus"]
        np.clip(moved, self.lowest, self.highest, out=self.prices)
        self._rounds += 1
        if self._rounds % 8 == 0:
            self._forget_slack_counters()

    def _forget_slack_counters(self) -> None:
        counters = self.lines.counters[1:]
        used, margin = counters["used"], np.maximum(counters["used"] / 8, counters["grain"] - 1)
        near = (used + margin >= counters["high"]) | (used - margin <= counters["low"])
        tight = counters[near | (counters["multiplier"] != 0)]
        self.lines.watched[:] = False
        self.lines.watched[tight["person"], tight["slot"]] = True

    def steer(self, strength: float) -> None:
        """Pulls toward fairness."""
        for band in self.bands:
            band.steer(self.lines, strength)

    def release(self) -> None:
        """Lifts the pull toward fairness."""
        for band in self.bands:
            band.release(self.lines)

    def choices(self) -> Array:
        return np.asarray(self.lines.choice * ~self.lines.out[:, None])

    def column(self, person: int) -> tuple[float, Array, Array]:
        """What the person's line costs, the rows that it meets, and their signs."""
        cost, count = rounds.column(self.graph, self.cover, self.lines, person, self._met)
        return cost, self._met[0, :count].copy(), self._met[1, :count].astype(float)

    def score(self) -> float:
        """The true cost of the lines, which it offers as a roster. Infinite if they break a hard rule."""
        cost = rounds.score(self.graph, self.cover, self.lines, self._met, self._own)
        if cost >= NEVER:
            return math.inf
        cost += sum(band.cost * excess for band in self.bands if (excess := band.excess(self.lines)))
        self.best.offer(cost, self.choices)
        return cost

    def invalid(self) -> Array:
        """The people without a valid line."""
        rounds.score(self.graph, self.cover, self.lines, self._met, self._own)
        return np.flatnonzero(self._own >= NEVER)

    def adopt(self, choices: Array) -> None:
        """Takes over these lines, as far as the automata allow them, and makes them everybody's shares."""
        for person, line in enumerate(np.ascontiguousarray(choices, np.int64)):
            lines.place(self.graph, self.lines, self.scratch, person, line)
        rounds.commit(self.graph, self.cover, self.lines, self.scratch)
