"""Solving a program: by plain branching if it is small and yields, else by SCIP."""

import math
from collections.abc import Callable
from typing import Any

from pyscipopt import Expr, ExprCons, Model
from pyscipopt.scip import Term

from shiftwright.problem.types import Options
from shiftwright.solver.budget import Budget
from shiftwright.solver.scip import new_model, on_best, optimize
from shiftwright.solver.staffing.branching import solve_small
from shiftwright.solver.staffing.program import Program, Solution, slack, value_of


def solve_program(
    program: Program,
    budget: Budget,
    options: Options,
    floor: float = 0,
    on_better: Callable[[Solution], None] | None = None,
) -> Solution:
    """Stops early within `options.gap` of its own bound or of `floor`, a bound that is known already."""
    if solution := solve_small(program):
        return solution
    with new_model(options.seed) as model:
        columns = _load(model, program, budget)
        model.setParam("limits/gap", options.gap)
        model.setParam("limits/primal", floor * (1 + options.gap) + slack(floor))

        def best() -> Solution:
            bound = max(model.getDualbound(), 0)
            if not model.getNSols():
                return Solution(bound=math.inf if model.getStatus() == "infeasible" else bound)
            found = model.getBestSol()
            values = [round(model.getSolVal(found, column)) for column in columns]
            objective = value_of(program.objective, values)
            return Solution(values, objective, objective if model.getStatus() == "optimal" else bound)

        if on_better:
            on_best(model, lambda: on_better(best()))
        optimize(model, budget)
        return best()


def _load(model: Model, program: Program, budget: Budget) -> list[Any]:
    costs = [0.0] * len(program.lower)
    for column, cost in program.objective:
        costs[column] += cost
    columns: list[Any] = []
    for least, most, cost in zip(program.lower, program.upper, costs, strict=True):
        if not len(columns) % 1000:
            budget.check()
        columns.append(model.addVar(vtype="I", lb=least, ub=_finite(most), obj=cost))
    for column in program.leading:
        model.chgVarBranchPriority(columns[column], 1)
    keys = [Term(column) for column in columns]
    for i, (terms, least, most) in enumerate(program.rows):
        if not i % 100:
            budget.check()
        total = Expr({keys[column]: factor for column, factor in terms})
        model.addCons(ExprCons(total, _finite(least), _finite(most)))
    return columns


def _finite(limit: float) -> float | None:
    return limit if math.isfinite(limit) else None
