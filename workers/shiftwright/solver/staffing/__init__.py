"""How many workers of which type: integer counts first, and named weeks dealt out from them afterwards."""

from collections.abc import Callable
from dataclasses import replace

from shiftwright.checker.report import tidy
from shiftwright.problem.result import Json, Progress, Result, Status, about
from shiftwright.problem.types import Staffing
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.alternatives import alternatives_to
from shiftwright.solver.staffing.answer import checked
from shiftwright.solver.staffing.conflict import explain
from shiftwright.solver.staffing.found import Found
from shiftwright.solver.staffing.mean import on_the_mean
from shiftwright.solver.staffing.model import Model
from shiftwright.solver.staffing.program import plus, slack, value_of
from shiftwright.solver.staffing.room import room_of
from shiftwright.solver.staffing.search import best_of


def solve_staffing(
    problem: Staffing, budget: Budget, on_progress: Callable[[Progress], None] | None = None
) -> Result:
    def tell(found: Found) -> None:
        if on_progress:
            figures = tidy(found.objective), tidy(min(found.bound, found.objective)), budget.elapsed
            on_progress(Progress(*figures, lambda: _result(problem, found)))

    found = best_of(problem, budget, on_better=tell if on_progress else None)
    if found.infeasible:
        return Result("infeasible", details=about(problem) | explain(problem, budget))
    if found.model is None:
        return Result("no_solution", bound=tidy(found.bound), details=about(problem))
    if any(kind.cost == 0 for kind in problem.worker_types):
        found = _fewest_free_workers(problem, found, budget.share(0.5).at_most(5))
    result = _result(problem, found)
    extras: Json = {}
    if problem.outcomes:
        extras["on_the_mean"] = on_the_mean(problem, result, budget.share(0.5))
    if problem.room:
        extras["room"] = room_of(
            problem, found.lines(), budget.share(0.8 if problem.options.alternatives else 1)
        )
    if problem.options.alternatives:
        extras["alternatives"] = alternatives_to(problem, found, budget)
    return replace(result, details=result.details | extras) if extras else result


def _result(problem: Staffing, found: Found) -> Result:
    report, fields = checked(problem, found.lines(), found.objective)
    proved = found.within(0) or report.objective - found.bound <= slack(report.objective)
    bound = report.objective if proved else tidy(found.bound)
    status: Status = "optimal" if proved else "feasible"
    return Result(status, report.objective, bound, report.metrics, about(problem) | fields)


def _fewest_free_workers(problem: Staffing, found: Found, budget: Budget) -> Found:
    """Any number of workers who cost nothing is optimal. The planner still wants to know how few will do."""

    def fewest(model: Model) -> None:
        model.program.require(model.cost, most=found.objective + slack(found.objective))
        model.program.objective = plus(model.hired)

    lean = best_of(problem, budget, fewest)
    if lean.model is None or value_of(lean.model.cost, lean.values) > found.objective + slack(
        found.objective
    ):
        return found
    return replace(found, model=lean.model, values=lean.values)
