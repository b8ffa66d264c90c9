"""What it would have cost to hire for the mean of uncertain demand, and then meet each outcome."""

from dataclasses import replace
from fractions import Fraction

from shiftwright.checker.report import tidy
from shiftwright.problem.demand import Need
from shiftwright.problem.result import Json, Result
from shiftwright.problem.types import Staffing
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.answer import checked, scored
from shiftwright.solver.staffing.conflict import closest_to
from shiftwright.solver.staffing.needs import own_row, with_workers
from shiftwright.solver.staffing.search import best_of


def on_the_mean(problem: Staffing, best: Result, budget: Budget) -> Json | None:
    """None where no workforce meets the mean, or time runs out."""
    mean = _mean_problem(problem)
    planned = best_of(mean, budget.share(0.5))
    if planned.model is None:
        return None
    workers = checked(mean, planned.lines(), planned.objective).report.metrics["workers"]
    fixed = with_workers(problem, workers)
    met = best_of(fixed, budget.share(0.8))
    if met.infeasible:
        closest, _ = closest_to(fixed, budget)
        short = scored(fixed, closest.lines()).report.metrics["short"] if closest.model else None
        return {
            "workers": workers,
            "status": "infeasible",
            "objective": None,
            "extra_cost": None,
            "short": short,
        }
    if met.model is None:
        return None
    report = checked(fixed, met.lines(), met.objective).report
    return {
        "workers": workers,
        "status": "optimal" if planned.within(0) and met.within(0) else "feasible",
        "objective": report.objective,
        "extra_cost": tidy(round(report.objective - (best.objective or 0), 9)),
        "short": report.metrics["short"],
    }


def _mean_problem(problem: Staffing) -> Staffing:
    """One row for each need of any outcome. Workloads and calls are averaged before they are rounded."""
    first: dict[object, Need] = {}
    means: dict[object, Fraction] = {}
    chances = [Fraction(outcome.probability).limit_denominator(10**6) for outcome in problem.outcomes]
    for outcome, chance in zip(problem.outcomes, chances, strict=True):
        for need in outcome.problem.needs:
            row = need.row
            key = row.path, row.role, row.shift, row.queue is None, need.day, need.span
            figure = need.figure * outcome.problem.demand_scale / row.per_worker
            means[key] = means.get(key, 0) + figure * chance / sum(chances)
            first.setdefault(key, need)
    rows = tuple(own_row(first[key], mean) for key, mean in means.items())
    return replace(problem, demand=rows, demand_scale=Fraction(1), outcomes=())
