"""Each rule is one function, registered here by its type."""

from collections.abc import Sequence
from functools import singledispatch

from shiftwright.problem.types import Rule
from shiftwright.solver.compact.grid import Grid, OpenLine


@singledispatch
def constrain(rule: Rule, grid: Grid, lines: Sequence[OpenLine]) -> None:
    """Adds a rule for the people whom it concerns."""
    raise NotImplementedError(rule.kind)
