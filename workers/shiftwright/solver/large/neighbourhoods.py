"""SCIP on a few people and days at a time. It reads every rule, so it mends what the lines went without."""

import random
from collections.abc import Sequence
from dataclasses import replace

from shiftwright.checker.report import Miss
from shiftwright.checker.roster import score
from shiftwright.problem.types import Roster, Rule
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.found import Found, Listener

CHOICES = 1500  # in one neighbourhood
SECONDS = 3


def mend(problem: Roster, draft: Found, unread: Sequence[Rule], budget: Budget, listener: Listener) -> Found:
    """Improves a roster that may break the unread rules, which meanwhile cost more than all else."""
    assignments, draw = draft.assignments or (), random.Random(problem.options.seed)
    eased = _eased(problem, unread, 10 * (draft.objective or 1))
    best, cost, stuck = Found(bound=draft.bound), score(eased, assignments).objective, 0
    report = score(problem, assignments)
    while True:
        if report.valid and report.objective < best.objective:
            best = Found(assignments, report.objective, best.bound)
            listener(best)
        if budget.spent or best.within(problem.options.gap):
            return best
        paths = {rule.path for rule in unread}
        trouble = report.violations or [miss for miss in report.misses if miss.path in paths]
        free = _neighbourhood(problem, draw.choice(trouble) if trouble else None, draw, stuck)
        found = compact.search(eased, budget.at_most(SECONDS), start=assignments, free=free, quick=True)
        stuck += 1
        if found.assignments is not None and found.objective < cost * (1 - 1e-9):
            assignments, cost, stuck = found.assignments, found.objective, 0
            report = score(problem, assignments)


def _eased(problem: Roster, unread: Sequence[Rule], cost: float) -> Roster:
    hard = [rule for rule in unread if rule.hard_part() is rule]
    rules = [replace(rule, cost=cost) if rule in hard else rule for rule in problem.rules]
    return replace(problem, rules=tuple(rules), options=replace(problem.options, gap=0))


def _neighbourhood(
    problem: Roster, miss: Miss | None, draw: random.Random, stuck: int
) -> set[tuple[str, int]]:
    """Around a miss, if there is one. The longer nothing has helped, the more people it takes in."""
    days, ids = problem.calendar.days, list(problem.people)
    per_day = max(sum(map(len, problem.duties)) / days, 1)
    length = min(days, max(round(CHOICES / per_day / draw.choice([1, 3, 8])), 7))
    count = min(len(ids), max(int(CHOICES / per_day / length), 1), 1 + 2 * stuck)
    middle = draw.randrange(days) if miss is None or miss.day is None or stuck % 2 else miss.day
    first = min(max(middle - length // 3, 0), days - length)
    people = draw.sample(ids, count)
    if miss and miss.employee and miss.employee not in people:
        people[0] = miss.employee
    return {(person, day) for person in people for day in range(first, first + length)}
