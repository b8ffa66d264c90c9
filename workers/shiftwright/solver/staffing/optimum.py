"""Solving a program: by plain branching if it is small and yields, else by SCIP."""

import math
from collections.abc import Callable
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, Expr, ExprCons, Model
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
    known: Solution,
    on_better: Callable[[Solution], None] | None = None,
) -> Solution:
    """Stops early within `options.gap` of its own bound or the `known` one. May skip what is no better than
    the `known` objective.
    """
    if solution := solve_small(program, budget):
        return solution
    with new_model(options.seed) as model:
        columns = _load(model, program, budget)
        model.setParam("limits/gap", options.gap)
        model.setParam("limits/primal", known.bound * (1 + options.gap) + slack(known.bound))
        if known.objective < math.inf:
            model.setObjlimit(known.objective)

        def best() -> Solution:
            if model.getStatus() == "infeasible":
                return Solution(bound=known.objective)
            bound = min(max(model.getDualbound(), 0), known.objective)
            if not model.getNSols():
                return Solution(bound=bound)
            found = model.getBestSol()
            values = [round(model.getSolVal(found, column)) for column in columns]
            objective = value_of(program.objective, values)
            return Solution(values, objective, objective if model.getStatus() == "optimal" else bound)

        if on_better:
            on_best(model, lambda: on_better(best()))
        optimize(model, budget)
        return best()


def relax(program: Program, budget: Budget) -> Solution:
    """The LP's bound, and its values rounded up: no solution, but a hint at which columns one needs."""
    with new_model() as model:
        columns = _load(model, program, budget, "C")
        model.setPresolve(SCIP_PARAMSETTING.OFF)
        model.setHeuristics(SCIP_PARAMSETTING.OFF)
        optimize(model, budget)
        if model.getStatus() != "optimal":
            return Solution(bound=math.inf if model.getStatus() == "infeasible" else 0)
        values = [math.ceil(model.getVal(column) - 1e-6) for column in columns]
        return Solution(values, bound=model.getObjVal() * (1 - 1e-10))


def _load(model: Model, program: Program, budget: Budget, vtype: str = "I") -> list[Any]:
    costs = [0.0] * len(program.lower)
    for column, cost in program.objective:
        costs[column] += cost
    columns: list[Any] = []
    for least, most, cost in zip(program.lower, program.upper, costs, strict=True):
        if not len(columns) % 1000:
            budget.check()
        columns.append(model.addVar(vtype=vtype, lb=least, ub=_finite(most), obj=cost))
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
