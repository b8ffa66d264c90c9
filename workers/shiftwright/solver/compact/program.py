"""An integer program in which any value may also be a plain number, and any limit may have a cost."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from pyscipopt import Expr, Model, quicksum
from pyscipopt.scip import Term

from shiftwright.solver.budget import Budget

Linear = Any  # a PySCIPOpt expression, or a plain number where nothing is left to decide

_CONSTANT = Term()
_TOLERANCE = 1e-6


class Impossible(Exception):
    """A hard limit is broken by what is already fixed."""


def is_open(value: Linear) -> bool:
    return isinstance(value, Expr)


def constant_of(value: Linear) -> float:
    """Its value when nobody works any open option."""
    return float(value.terms.get(_CONSTANT, 0) if is_open(value) else value)


def total(values: Iterable[Linear]) -> Linear:
    terms = list(values)
    return quicksum(terms) if any(map(is_open, terms)) else sum(terms)


class Program:
    def __init__(self, model: Model, budget: Budget) -> None:
        self.model, self.budget = model, budget
        self._costs: list[Linear] = []
        self._scale, self._offset = 1.0, 0.0

    def binary(self) -> Linear:
        return self.model.addVar(vtype="B")

    def amount(self, *, whole: bool) -> Linear:
        return self.model.addVar(vtype="I" if whole else "C")

    def any_of(self, flags: Sequence[Linear]) -> Linear:
        """1 if one of the 0-or-1 values is 1, else 0."""
        if any(not is_open(flag) and flag for flag in flags):
            return 1
        flags = [flag for flag in flags if is_open(flag)]
        if len(flags) <= 1:
            return total(flags)
        some = self.binary()
        for flag in flags:
            self.model.addCons(flag <= some)
        self.model.addCons(some <= quicksum(flags))
        return some

    def pay(self, cost: Linear) -> None:
        self._costs.append(cost)

    def at_most(
        self, value: Linear, limit: float, cost: float | None = None, *, whole: bool = True
    ) -> Linear:
        """Keeps `value` within `limit` or, with a `cost`, pays for each unit above it."""
        if not is_open(value):
            excess = value - limit if value - limit > _TOLERANCE else 0
            if excess and cost is None:
                raise Impossible
            self.pay(excess * (cost or 0))
            return
        if cost == 0:
            return
        self.budget.check()
        if cost is None:
            self.model.addCons(value <= limit)
            return
        excess = self.amount(whole=whole and limit == int(limit))
        self.model.addCons(value - excess <= limit)
        self.pay(cost * excess)

    def exactly(self, value: Linear, figure: float) -> None:
        if is_open(value):
            self.model.addCons(value == figure)
        elif value != figure:
            raise Impossible

    def set_objective(self) -> None:
        objective = quicksum(self._costs)
        self._offset = constant_of(objective)
        # SCIP's tolerances are absolute, so very small costs are scaled up to 1.
        largest = max((abs(cost) for term, cost in objective.terms.items() if term != _CONSTANT), default=0)
        self._scale = largest if 0 < largest < 1 else 1
        self.model.setObjective((objective - self._offset) * (1 / self._scale))

    def objective(self) -> float:
        """Of the best solution."""
        return float(self.model.getSolObjVal(self.model.getBestSol())) * self._scale + self._offset

    def bound(self) -> float:
        """Infinite where there is no solution."""
        status, bound = self.model.getStatus(), float(self.model.getDualbound())
        if status in ("infeasible", "inforunbd"):
            return math.inf
        if status == "optimal":
            return self.objective()
        return bound * self._scale + self._offset if abs(bound) < self.model.infinity() else -math.inf
