"""The time that a solve may take, and the wish to stop it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Budget:
    deadline: float  # on the monotonic clock
    cancelled: Callable[[], bool] | None = None
    started: float = field(default_factory=time.monotonic)

    @classmethod
    def of(cls, seconds: float, cancelled: Callable[[], bool] | None = None) -> "Budget":
        return cls(time.monotonic() + seconds, cancelled)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        """In seconds; nothing once the solve is cancelled."""
        return 0 if self.cancelled and self.cancelled() else max(self.deadline - time.monotonic(), 0)

    @property
    def spent(self) -> bool:
        return self.left <= 0

    def at_most(self, seconds: float) -> "Budget":
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def share(self, fraction: float) -> "Budget":
        return self.at_most(self.left * fraction)

    def check(self) -> None:
        """For long work that has nothing to show until it ends, such as building a model."""
        if self.spent:
            raise OutOfTime


class OutOfTime(Exception):
    pass
