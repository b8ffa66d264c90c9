"""Every schedule of a tiny problem, scored by the checker alone."""

import math
from itertools import combinations, product

from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment


def day_choices(problem):
    for person in problem.employees:
        for duties in problem.duties:
            options = [Assignment(person.id, duty, role) for duty in duties for role in person.roles]
            yield [
                chosen for n in range(person.max_shifts_per_day + 1) for chosen in combinations(options, n)
            ]


def schedule_count(problem):
    return math.prod(map(len, day_choices(problem)))


def reports(problem):
    for days in product(*day_choices(problem)):
        yield score(problem, [assignment for day in days for assignment in day])


def optimum(problem):
    """None if there is no valid schedule."""
    return min((report.objective for report in reports(problem) if report.valid), default=None)


def feasible(problem):
    return any(report.valid for report in reports(problem))
