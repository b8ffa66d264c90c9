"""From calls to people and back, by Erlang C."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache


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
        return math.ceil(_agents_needed(self, self.load(calls, minutes)) / (1 - self.shrinkage))

    def level_reached(self, calls: Fraction, minutes: int, people: int) -> float:
        """The share of calls answered in time, by the whole agents that shrinkage leaves of `people`."""
        if not calls:
            return 1
        there, load = math.floor(people * (1 - self.shrinkage)), self.load(calls, minutes)
        if there <= load:
            return 0  # the queue grows without end
        return next(level for agents, level in _levels(self, load) if agents == there or level == 1)


@lru_cache(maxsize=4096)
def _agents_needed(queue: Queue, load: Fraction) -> int:
    return next(agents for agents, level in _levels(queue, load) if level >= queue.service_level - 1e-12)


def _levels(queue: Queue, load: Fraction) -> Iterator[tuple[int, float]]:
    """The share of calls answered in time, for each number of agents above the load."""
    erlangs, stable = float(load), math.floor(load) + 1
    patience = queue.answer_seconds / float(queue.handle_seconds)
    # Erlang B's recursion never overflows, and forgets where it began within a few standard deviations.
    agents, blocked = max(int(erlangs - 12 * math.sqrt(erlangs)), 0), 1.0
    while True:
        agents += 1
        blocked = erlangs * blocked / (agents + erlangs * blocked)
        if agents >= stable:
            waits = agents * blocked / (agents - erlangs * (1 - blocked))
            yield agents, max(1 - waits * math.exp((erlangs - agents) * patience), 0)
