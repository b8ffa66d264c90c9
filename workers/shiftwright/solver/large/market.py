"""Everybody's line, and a price on each row that answers to its surplus: an augmented Lagrangian."""

import math
from collections.abc import Iterator

import numpy as np

from shiftwright.solver.large.arrays import HARD, NEVER, Cover, Lines, Turn
from shiftwright.solver.large.best import Best
from shiftwright.solver.large.fairness import bands_of
from shiftwright.solver.large.lines import place
from shiftwright.solver.large.model import Model
from shiftwright.solver.large.rounds import Pull, commit, score, take_turns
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
        self.bounds, self.own = np.zeros((2, len(model.people)))
        rows = self.cover.rows
        self.prices, self.surplus = rows["price"], rows["surplus"]
        self.lowest, self.highest = (
            -np.minimum(rows["under"], HIGHEST_PRICE),
            np.minimum(rows["over"], HIGHEST_PRICE),
        )
        self.hard = (rows["under"] >= HARD) | (rows["over"] >= HARD)
        self._rounds = 0

    def whole(self, width: int = 4, tuning: int = 0, ends: int = 2) -> Turn:
        return Turn(0, self.model.days, min(width, self.model.widest), tuning, ends)

    def turns(
        self, people: Array, turn: Turn, pull: Pull, cover: Cover | None = None, lines: Lines | None = None
    ) -> None:
        """The people take their best lines, in this market or in a copy of its rows or lines."""
        pull = Pull(*map(float, pull[:-1]), seed=int(self.random.integers(2**30)))
        for some in self._batches(people, turn):
            take_turns(
                self.graph,
                cover or self.cover,
                lines or self.lines,
                self.scratch,
                some,
                turn,
                pull,
                self.bounds,
            )
            self.best.check()

    def _batches(self, people: Array, turn: Turn) -> Iterator[Array]:
        paths = 1 if self.model.ends == 1 else min(turn.ends + 1, self.model.ends)
        steps = paths * (turn.last - turn.first) * (self.model.breadth * (turn.tuning + 2) + 300 * turn.width)
        size = max(STEPS_BETWEEN_CHECKS // steps, 1)
        return (people[i : i + size] for i in range(0, len(people), size))

    def round(self, turn: Turn, pull: Pull, step: float, people: Array | None = None) -> None:
        """Each takes a turn; then prices move by `step` times the pull's strength for each person of surplus."""
        self.turns(self.random.permutation(self.everybody if people is None else people), turn, pull)
        days = slice(*np.searchsorted(self.model.row_days, [turn.first, turn.last]))
        moved = (
            self.prices[days] + step * pull.strength * self.cover.rows["stiffness"][days] * self.surplus[days]
        )
        np.clip(moved, self.lowest[days], self.highest[days], out=self.prices[days])
        self._rounds += 1
        if self._rounds % 8 == 0:
            self._forget_slack_counters()

    def _forget_slack_counters(self) -> None:
        counters = self.lines.counters
        used = counters["used"]
        tight = (counters["multiplier"] != 0) | (used >= counters["high"]) | (used <= counters["low"])
        self.lines.watched[:] = False
        self.lines.watched[counters["person"][tight], counters["slot"][tight]] = True

    def steer(self, strength: float) -> None:
        for band in self.bands:
            band.steer(self.lines, strength)

    def choices(self) -> Array:
        return np.asarray(self.lines.choice * ~self.lines.out[:, None])

    def score(self) -> float:
        """The true cost of the lines, which it offers as a roster. Infinite if they break a hard rule."""
        cost, missed = score(self.graph, self.cover, self.lines, self.own)
        if missed or cost >= NEVER:
            return math.inf
        cost += sum(band.cost * excess for band in self.bands if (excess := band.excess(self.lines)))
        self.best.offer(cost, self.choices)
        return cost

    def invalid(self) -> Array:
        """The people without a valid line."""
        score(self.graph, self.cover, self.lines, self.own)
        return np.flatnonzero(self.own >= NEVER)

    def place(self, person: int, choices: Array) -> bool:
        return place(
            self.graph, self.lines, self.scratch, int(person), np.ascontiguousarray(choices, np.int64)
        )

    def commit(self) -> None:
        """Makes everybody's shares those of their line."""
        commit(self.graph, self.cover, self.lines, self.scratch)

    def adopt(self, choices: Array) -> None:
        for person in np.flatnonzero((choices != self.choices()).any(axis=1)):
            self.place(person, choices[person])
        self.commit()
