"""A valid line for everybody, which all later steps keep."""

import math
from dataclasses import replace

import numpy as np

from shiftwright.solver import compact
from shiftwright.solver.large.arrays import HARD
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull

ATTEMPTS = 8


def draw_first_lines(market: Market) -> bool:
    """Whether it found one for everybody."""
    market.round(market.whole(width=8, tuning=6), Pull(strength=10, noise=0.15), step=0)
    for attempt in range(1, ATTEMPTS + 1):
        if not len(people := market.invalid()):
            return True
        if market.model.complete and (market.bounds[people] > HARD / 2).any():
            market.best.prove(math.inf)
        # Where limits are tight, care less about cost and look wider.
        market.lines.counters["multiplier"][np.isin(market.lines.counters["person"], people)] *= 0.3
        turn = market.whole(width=8 << attempt, tuning=10, ends=2 << attempt)
        market.turns(people, turn, Pull(strength=10, noise=1, scale=0.3**attempt))
    return all(_ask_scip(market, person) for person in market.invalid())


def _ask_scip(market: Market, number: int) -> bool:
    """That the beam finds no line proves nothing."""
    problem, person = market.model.problem, market.model.people[number]
    employee = replace(person.employee, hourly_rate=0)
    alone = replace(
        problem,
        employees=(employee,),
        demand=(),
        rules=tuple(hard for rule in problem.rules if not rule.joint and (hard := rule.hard_part())),
        requests=tuple(request for request in problem.requests_of[employee.id] if request.cost is None),
        options=replace(problem.options, gap=1e9),
    )
    found = compact.search(alone, market.best.budget)
    if found.infeasible:
        market.best.prove(math.inf)
    line = None if found.assignments is None else person.menu.line_of(found.assignments)
    placed = line is not None and market.place(number, np.array(line))
    market.commit()
    return placed
