"""What the roster methods hand back."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from shiftwright.problem.types import Assignment


@dataclass(frozen=True)
class Found:
    assignments: Sequence[Assignment] | None = None
    objective: float = math.inf  # the method's own score; the checker has the last word
    bound: float = -math.inf  # proved; infinite where no roster exists

    @property
    def infeasible(self) -> bool:
        return self.bound == math.inf

    @property
    def proved(self) -> bool:
        """Whether the roster is optimal, or there is none."""
        return self.within(0)

    def within(self, gap: float) -> bool:
        if self.assignments is None:
            return self.infeasible
        return self.objective - max(self.bound, 0) <= (gap + 1e-9) * abs(self.objective) + 1e-9

    def merged(self, other: "Found") -> "Found":
        """The better roster and the better bound of two attempts at one problem."""
        best = other if other.objective < self.objective else self
        return Found(best.assignments, best.objective, max(self.bound, other.bound))


IMPOSSIBLE = Found(bound=math.inf)

Listener = Callable[[Found], None]  # told of each better roster or bound


def ignore(found: Found) -> None:
    """The listener for a search that nobody watches."""
