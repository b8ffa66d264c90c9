"""The compact model: one yes or no for each person, duty and role. It takes every rule, and proves."""

from collections.abc import Callable, Collection, Mapping, Sequence

from pyscipopt import SCIP_PARAMSETTING, Model

from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver import scip
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.compact.build import build
from shiftwright.solver.compact.grid import Grid
from shiftwright.solver.compact.program import Impossible
from shiftwright.solver.roster.found import IMPOSSIBLE, Found, Listener, ignore

# Where the first LP is already tight, these and the cuts are most of the time and none of the gain.
QUICK = {
    "limits/totalnodes": 500,
    "branching/pscost/priority": 100_000,
    "heuristics/alns/freq": -1,
    "heuristics/farkasdiving/freq": -1,
    "heuristics/feaspump/freq": -1,
    "misc/usesymmetry": 0,
    "propagating/probing/maxprerounds": 0,
}


def search(
    problem: Roster,
    budget: Budget,
    listener: Listener = ignore,
    *,
    start: Sequence[Assignment] | None = None,
    free: Collection[tuple[str, int]] | None = None,
    prices: Mapping[Assignment, float] | None = None,
    further: Callable[[Grid], None] | None = None,
    quick: bool = False,
) -> Found:
    """Searches from `start`, if given.

    With `free`, only those (employee, day) pairs may differ from `start`, and the bound is theirs alone.
    `prices` adds a cost to assignments, `further` adds constraints, and `quick` gives up early.
    """
    with scip.new_model(problem.options.seed) as model:
        try:
            grid = Grid(problem, model, budget, start or (), free)
            build(grid, prices or {})
            if further:
                further(grid)
        except OutOfTime:
            return Found()
        except Impossible:
            return IMPOSSIBLE
        grid.set_objective()
        _tune(model, problem, quick=quick)
        if start is not None:
            grid.suggest(start)
        if listener is not ignore:
            scip.on_best(model, lambda: listener(_found(grid)))
        scip.optimize(model, budget)
        return _found(grid)


def _tune(model: Model, problem: Roster, *, quick: bool) -> None:
    model.setParam("limits/gap", problem.options.gap)
    model.setParam("heuristics/completesol/maxunknownrate", 1)
    if quick:
        model.setSeparating(SCIP_PARAMSETTING.OFF)
        model.setParams(QUICK)


def _found(grid: Grid) -> Found:
    if not grid.model.getNSols():
        return Found(bound=grid.bound())
    objective = grid.objective()
    return Found(grid.assignments(grid.model.getBestSol()), objective, min(grid.bound(), objective))
