"""Rotating rosters, as one closed walk through (day, what the rules remember).

The model counts how often each step is taken, so its size does not depend on the number of people.
"""

from shiftwright.problem.types import Roster
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.roster.found import Found, Listener
from shiftwright.solver.rotating.circulation import circulate
from shiftwright.solver.rotating.graph import steps_of


def search(problem: Roster, budget: Budget, listener: Listener) -> Found:
    """The compact model takes over where people differ, or where a rule needs a longer memory."""
    try:
        steps = steps_of(problem, budget.share(0.3))
    except OutOfTime:
        steps = None
    found = Found() if steps is None else circulate(problem, steps, budget.share(0.7))
    if found.assignments is not None:
        listener(found)
    if found.within(problem.options.gap):
        return found
    return found.merged(compact.search(problem, budget, listener, start=found.assignments))
