"""Column generation: a linear program mixes known lines, and its duals are the prices for new ones.

It finds the prices at which the bound is highest. Its own value is no bound, as better lines may be missing.
"""

from typing import NamedTuple

import numpy as np
from pyscipopt import LP, SCIP_LPPARAM

from shiftwright.solver.budget import Budget
from shiftwright.solver.large.arrays import NEVER, Effort
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.prices import NEARLY_SETTLED, Pace, settle
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.large.tables import Array

HARD_ROW = 1e5  # what the program pays for missing a hard row by one
PIVOTS = 20_000
PIVOTS_AT_ONCE = 300  # the simplex cannot be interrupted, so it runs in pieces
SMOOTHING = 0.7  # duals jump about, so lines are sought this much nearer to the prices before
COLUMNS_A_ROW = 2  # kept when the program is thinned
WIDTHS = (8, 8, 256)  # of the beams that look for a line, until one is found


class Column(NamedTuple):
    person: int
    choices: bytes
    cost: float
    rows: Array
    signs: Array


def best_prices(market: Market, start: Array, budget: Budget) -> tuple[Array, bool]:
    """Adds lines until none helps, or time or pivots run out. Gives the prices, and whether none helps."""
    master, rows = _Master(market, budget), len(start)
    # From a cold start, the simplex would take all the time.
    market.prices[:] = start
    settle(market, Pace(20, budget.left / 4), NEARLY_SETTLED, lambda: master.add(master.unseen()))
    while (duals := master.solve()) is not None:
        prices, allowances = np.clip(-duals[:rows], -master.under, master.over), duals[rows:] - 1e-6
        master.thin()
        for width in WIDTHS:
            smoothing = SMOOTHING if width < WIDTHS[-1] else 0
            market.prices[:] = smoothing * market.prices + (1 - smoothing) * prices
            market.turns(market.everybody, Effort(width, tuning=1, ends=width // 4), Pull(blend=0))
            if new := [one for one in master.unseen() if _cost_at(one, prices) < allowances[one.person]]:
                master.add(new)
                break
        else:
            return prices, True
    return market.prices.copy(), False


def _cost_at(column: Column, prices: Array) -> float:
    return column.cost + float(prices[column.rows] @ column.signs)


class _Master:
    """A row for each of the market's, with a column for either side of it; then a row for each person."""

    def __init__(self, market: Market, budget: Budget) -> None:
        self.market, self.budget, rows = market, budget, market.cover.rows
        self.under, self.over = np.minimum(rows["under"], HARD_ROW), np.minimum(rows["over"], HARD_ROW)
        self.lp, self.pivots = LP(), 0
        self.known: dict[tuple[int, bytes], None] = {}  # the lines, in the order of their columns
        self.lp.setIntParam(SCIP_LPPARAM.LPITLIM, PIVOTS_AT_ONCE)
        sides = [*rows["need"].tolist(), *[1.0] * len(market.everybody)]
        self.lp.addRows([[] for _ in sides], sides, sides)
        for sign, costs in ((1.0, self.under), (-1.0, self.over)):
            for row, cost in enumerate(costs.tolist()):
                self.lp.addCol([(row, sign)], cost)

    def unseen(self) -> list[Column]:
        """Those of the market's valid lines that it does not have."""
        found = (
            Column(person, line.tobytes(), *self.market.column(person))
            for person, line in enumerate(self.market.choices())
            if (person, line.tobytes()) not in self.known
        )
        return [one for one in found if one.cost < NEVER]

    def add(self, columns: list[Column]) -> None:
        for one in columns:
            entries = zip(one.rows.tolist(), one.signs.tolist(), strict=True)
            self.lp.addCol([*entries, (len(self.under) + one.person, 1.0)], one.cost)
            self.known[one.person, one.choices] = None

    def solve(self) -> Array | None:
        """The duals; nothing if time or pivots run out, or the program's numbers defeat the solver."""
        while self.pivots < PIVOTS and not self.budget.spent:
            try:
                self.lp.solve(dual=False)
            except Exception:  # PySCIPOpt has no narrower class for a failed solve
                break
            self.pivots += self.lp.getNIterations() + 10
            if self.lp.isOptimal():
                return np.array(self.lp.getDual())
            if self.lp.getNIterations() < PIVOTS_AT_ONCE:
                break
        return None

    def thin(self) -> None:
        """Drops the lines that are furthest from being used."""
        keep, first = COLUMNS_A_ROW * self.lp.nrows(), 2 * len(self.under)
        if len(self.known) > 1.5 * keep:
            reduced, keys = np.array(self.lp.getRedcost()[first:]), list(self.known)
            for place in np.flatnonzero(reduced > max(np.sort(reduced)[keep], 1e-6))[::-1].tolist():
                self.lp.delCols(first + place, first + place)
                del self.known[keys[place]]
