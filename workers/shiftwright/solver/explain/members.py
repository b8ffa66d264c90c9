"""What a conflict can consist of, and the problems that hold only some of it."""

from collections.abc import Collection
from dataclasses import replace

from shiftwright.problem.types import Roster

FROZEN = "/published/frozen_before"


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
