"""The best roster and the best bound so far, and telling the listener of them."""

import math
import time
from collections.abc import Callable, Sequence

from shiftwright.problem.types import Assignment
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.model import Model
from shiftwright.solver.large.tables import Array
from shiftwright.solver.roster.found import IMPOSSIBLE, Found, Listener, ignore

TELLING_SHARE = 0.02  # of the time: spelling out a large roster is slow
BIG_NEWS = 0.8  # of the cost last told: such a roster is told at once


class Finished(Exception):
    """The search is over: proved, close enough, out of time or cancelled."""


class Best:
    """Costs are in the model's unit."""

    def __init__(self, model: Model, budget: Budget, listener: Listener) -> None:
        self.model, self.budget, self.listener = model, budget, listener
        self.choices: Array | None = None
        self.cost, self.bound = math.inf, 0.0  # no cost is negative
        self._spelled: Sequence[Assignment] | None = None
        self._news, self._quiet_until, self._told = False, 0.0, math.inf

    def offer(self, cost: float, choices: Callable[[], Array]) -> None:
        if cost < self.cost - 1e-7:
            self.cost, self.choices, self._spelled, self._news = cost, choices(), None, True
        self.check()

    def take(self, found: Found) -> None:
        """What another method has found for the same problem."""
        unit = self.model.scale.unit
        if found.objective / unit < self.cost - 1e-7:
            self.cost, self.choices, self._spelled, self._news = (
                found.objective / unit,
                None,
                found.assignments,
                True,
            )
        self.bound = max(self.bound, found.bound / unit)
        self.check()

    def prove(self, bound: float) -> None:
        step = self.model.scale.step
        if self.cost == math.inf and bound > self.model.ceiling * (1 + 1e-9) + 1e-5:
            bound = math.inf
        elif step and 0 < bound < math.inf:
            bound = math.ceil((bound * (1 - 1e-9) - 1e-6) / step) * step
        if bound > self.bound:
            self.bound, self._news = bound, True
        self.check()

    def check(self) -> None:
        """Ends the search if it is over, and passes on any news."""
        if self.budget.spent or self._standing(()).within(self.model.problem.options.gap):
            raise Finished
        began = time.monotonic()
        is_due = began >= self._quiet_until or self.cost < BIG_NEWS * self._told
        if self._news and self.listener is not ignore and is_due:
            self._news, self._told = False, self.cost
            self.listener(self.found())
            self._quiet_until = began + (time.monotonic() - began) / TELLING_SHARE

    def found(self) -> Found:
        if self._spelled is None and self.choices is not None:
            self._spelled = self.model.assignments(self.choices)
        return self._standing(self._spelled or ())

    def _standing(self, assignments: Sequence[Assignment]) -> Found:
        unit = self.model.scale.unit
        if self.cost == math.inf:
            return IMPOSSIBLE if self.bound == math.inf else Found(bound=self.bound * unit)
        # The lines' own bounds each leave out what is too little to tell from rounding.
        met = self.bound >= self.cost - 1e-6 * len(self.model.people)
        return Found(assignments, self.cost * unit, (self.cost if met else self.bound) * unit)
