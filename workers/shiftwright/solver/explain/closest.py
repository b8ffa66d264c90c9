"""The roster that comes closest when there is none. Each step is an ordinary problem with our own costs."""

from collections.abc import Sequence
from dataclasses import replace

from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.members import hard_part
from shiftwright.solver.roster.parts import part_for, teams_of
from shiftwright.solver.roster.search import find, find_briefly

POLISH_SECONDS = 3


def closest_roster(problem: Roster, budget: Budget) -> Sequence[Assignment] | None:
    hard, rule_cost = hard_part(problem), None
    found = find(_softened(hard, 1, rule_cost), budget.share(0.95))
    if found.infeasible:
        # The rules contradict one another. One broken weighs more than all the demand there is.
        rule_cost = 4 * (sum(need.people * max(need.hours, 1) for need in hard.needs) + 1)
        found = find(_softened(hard, 1, rule_cost), budget.share(0.95))
    if found.assignments is None or not found.proved:
        return found.assignments
    teams, time = teams_of(problem), budget.at_most(POLISH_SECONDS)
    return [
        assignment
        for index, team in enumerate(teams)
        for assignment in _polished(
            part_for(problem, team), found.assignments, rule_cost, time.share(1 / (len(teams) - index))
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
    cheap = find_briefly(_softened(part, weight, rule_cost and rule_cost * weight), budget).assignments
    if cheap is None or score(misses, cheap).objective > score(misses, theirs).objective + 1e-6:
        return theirs
    return cheap if score(part, cheap).objective < cost else theirs


def _softened(problem: Roster, demand_cost: float, rule_cost: float | None) -> Roster:
    """Hard demand at a cost and, with a `rule_cost`, everything else that is hard too."""
    demand = [row.softened(demand_cost) for row in problem.demand]
    if rule_cost is None:
        return replace(problem, demand=tuple(demand))
    soft_rules = [rule for rule in problem.rules if rule.cost is not None]
    hard_rules = [replace(hard, cost=rule_cost) for rule in problem.rules if (hard := rule.hard_part())]
    return replace(
        problem,
        demand=tuple(
            replace(row, exact=False, over_cost=rule_cost / 2) if row.exact else row for row in demand
        ),
        rules=(*soft_rules, *hard_rules),
        # Between a pin and leave, or a rule and leave, the leave stands.
        requests=tuple(
            replace(one, cost=rule_cost * (1 if one.work else 1.5)) if one.cost is None else one
            for one in problem.requests
        ),
        published=problem.published and replace(problem.published, frozen_cost=rule_cost),
    )
