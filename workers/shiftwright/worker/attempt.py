"""One try at one job: the call to the solver, and the record of its progress."""

import logging
import math
import time
from collections.abc import Callable

from shiftwright.problem.faults import BadInput
from shiftwright.problem.result import Json, Progress
from shiftwright.problem.types import Problem
from shiftwright.schemas import load_problem
from shiftwright.solver import SolverFault, solve
from shiftwright.store.records import Outcome, PackedResult, split_id
from shiftwright.worker.repeats import solve_scenario

log = logging.getLogger(__name__)

MAX_POINTS = 400
HUNG_SECONDS = 300


class Attempt:
    def __init__(self, job_id: str, cancelled: Callable[[], bool]) -> None:
        self.job_id = job_id
        self.hung_at = math.inf
        self._cancelled = cancelled
        self._started = time.monotonic()
        self._points: list[Json] = []
        self._latest: Progress | None = None
        self._told: Progress | None = None
        self._quiet_until = 0.0

    def solve(self, problem_of: Callable[[str], Json]) -> Outcome:
        """A fault that a second try would only repeat fails the job. A lack of memory is raised."""
        try:
            document = problem_of(self.job_id)
            result = (
                solve_scenario(document, self._solve)
                if split_id(self.job_id)
                else self._solve(load_problem(document))
            )
        except BadInput as error:
            return self._failure("; ".join(map(str, error.faults)))
        except SolverFault as error:
            return self._failure(str(error))
        except MemoryError:
            raise
        except Exception as error:
            log.exception("job=%s met an internal error", self.job_id)
            return self._failure(f"internal error: {error!r}")
        self._add_point(self._seconds(), result.headline["objective"], result.headline["bound"])
        return Outcome(self.job_id, self._seconds(), result, progress=self._points)

    def news(self) -> Outcome | None:
        """What has changed since the last call. Building results gets at most a tenth of the time."""
        latest, told, began = self._latest, self._told, time.monotonic()
        if latest is None or latest is told or began < self._quiet_until:
            return None
        self._told = latest
        best = None
        if latest.objective is not None and (told is None or latest.objective != told.objective):
            try:
                best = PackedResult.of(latest.result().stored())
            except SolverFault:
                log.exception("job=%s: the best so far was rejected", self.job_id)
        self._quiet_until = began + 10 * (time.monotonic() - began)
        return Outcome(self.job_id, self._seconds(), best, progress=list(self._points))

    def _solve(self, problem: Problem) -> PackedResult:
        self.hung_at = self._started + 2 * problem.options.time_limit_s + HUNG_SECONDS
        return PackedResult.of(solve(problem, on_progress=self._note, cancelled=self._cancelled).stored())

    def _note(self, progress: Progress) -> None:
        self._add_point(progress.seconds, progress.objective, progress.bound)
        self._latest = progress

    def _add_point(self, seconds: float, objective: float | None, bound: float | None) -> None:
        if len(self._points) >= MAX_POINTS:
            self._points = self._points[::2]
        point = {"seconds": round(seconds, 3), "objective": _finite(objective), "bound": _finite(bound)}
        self._points.append(point)

    def _failure(self, reason: str) -> Outcome:
        return Outcome(self.job_id, self._seconds(), error=reason[:2000] or "the solver failed")

    def _seconds(self) -> float:
        return time.monotonic() - self._started


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None
