"""From what the search finds to a checked result."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from operator import itemgetter

from shiftwright.checker.report import Report, tidy
from shiftwright.checker.roster import score
from shiftwright.problem.result import Json, Progress, Result, about
from shiftwright.problem.types import Assignment, Roster
from shiftwright.schemas.assignments import dump_assignment
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.closest import closest_roster
from shiftwright.solver.explain.conflict import find_conflict
from shiftwright.solver.explain.counting import suspects
from shiftwright.solver.explain.minimal import NOT_MINIMAL
from shiftwright.solver.explain.wording import conflict_words
from shiftwright.solver.faults import SolverFault
from shiftwright.solver.roster.alternatives import others_than
from shiftwright.solver.roster.found import IMPOSSIBLE, Found, ignore
from shiftwright.solver.roster.search import find
from shiftwright.solver.roster.trim import trimmed

CHECK_SECONDS_PER_PERSON_DAY = 3e-5
TOLERANCE = 1e-6  # between a model's arithmetic and the checker's
NO_ROSTER_YET = "No roster was found in time, and none was ruled out. Allow more time, or give rules a cost."


def solve_roster(problem: Roster, budget: Budget, on_progress: Callable[[Progress], None] | None) -> Result:
    checking = len(problem.employees) * problem.calendar.days * CHECK_SECONDS_PER_PERSON_DAY
    checking *= 1 + problem.options.alternatives
    budget = budget.at_most(max(budget.left - checking, budget.left * 0.9))
    listener = _Reporter(problem, budget, on_progress) if on_progress else ignore
    clue = suspects(problem, budget)
    for_the_best = budget.share(0.7) if problem.options.alternatives else budget
    found = IMPOSSIBLE if clue else find(problem, for_the_best, listener)
    if found.infeasible:
        return Result("infeasible", details=about(problem) | _explanation(problem, budget, clue))
    if found.assignments is None:
        return _result(problem, found)
    roster = trimmed(problem, found.assignments, budget.share(0.5))
    if not problem.options.alternatives:
        return _result(problem, replace(found, assignments=roster))
    rosters = [roster, *others_than(roster, problem, budget)]
    scored = [(_checked(problem, one).objective, one) for one in rosters]
    (objective, best), *others = sorted(scored, key=itemgetter(0))
    alternatives = [{"objective": figure, "assignments": _dump(problem, one)} for figure, one in others]
    return _result(problem, Found(best, objective, found.bound), alternatives=alternatives)


class _Reporter:
    """Passes on each better roster or bound."""

    def __init__(self, problem: Roster, budget: Budget, on_progress: Callable[[Progress], None]) -> None:
        self.problem, self.budget, self.on_progress = problem, budget, on_progress
        self.best = Found()

    def __call__(self, found: Found) -> None:
        if found.infeasible or (found.objective >= self.best.objective and found.bound <= self.best.bound):
            return
        self.best = best = self.best.merged(found)
        objective, bound = (tidy(x) if math.isfinite(x) else None for x in (best.objective, best.bound))
        self.on_progress(
            Progress(objective, bound, self.budget.elapsed, partial(_result, self.problem, best))
        )


def _checked(problem: Roster, assignments: Sequence[Assignment]) -> Report:
    report = score(problem, assignments)
    if not report.valid:
        raise SolverFault(f"the checker rejected the solver's roster: {report.violations[0].message}")
    return report


def _result(problem: Roster, found: Found, **more: list[Json]) -> Result:
    bound = max(found.bound, 0)
    if found.assignments is None:
        return Result("no_solution", bound=tidy(bound), details=about(problem) | {"notes": [NO_ROSTER_YET]})
    report = _checked(problem, found.assignments)
    slack = TOLERANCE * report.objective + 1e-9
    if report.objective < bound - max(slack, TOLERANCE):
        raise SolverFault(f"the checker scored {report.objective}, below the solver's bound of {bound}")
    proved = report.objective <= bound + slack
    details = about(problem) | {"assignments": _dump(problem, found.assignments)} | report.findings() | more
    bound = report.objective if proved else tidy(bound)
    return Result("optimal" if proved else "feasible", report.objective, bound, report.metrics, details)


def _explanation(problem: Roster, budget: Budget, clue: Sequence[str] | None) -> Json:
    conflict, minimal = find_conflict(problem, budget.share(0.75), clue)
    messages = conflict_words(conflict, budget.share(0.25).at_most(2))
    closest = closest_roster(problem, budget)
    explanation: Json = {"conflict": messages, "closest": None}
    if not minimal:
        explanation["notes"] = [NOT_MINIMAL]
    if closest is not None:
        report = score(problem, closest).to_json()
        del report["valid"]
        explanation["closest"] = {"assignments": _dump(problem, closest)} | report
    return explanation


def _dump(problem: Roster, assignments: Sequence[Assignment]) -> list[Json]:
    place = {person.id: index for index, person in enumerate(problem.employees)}
    ordered = sorted(assignments, key=lambda one: (place[one.employee], one.duty.day, one.duty.start))
    return [dump_assignment(problem.calendar, one) for one in ordered]
