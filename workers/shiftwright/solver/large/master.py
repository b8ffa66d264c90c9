"""Column generation: a linear program mixes known lines, and its duals are the prices for new ones."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from shiftwright.solver.large.arrays import HARD, Turn
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull, column
from shiftwright.solver.large.tables import Array

HARD_ROW = 1e5  # what the program pays for missing a hard row by one
PIVOT_SECONDS = 0.3  # a solve cannot be interrupted, so it runs in pieces
KEEP = 2
WHOLE = 1 - 1e-6


@dataclass(eq=False)
class Column:
    member: int  # the person's place among the master's people
    choices: Array
    cost: float
    rows: Array
    signs: Array
    weight: float = 0
    idle: int = 0  # solves since it last had weight


class Solution(NamedTuple):
    value: float  # no bound, as the best lines may be missing
    prices: Array
    allowances: Array  # a member's line is only of use if it costs less than this at the prices


class Master:
    """For some of the market's people, while the others keep their lines."""

    def __init__(self, market: Market, people: Array) -> None:
        self.market, self.people = market, people
        self.free = np.ones(len(people), bool)
        self.columns: list[Column] = []
        self._keys: set[tuple[int, bytes]] = set()
        self._found = np.zeros((2, len(market.prices)), np.int64)
        self.pivots = 0
        rows = market.cover.rows
        self.need, self.fixed_cost = rows["need"].copy(), 0.0
        for person in np.setdiff1d(market.everybody, people).tolist():
            cost, met, signs = self._line(person)
            self.need[met] -= signs
            self.fixed_cost += cost
        self.centre = market.prices.copy()
        self.lp = LP()
        sides = [*self.need.tolist(), *[1.0] * len(people)]
        self.lp.addRows([[] for _ in sides], sides, sides)
        self.under, self.over = np.minimum(rows["under"], HARD_ROW), np.minimum(rows["over"], HARD_ROW)
        slacks = [[(row, sign)] for sign in (1.0, -1.0) for row in range(len(rows))]
        if slacks:
            self.lp.addCols(slacks, [*self.under.tolist(), *self.over.tolist()])
        self._first_column = len(slacks)
        self.collect()

    def _line(self, person: int) -> tuple[float, Array, Array]:
        market = self.market
        cost, count = column(market.graph, market.cover, market.lines, person, self._found)
        return cost, self._found[0, :count].copy(), self._found[1, :count].astype(float)

    def collect(self, solution: Solution | None = None) -> int:
        """Adds the free people's present lines, or those that would improve a solution. Gives how many."""
        new, choices = [], self.market.choices()
        for member in np.flatnonzero(self.free).tolist():
            person = int(self.people[member])
            if (key := (member, choices[person].tobytes())) in self._keys:
                continue
            cost, rows, signs = self._line(person)
            if cost < HARD and not (
                solution and cost + solution.prices[rows] @ signs > solution.allowances[member] - 1e-6
            ):
                self._keys.add(key)
                new.append(Column(member, choices[person].copy(), cost, rows, signs))
        if new:
            entries = [
                [*zip(one.rows.tolist(), one.signs.tolist(), strict=True), (len(self.need) + one.member, 1.0)]
                for one in new
            ]
            self.lp.addCols(entries, [one.cost for one in new])
            self.columns += new
        return len(new)

    def solve(self, *, dual: bool = False) -> Solution | None:
        """Nothing, if the program's numbers defeat the solver."""
        self.lp.setIntParam(SCIP_LPPARAM.LPITLIM, limit := 1000)
        while True:
            value = self.lp.solve(dual=dual)
            self.pivots += (pivots := self.lp.getNIterations())
            self.market.best.check()
            if self.lp.isOptimal():
                break
            if pivots < limit:
                return None
        for one, weight in zip(self.columns, self.lp.getPrimal()[self._first_column :], strict=True):
            one.weight, one.idle = weight, 0 if weight > 1e-9 else one.idle + 1
        duals = np.array(self.lp.getDual())
        prices = np.clip(-duals[: len(self.need)], -self.under, self.over)
        return Solution(value + self.fixed_cost, prices, duals[len(self.need) :])

    def thin(self, keep: int) -> None:
        """Drops the columns that are furthest from being used."""
        if len(self.columns) < 1.5 * keep:
            return
        reduced = np.array(self.lp.getRedcost()[self._first_column :])
        reduced[[not self.free[one.member] and one.weight < 0.5 for one in self.columns]] = np.inf
        reduced[[one.weight > 1e-9 for one in self.columns]] = 0
        limit = max(np.sort(reduced)[keep], 1e-6)
        for place in np.flatnonzero(reduced > limit)[::-1].tolist():
            self.lp.delCols(self._first_column + place, self._first_column + place)
            gone = self.columns.pop(place)
            self._keys.discard((gone.member, gone.choices.tobytes()))

    def generate(
        self, turn: Turn, rounds: int, smoothing: float = 0.5, *, dual: bool = False, enough: float = -np.inf
    ) -> Solution | None:
        """Adds lines until none helps, or for so many rounds."""
        market = self.market
        solution = self.solve(dual=dual)
        for _ in range(rounds):
            if solution is None or solution.value <= enough:
                break
            self.thin(KEEP * (len(self.need) + len(self.people)))
            added = 0
            for weight in (smoothing, smoothing, 0):
                self.centre += (1 - weight) * (solution.prices - self.centre)
                market.prices[:] = self.centre
                market.turns(self.people[self.free], turn, Pull(blend=0))
                if added := self.collect(solution):
                    break
            if not added:
                break
            solution = self.solve()
        return solution

    def fix(self, chosen: Column) -> None:
        self.free[chosen.member] = False
        self.lp.chgBound(self._first_column + self.columns.index(chosen), 1.0, self.lp.infinity())
        self.market.place(self.people[chosen.member], chosen.choices)
