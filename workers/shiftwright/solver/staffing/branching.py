"""Branch and bound on SCIP's bare LP solver, for programs so small that starting SCIP is most of the work.

Once the numbers hired are whole, a staffing LP is close to a flow, and its corners are whole too. So a
handful of warm-started LPs usually find the optimum and prove it.
"""

import math

from pyscipopt import LP, SCIP_LPPARAM

from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.program import Program, Solution, slack, value_of

MOST_COLUMNS = 300
MOST_NODES = 150
COSTS = (1e-4, 1e6)  # beyond these, the LP's tolerances call for SCIP's safeguards
WHOLE = 1e-7

# At this size, presolving, scaling, clever pricing and even reading the clock cost more than the pivots.
LP_SETTINGS = {
    SCIP_LPPARAM.PRESOLVING: 0,
    SCIP_LPPARAM.SCALING: 0,
    SCIP_LPPARAM.TIMING: 0,
    SCIP_LPPARAM.PRICING: 3,  # partial
    SCIP_LPPARAM.LPITLIM: 5000,
}


class _GiveUp(Exception):
    pass


def solve_small(program: Program, budget: Budget) -> Solution | None:
    """A proved answer, or None where the program is better left to SCIP."""
    most = MOST_COLUMNS * (20 if program.mostly_settled else 1)
    if len(program.lower) > most or len(program.rows) > 2 * most:
        return None
    if any(cost and not COSTS[0] <= cost <= COSTS[1] for _, cost in program.objective):
        return None
    tree = _Tree(program, budget)
    try:
        tree.explore()
    except _GiveUp:
        return None
    return Solution(tree.best, tree.objective, tree.objective)


class _Tree:
    def __init__(self, program: Program, budget: Budget) -> None:
        self.program, self.budget = program, budget
        self.lp = lp = LP()
        for setting, value in LP_SETTINGS.items():
            lp.setIntParam(setting, value)
        far = lp.infinity()
        self.lower = list(program.lower)
        self.upper = [far if most == math.inf else most for most in program.upper]
        costs = [0.0] * len(self.lower)
        for column, cost in program.objective:
            costs[column] += cost
        lp.addCols([[]] * len(costs), costs, self.lower, self.upper)
        lp.addRows(
            [terms for terms, _, _ in program.rows],
            [-far if least == -math.inf else least for _, least, _ in program.rows],
            [far if most == math.inf else most for _, _, most in program.rows],
        )
        self.step = _common_step({cost for _, cost in program.objective})
        self.nodes = 0
        self.best: list[int] | None = None
        self.objective = self.cutoff = math.inf

    def explore(self) -> None:
        self.nodes += 1
        if self.nodes > MOST_NODES or (self.program.mostly_settled and self.budget.spent):
            raise _GiveUp
        try:
            bound = self.lp.solve()
        except Exception as error:  # PySCIPOpt has no narrower type for the LP solver's troubles
            raise _GiveUp from error
        if not self.lp.isOptimal():
            if self.lp.getDualRay() is None:  # the proof that nothing is feasible here
                raise _GiveUp
            return
        if bound > self.cutoff:
            return
        values = self.lp.getPrimal()
        column = self._broken(values)
        if column is None:
            self.best = [round(value) for value in values]
            self.objective = value_of(self.program.objective, self.best)
            self.cutoff = self.objective - max(self.step * 0.999, slack(self.objective))
            return
        least, most, below = self.lower[column], self.upper[column], math.floor(values[column])
        for branch in ((below + 1, most), (least, below)):
            if bound <= self.cutoff:
                self._limit(column, *branch)
                self.explore()
        self._limit(column, least, most)

    def _broken(self, values: list[float]) -> int | None:
        for columns in (self.program.leading, range(len(values))):
            for column in columns:
                if WHOLE < values[column] % 1 < 1 - WHOLE:
                    return column
        return None

    def _limit(self, column: int, least: float, most: float) -> None:
        self.lower[column], self.upper[column] = least, most
        self.lp.chgBound(column, least, most)


def _common_step(costs: set[float]) -> float:
    """A figure of which every objective is a multiple, or 0."""
    scale = 60_000  # costs are often decimals times hours
    scaled = [cost * scale for cost in costs]
    if any(abs(cost - round(cost)) > 1e-9 for cost in scaled):
        return 0
    return math.gcd(*map(round, scaled)) / scale
