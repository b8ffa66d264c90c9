"""An integer program as plain lists, so that either of two solvers can take it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

Terms = list[tuple[int, float]]  # each a column and its coefficient


@dataclass
class Program:
    """Minimises `objective` over whole numbers. Solvers branch on the `leading` columns first."""

    lower: list[float] = field(default_factory=list)
    upper: list[float] = field(default_factory=list)
    rows: list[tuple[Terms, float, float]] = field(default_factory=list)
    objective: Terms = field(default_factory=list)
    leading: list[int] = field(default_factory=list)
    mostly_settled: bool = False  # whether it is easier than its size suggests

    def count(self, least: float = 0, most: float = math.inf) -> int:
        """Adds a column."""
        self.lower.append(least)
        self.upper.append(most)
        return len(self.lower) - 1

    def counts(self, how_many: int) -> list[int]:
        first = len(self.lower)
        self.lower += [0] * how_many
        self.upper += [math.inf] * how_many
        return list(range(first, first + how_many))

    def require(self, terms: Terms, least: float = -math.inf, most: float = math.inf) -> None:
        self.rows.append((terms, least, most))

    def same(self, these: Sequence[int], those: Sequence[int]) -> None:
        self.require(plus(these) + minus(those), 0, 0)


@dataclass(frozen=True)
class Solution:
    values: list[int] | None = None
    objective: float = math.inf
    bound: float = 0  # proved; infinite where there is no solution. No cost is negative.


def plus(columns: Sequence[int]) -> Terms:
    return [(column, 1) for column in columns]


def minus(columns: Sequence[int]) -> Terms:
    return [(column, -1) for column in columns]


def value_of(terms: Terms, values: Sequence[int]) -> float:
    return sum(values[column] * factor for column, factor in terms)


def slack(objective: float) -> float:
    """How far two objectives may lie apart and count as the same."""
    return 1e-9 * abs(objective) + 1e-9
