"""Large rosters, one person's line at a time. docs/solver.md explains the method.

Importing this package is cheap: numba is only loaded by a search.
"""

from shiftwright.problem.types import Roster
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.found import Found, Listener, ignore

__all__ = ["search", "warm_up"]


def search(problem: Roster, budget: Budget, listener: Listener = ignore) -> Found:
    """The best roster found within the budget, and a true bound. It ends early once the two meet."""
    from shiftwright.solver.large import strategy

    return strategy.search(problem, budget, listener)


def warm_up() -> None:
    """Compiles the inner loops, or loads them from their cache."""
    from shiftwright.solver.large import strategy

    strategy.warm_up()
