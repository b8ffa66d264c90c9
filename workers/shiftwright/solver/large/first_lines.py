"""A valid line for everybody, which all later steps keep."""

import math

import numpy as np

from shiftwright.solver.large.arrays import HARD, Effort
from shiftwright.solver.large.finishers import line_alone
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.rounds import Pull

ATTEMPTS = 7


def draw_first_lines(market: Market) -> bool:
    """Whether it found one for everybody."""
    market.round(Effort(width=4, tuning=3), Pull(strength=10, noise=0.15))
    counters = market.lines.counters
    for attempt in range(1, ATTEMPTS + 1):
        if not len(people := market.invalid()):
            return True
        if market.model.complete and (market.bounds[people] > HARD / 2).any():
            market.best.prove(math.inf)
        # Where limits are tight, care less about cost and look wider.
        counters["multiplier"][np.isin(counters["person"], people)] *= 0.3
        effort = Effort(width=8 << attempt, tuning=10, ends=2 << attempt)
        market.turns(people, effort, Pull(strength=10, noise=1, scale=0.3**attempt))
    choices = market.choices()
    for person in market.invalid():
        if (line := _ask_scip(market, person)) is None:
            return False
        choices[person] = line
    market.adopt(choices)
    return not len(market.invalid())


def _ask_scip(market: Market, number: int) -> list[int] | None:
    """That the beam finds no line proves nothing."""
    person = market.model.people[number]
    found = line_alone(market.model.problem, person.employee, market.best.budget)
    if found.infeasible:
        market.best.prove(math.inf)
    return None if found.assignments is None else person.menu.line_of(found.assignments)
