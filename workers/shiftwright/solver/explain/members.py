"""What a conflict can consist of, and the problems that hold only some of it."""

from collections.abc import Collection
from dataclasses import replace

from shiftwright.problem.types import Options, Roster

FROZEN = "/published/frozen_before"


def hard_part(problem: Roster) -> Roster:
    """Only what decides whether a roster exists: every roster of it costs nothing."""
    published = problem.published if problem.published and problem.published.frozen_days else None
    return replace(
        problem,
        options=Options(seed=problem.options.seed),
        employees=tuple(replace(one, hourly_rate=0, hire_cost=0, idle_cost=0) for one in problem.employees),
        demand=tuple(
            replace(row, over_cost=0, under_cost=None if row.under_cost is None else 0)
            for row in problem.demand
            if row.under_cost is None or row.exact
        ),
        premiums=(),
        requests=tuple(request for request in problem.requests if request.cost is None),
        rules=tuple(hard for rule in problem.rules if (hard := rule.hard_part())),
        published=published and replace(published, change_cost=0),
    )


def members_of(hard: Roster) -> list[str]:
    """As paths. Rules come first: dropping them makes every later question easier."""
    paths = [rule.path for rule in hard.rules] + [row.path for row in hard.demand]
    return paths + [FROZEN] * bool(hard.published) + [request.path for request in hard.requests]


def only(hard: Roster, paths: Collection[str]) -> Roster:
    kept = set(paths)
    return replace(
        hard,
        demand=tuple(row for row in hard.demand if row.path in kept),
        requests=tuple(request for request in hard.requests if request.path in kept),
        rules=tuple(rule for rule in hard.rules if rule.path in kept),
        published=hard.published if FROZEN in kept else None,
    )
