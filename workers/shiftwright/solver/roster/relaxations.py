"""Problems that ask less than a given one: without its costs, or with a price on what it forbids."""

from collections.abc import Callable
from dataclasses import replace

from shiftwright.problem.types import Employee, Options, Roster, Rule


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


def alone(problem: Roster, person: Employee) -> Roster:
    """One person, without all that ties them to others."""
    return replace(
        problem,
        employees=(person,),
        demand=(),
        requests=tuple(problem.requests_of[person.id]),
        rules=tuple(rule for rule in problem.rules if not rule.joint),
    )


def with_soft_demand(problem: Roster, under_cost: float, over_cost: float | None = None) -> Roster:
    """Hard demand at a cost. Without an `over_cost`, an exact row stays a cap."""
    demand = [row.softened(under_cost) for row in problem.demand]
    if over_cost is not None:
        demand = [replace(row, exact=False, over_cost=over_cost) if row.exact else row for row in demand]
    return replace(problem, demand=tuple(demand))


def with_soft_rules(problem: Roster, cost: float, which: Callable[[Rule], bool] = lambda _: True) -> Roster:
    def softened(rule: Rule) -> Rule:
        hard = rule.hard_part() if which(rule) else None
        return replace(hard, cost=cost) if hard else rule

    return replace(problem, rules=tuple(map(softened, problem.rules)))


def with_nothing_hard(problem: Roster, under_cost: float, rule_cost: float) -> Roster:
    return replace(
        with_soft_rules(with_soft_demand(problem, under_cost, rule_cost / 2), rule_cost),
        # Between a pin and leave, or a rule and leave, the leave stands.
        requests=tuple(
            replace(one, cost=rule_cost * (1 if one.work else 1.5)) if one.cost is None else one
            for one in problem.requests
        ),
        published=problem.published and replace(problem.published, frozen_cost=rule_cost),
    )
