"""Why no workforce will do: a minimal conflict, and the schedule that comes closest."""

from collections.abc import Sequence
from dataclasses import replace

from shiftwright.problem.calendar import WEEK
from shiftwright.problem.result import Json
from shiftwright.problem.types import Options, Staffing
from shiftwright.problem.words import counted
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.minimal import NOT_MINIMAL, shrink
from shiftwright.solver.staffing.answer import scored
from shiftwright.solver.staffing.counting import count_out, row_words
from shiftwright.solver.staffing.found import Found
from shiftwright.solver.staffing.model import Model
from shiftwright.solver.staffing.needs import cases_of
from shiftwright.solver.staffing.program import slack
from shiftwright.solver.staffing.search import best_of

NO_CLOSEST = "Time ran out before a closest schedule was found."


def explain(problem: Staffing, budget: Budget) -> Json:
    """A type's `min` is never to blame: a worker can be hired and left idle."""
    problem = replace(problem, options=Options(seed=problem.options.seed))
    conflict, minimal = _conflict(problem, budget.share(0.6))
    found, _ = closest_to(problem, budget)
    closest = None
    if found.model:
        report, fields = scored(problem, found.lines())
        violations = [miss.to_json(WEEK) for miss in report.violations]
        closest = {"metrics": report.metrics, "violations": violations} | fields
    notes = [NOT_MINIMAL] * (not minimal) + [NO_CLOSEST] * (closest is None)
    return {"conflict": conflict, "closest": closest} | ({"notes": notes} if notes else {})


def closest_to(problem: Staffing, budget: Budget) -> tuple[Found, bool]:
    """The cheapest of the schedules that miss the least hard demand, and whether that is proved."""

    def miss_least(model: Model) -> None:
        model.program.objective = model.missed

    def miss_no_more(model: Model) -> None:
        model.program.require(model.missed, most=least.objective + slack(least.objective))

    least = best_of(problem, budget.share(0.7), miss_least, may_miss=True)
    if least.model is None:
        return least, False
    cheapest = best_of(problem, budget.at_most(10), miss_no_more, may_miss=True)
    return cheapest if cheapest.model else least, least.within(0) and cheapest.within(0)


def _conflict(problem: Staffing, budget: Budget) -> tuple[list[Json], bool]:
    def holds(members: Sequence[str], budget: Budget) -> bool | None:
        part = _only(problem, members)
        if count_out(part):
            return False
        found = best_of(part, budget, _any_will_do)
        return True if found.model else False if found.infeasible else None

    rows = {
        row.path: row
        for case in cases_of(problem)
        for row in case.demand
        if row.under_cost is None or row.exact
    }
    caps = {f"{kind.path}/max": kind for kind in problem.worker_types if kind.max is not None}
    shortfall = count_out(problem)
    members, minimal = shrink(shortfall.members if shortfall else [*caps, *rows], holds, budget.share(0.8))
    shortfall = count_out(_only(problem, members))
    conflict = []
    for path in sorted(members, key=[*rows, *caps].index):
        if path in caps:
            kind = caps[path]
            message = f"At most {counted(kind.max or 0, 'workers')} of type {kind.id} may be hired"
            if (enough := _fewest(_only(problem, {*rows, *caps} - {path}), kind.id, budget)) is not None:
                message += f"; it would take {enough}"
            elif (enough := _fewest(_only(problem, set(members) - {path}), kind.id, budget)) is not None:
                message += f"; it would take at least {enough}"
        elif shortfall and path == shortfall.members[0]:
            message = shortfall.message
        else:
            message = row_words(problem, path)
        conflict.append({"path": _place(problem, path), "message": message})
    if not shortfall and not caps.keys() & set(members) and conflict:
        others = " and the other rows named here" if len(conflict) > 1 else ""
        conflict[0]["message"] += f"; no mix of the shifts, roles and breaks meets this{others}"
    return conflict, minimal


def _any_will_do(model: Model) -> None:
    model.program.objective = []


def _fewest(problem: Staffing, kind: str, budget: Budget) -> int | None:
    place = [each.id for each in problem.worker_types].index(kind)

    def fewest(model: Model) -> None:
        model.program.objective = [(model.hired[place], 1)]

    found = best_of(problem, budget.share(0.5).at_most(5), fewest)
    return round(found.objective) if found.model and found.within(0) else None


def _only(problem: Staffing, members: Sequence[str] | set[str]) -> Staffing:
    kept = set(members)
    return replace(
        problem,
        demand=tuple(row for row in problem.demand if row.path in kept),
        worker_types=tuple(
            k if f"{k.path}/max" in kept else replace(k, max=None) for k in problem.worker_types
        ),
        outcomes=tuple(
            replace(outcome, problem=_only(outcome.problem, members)) for outcome in problem.outcomes
        ),
    )


def _place(problem: Staffing, path: str) -> str:
    """A row that only an outcome has is found in that outcome's settings."""
    if not path.startswith("/demand") or any(row.path == path for row in problem.demand):
        return path
    has_it = (any(row.path == path for row in outcome.problem.demand) for outcome in problem.outcomes)
    return f"/outcomes/{list(has_it).index(True)}/set"
