"""The roster that comes closest when there is none. Each step is an ordinary problem with our own costs."""

from collections.abc import Sequence

from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.parts import part_for, teams_of
from shiftwright.solver.roster.relaxations import hard_part, with_nothing_hard, with_soft_demand
from shiftwright.solver.roster.search import find, find_briefly
from shiftwright.solver.roster.trim import trimmed

POLISH_SECONDS = 3


def closest_roster(problem: Roster, budget: Budget) -> Sequence[Assignment] | None:
    hard, rule_cost = hard_part(problem), None
    soft = _softened(hard, 1, rule_cost)
    found = find(soft, budget.share(0.95))
    if found.infeasible:
        # The rules contradict one another. One broken weighs more than all the demand there is.
        rule_cost = 4 * (sum(need.people * max(need.hours, 1) for need in hard.needs) + 1)
        soft = _softened(hard, 1, rule_cost)
        found = find(soft, budget.share(0.95))
    if found.assignments is None:
        return None
    roster = trimmed(soft, found.assignments, budget)
    if not found.proved:
        return roster
    teams, time = teams_of(problem), budget.at_most(POLISH_SECONDS)
    return [
        assignment
        for index, team in enumerate(teams)
        for assignment in _polished(
            part_for(problem, team), roster, rule_cost, time.share(1 / (len(teams) - index))
        )
    ]


def _polished(
    part: Roster, roster: Sequence[Assignment], rule_cost: float | None, budget: Budget
) -> Sequence[Assignment]:
    """Among the rosters that miss as little, a planner wants a cheap one that grants wishes."""
    theirs = [one for one in roster if one.employee in part.people]
    if budget.spent:
        return theirs
    cost, misses = score(part, theirs).objective, _softened(hard_part(part), 1, rule_cost)
    weight = 20 * (cost + 1)
    weighed = _softened(part, weight, rule_cost and rule_cost * weight)
    cheap = find_briefly(weighed, budget).assignments
    if cheap is None or score(misses, cheap).objective > score(misses, theirs).objective + 1e-6:
        return theirs
    return trimmed(weighed, cheap, budget) if score(part, cheap).objective < cost else theirs


def _softened(problem: Roster, demand_cost: float, rule_cost: float | None) -> Roster:
    if rule_cost is None:
        return with_soft_demand(problem, demand_cost)
    return with_nothing_hard(problem, demand_cost, rule_cost)
