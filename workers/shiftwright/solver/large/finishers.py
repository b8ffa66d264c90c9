"""What SCIP does with the compact model: it proves small rosters, and mends what the lines went without."""

import math
import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from shiftwright.checker.report import Miss
from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Employee, Roster, Rule
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.best import Best
from shiftwright.solver.roster.found import Found, Listener
from shiftwright.solver.roster.parts import size_of
from shiftwright.solver.roster.relaxations import alone, hard_part, with_soft_demand, with_soft_rules

# In choices: people x roles x duties.
PROVABLE = 1000
REFUTABLE = 50_000  # where the lines have found no roster, SCIP may show that there is none
NEIGHBOURHOOD = 1500
NEIGHBOURHOOD_SECONDS = 3


def finish_with_scip(best: Best) -> None:
    """The lines' bound is that of a mix of lines, which no roster need reach. The rest takes branching."""
    problem = best.model.problem
    size = size_of(problem, problem.employees)
    if size <= PROVABLE or (best.cost == math.inf and size <= REFUTABLE):
        best.take(compact.search(problem, best.budget.share(0.5), start=best.found().assignments))


def line_alone(problem: Roster, person: Employee, budget: Budget, like: Sequence[Assignment] = ()) -> Found:
    """A line that keeps the person's own hard rules, with as many of the assignments `like` as is easy."""
    hard = hard_part(alone(problem, person))
    roughly = replace(hard, options=replace(hard.options, gap=0.1))
    return compact.search(roughly, budget, prices=dict.fromkeys(like, -1))


def mend(problem: Roster, draft: Found, unread: Sequence[Rule], budget: Budget, listener: Listener) -> Found:
    """Makes a valid roster of one that ignores some rules, and then improves it a neighbourhood at a time."""
    assignments = _with_valid_lines(problem, draft.assignments or (), budget)
    if assignments is None:
        return Found(bound=draft.bound)
    eased, draw = _eased(problem, 10 * (draft.objective or 1)), random.Random(problem.options.seed)
    best, cost, stuck = Found(bound=draft.bound), score(eased, assignments).objective, 0
    report, paths = score(problem, assignments), {rule.path for rule in unread}
    small = size_of(problem, problem.employees) <= PROVABLE  # then SCIP is better off with the whole
    while True:
        if report.valid and report.objective < best.objective:
            listener(best := Found(assignments, report.objective, best.bound))
        if small or budget.spent or best.within(problem.options.gap):
            return best
        trouble = report.violations or [miss for miss in report.misses if miss.path in paths]
        free = _neighbourhood(problem, draw.choice(trouble) if trouble else None, draw, stuck)
        found = compact.search(
            eased, budget.at_most(NEIGHBOURHOOD_SECONDS), start=assignments, free=free, quick=True
        )
        stuck += 1
        if found.assignments is not None and found.objective < cost * (1 - 1e-9):
            assignments, cost, stuck = found.assignments, found.objective, 0
            report = score(problem, assignments)


def _with_valid_lines(
    problem: Roster, draft: Sequence[Assignment], budget: Budget
) -> Sequence[Assignment] | None:
    lines: dict[str, Sequence[Assignment]] = {}
    drafted, own = defaultdict(list), tuple(rule for rule in problem.rules if not rule.joint)
    for one in draft:
        drafted[one.employee].append(one)
    for miss in score(replace(problem, demand=(), rules=own), draft).violations:
        if miss.employee and miss.employee not in lines:
            found = line_alone(problem, problem.people[miss.employee], budget, drafted[miss.employee])
            if found.assignments is None:
                return None
            lines[miss.employee] = found.assignments
    return [one for line in ({**drafted, **lines}).values() for one in line]


def _eased(problem: Roster, cost: float) -> Roster:
    """What ties people together is broken at a high cost, so that it can be mended a little at a time."""
    eased = with_soft_rules(with_soft_demand(problem, cost, cost), cost, lambda rule: rule.joint)
    return replace(eased, options=replace(problem.options, gap=0))


def _neighbourhood(
    problem: Roster, miss: Miss | None, draw: random.Random, stuck: int
) -> set[tuple[str, int]]:
    """People and days around a miss, if there is one: a few people for long, or many for a few days."""
    days, ids = problem.calendar.days, list(problem.people)
    room = NEIGHBOURHOOD * days * len(ids) / max(size_of(problem, problem.employees), 1)  # in person-days
    length = min(draw.choice([3, 7, 28]), days)
    middle = draw.randrange(days) if miss is None or miss.day is None or stuck % 3 == 2 else miss.day
    first = min(max(middle - length // 2, 0), days - length)
    people = draw.sample(ids, min(max(int(room / length), 1), len(ids)))
    if miss and miss.employee and miss.employee not in people:
        people[0] = miss.employee
    return {(person, day) for person in people for day in range(first, first + length)}
