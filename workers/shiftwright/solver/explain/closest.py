"""The roster that comes closest when there is none. Each step is an ordinary problem with our own costs."""

from collections.abc import Sequence
from dataclasses import replace

from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.members import hard_part
from shiftwright.solver.roster.search import find

POLISH_SECONDS = 2


def closest_roster(problem: Roster, budget: Budget) -> Sequence[Assignment] | None:
    hard, rule_cost = hard_part(problem), None
    found = find(_softened(hard, 1, rule_cost), budget.share(0.85))
    if found.infeasible:
        # The rules contradict one another. One broken weighs more than all the demand there is.
        hours = [
            need.people * ((need.span[1] - need.span[0]) / 60 if need.span else 1) for need in hard.needs
        ]
        rule_cost = 4 * (sum(hours) + 1)
        found = find(_softened(hard, 1, rule_cost), budget.share(0.85))
    if found.assignments is None or not found.proved:
        return found.assignments
    # Among the rosters that miss as little, a planner wants a cheap one that grants wishes.
    weight = 20 * (score(problem, found.assignments).objective + 1)
    cheap = find(_softened(problem, weight, rule_cost and rule_cost * weight), budget.at_most(POLISH_SECONDS))
    if cheap.assignments is None:
        return found.assignments
    as_close = score(_softened(hard, 1, rule_cost), cheap.assignments).objective <= found.objective + 1e-6
    return cheap.assignments if as_close else found.assignments


def _softened(problem: Roster, demand_cost: float, rule_cost: float | None) -> Roster:
    """Hard demand at a cost and, with a `rule_cost`, everything else that is hard too."""
    demand = [
        replace(row, under_cost=demand_cost) if row.under_cost is None else row for row in problem.demand
    ]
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
