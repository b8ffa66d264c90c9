"""Chooses a method for each part of a roster problem."""

import math
from collections.abc import Sequence

from shiftwright.problem.types import Employee, Roster
from shiftwright.solver import compact, rotating
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.found import IMPOSSIBLE, Found, Listener, ignore
from shiftwright.solver.roster.parts import part_for, pressure_on, size_of, teams_of
from shiftwright.solver.roster.repair import as_published, repaired

# SCIP alone proves a tiny part. It has a quick try at a small one, which spares most of them numba's start.
TINY_CHOICES = 300
SMALL_CHOICES = 6000
SMALL_PERSON_DAYS = 260


def find(problem: Roster, budget: Budget, listener: Listener = ignore) -> Found:
    if problem.calendar.rotating:
        return rotating.search(problem, budget, listener)
    teams = sorted(teams_of(problem), key=lambda team: size_of(problem, team))
    tried = [Found()] * len(teams)
    early = budget.share(_compact_share(problem, teams))
    small = {index: part_for(problem, team) for index, team in enumerate(teams) if is_small(problem, team)}
    for turn, index in enumerate(sorted(small, key=lambda index: -pressure_on(small[index]))):
        others = _together(tried[:index] + tried[index + 1 :])
        tiny, to_go = size_of(problem, teams[index]) <= TINY_CHOICES, len(small) - turn
        # A quick try limits its own effort, so it need not be held to an even share of the time.
        share = 1 if to_go == 1 else min(2 / to_go, 0.7) if tiny else 0.6
        watch = _beside(others, Found(), listener)
        tried[index] = compact.search(small[index], early.share(share), watch, quick=not tiny)
        if tried[index].infeasible:
            return IMPOSSIBLE
    # What is left goes to the large method as one problem, so that there is a whole roster at once.
    unsettled = [index for index, found in enumerate(tried) if not found.within(problem.options.gap)]
    if not unsettled or budget.spent:
        return _together(tried)
    settled = _together([found for index, found in enumerate(tried) if index not in unsettled])
    so_far = _together([tried[index] for index in unsettled])
    rest = part_for(problem, [person for index in unsettled for person in teams[index]])
    return _together([settled, _search_large(rest, budget, so_far, _beside(settled, so_far, listener))])


def find_briefly(problem: Roster, budget: Budget) -> Found:
    """For what is only nice to have: a small problem is not worth numba's start."""
    return (
        compact.search(problem, budget, quick=True)
        if is_small(problem, problem.employees)
        else find(problem, budget)
    )


def _compact_share(problem: Roster, teams: Sequence[Sequence[Employee]]) -> float:
    """How much of the time SCIP may take before the large method has its turn."""
    if size_of(problem, teams[-1]) <= TINY_CHOICES:
        return 1
    return 0.85 if len(teams) > 1 and all(is_small(problem, team) for team in teams) else 0.5


def _search_large(problem: Roster, budget: Budget, found: Found, listener: Listener) -> Found:
    from shiftwright.solver import large  # not sooner: it loads numba

    if problem.published:
        found = found.merged(repaired(problem, as_published(problem), budget.share(0.2)))
        if found.within(problem.options.gap):
            return found
        listener(found)
    return found.merged(large.search(problem, budget, _beside(Found((), 0), found, listener)))


def is_small(problem: Roster, team: Sequence[Employee]) -> bool:
    choices, person_days = size_of(problem, team), len(team) * problem.calendar.days
    return choices <= TINY_CHOICES or (choices <= SMALL_CHOICES and person_days <= SMALL_PERSON_DAYS)


def _together(parts: Sequence[Found]) -> Found:
    bound = sum(max(part.bound, 0) for part in parts)  # no cost is negative
    if any(part.assignments is None for part in parts):
        return Found(None, math.inf, bound)
    assignments = tuple(one for part in parts for one in part.assignments or ())
    return Found(assignments, sum(part.objective for part in parts), bound)


def _beside(others: Found, so_far: Found, listener: Listener) -> Listener:
    """A listener to one part that reports on the whole."""
    if listener is ignore or others.assignments is None:
        return ignore
    return lambda found: listener(_together([others, so_far.merged(found)]))
