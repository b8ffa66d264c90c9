"""From calls to people, by Erlang C."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Queue:
    handle_seconds: Fraction
    answer_seconds: float
    service_level: float
    shrinkage: Fraction = Fraction(0)

    def load(self, calls: Fraction, minutes: int) -> Fraction:
        """In erlangs."""
        return calls * self.handle_seconds / (minutes * 60)

    def people_needed(self, calls: Fraction, minutes: int) -> int:
        if not calls:
            return 0
        levels = self._levels(self.load(calls, minutes))
        agents = next(agents for agents, level in levels if level >= self.service_level)
        return math.ceil(agents / (1 - self.shrinkage))

    def _levels(self, load: Fraction) -> Iterator[tuple[int, float]]:
        """The share of calls answered in time, for each number of agents above the load."""
        erlangs, blocked, agents = float(load), 1.0, 0
        patience = self.answer_seconds / float(self.handle_seconds)
        while True:
            agents += 1
            blocked = erlangs * blocked / (agents + erlangs * blocked)  # Erlang B's recursion never overflows
            if agents > erlangs:
                waits = agents * blocked / (agents - erlangs * (1 - blocked))
                yield agents, 1 - waits * math.exp((erlangs - agents) * patience)
