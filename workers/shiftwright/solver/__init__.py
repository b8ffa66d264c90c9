"""Problem in, checked result out. No Celery and no SQL: the command line and the workers call the same."""

from collections.abc import Callable

from shiftwright.problem.result import Progress, Result
from shiftwright.problem.types import Problem, Staffing
from shiftwright.solver.budget import Budget
from shiftwright.solver.faults import SolverFault

__all__ = ["SolverFault", "solve", "warm_up"]


def solve(
    problem: Problem,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Result:
    """The best schedule found within the problem's time limit, or why there is none.

    `cancelled` is polled, also from another thread; once it is true, the best so far is returned.
    """
    budget = Budget.of(problem.options.time_limit_s, cancelled)
    if isinstance(problem, Staffing):
        from shiftwright.solver.staffing import solve_staffing

        return solve_staffing(problem, budget, on_progress)
    from shiftwright.solver.roster.answer import solve_roster

    return solve_roster(problem, budget, on_progress)


def warm_up() -> None:
    """Compiles the inner loops of the large-roster method, or loads them from their cache."""
    from shiftwright.solver import large

    large.warm_up()
