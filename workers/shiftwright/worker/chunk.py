"""Solve the jobs of one lease, while a second thread keeps in touch with the store."""

import logging
import os
import time
from collections import deque
from collections.abc import Callable
from threading import Event, Lock, Thread

from shiftwright.problem.result import Json
from shiftwright.store.claims import CHUNK_SECONDS, Claim
from shiftwright.store.database import UNAVAILABLE, Database, NotFound
from shiftwright.store.leases import finish_jobs, hand_back, jobs_held, save_progress
from shiftwright.store.reads import get_batch, get_problem
from shiftwright.store.records import Outcome
from shiftwright.worker.attempt import Attempt
from shiftwright.worker.patience import patiently

log = logging.getLogger(__name__)

WATCH_SECONDS = 0.25


class Chunk:
    def __init__(self, database: Database, claim: Claim) -> None:
        self._database = database
        self._lease = claim.lease
        self._waiting = deque(claim.job_ids)
        self._wanted = set(claim.job_ids)  # still leased, and not cancelled
        self._attempt: Attempt | None = None
        self._outcomes: list[Outcome] = []
        self._turn = Lock()  # guards the step from one job to the next
        self._over = Event()

    def run(self) -> None:
        watcher = Thread(target=self._watch, daemon=True)
        watcher.start()
        try:
            self._solve_all()
        except NotFound:
            log.info("job=%s was deleted before it started", ",".join(self._wanted))
        finally:
            self._over.set()
            watcher.join()
        patiently(self._write)

    def _solve_all(self) -> None:
        problem_of = patiently(self._find_problems)
        while attempt := self._next_attempt():
            if attempt.job_id in self._wanted:
                log.log(self._log_level, "job=%s started", attempt.job_id)
                self._outcomes.append(attempt.solve(problem_of))

    def _next_attempt(self) -> Attempt | None:
        with self._turn:
            if not self._waiting:
                return None
            job_id = self._waiting.popleft()
            self._attempt = Attempt(job_id, cancelled=lambda: job_id not in self._wanted)
            return self._attempt

    def _find_problems(self) -> Callable[[str], Json]:
        """One read serves the whole chunk."""
        with self._database.read() as connection:
            if self._lease.batch_id:
                batch = get_batch(connection, self._lease.batch_id)
                return lambda job_id: batch.problem(int(job_id.rpartition("-")[2]))
            return {job_id: get_problem(connection, job_id) for job_id in self._wanted}.__getitem__

    def _watch(self) -> None:
        overrun = time.monotonic() + 2 * CHUNK_SECONDS
        while not self._over.wait(WATCH_SECONDS):
            if self._attempt and time.monotonic() > self._attempt.hung_at:
                log.error("job=%s hangs far past its time limit; ending its process", self._attempt.job_id)
                os._exit(1)
            try:
                with self._database.read() as connection:
                    held = jobs_held(connection, self._lease)
                self._wanted = {job_id for job_id, cancelled_at in held.items() if not cancelled_at}
                if len(held) > 1 and time.monotonic() > overrun:
                    self._shed_the_rest()
                if self._attempt and (news := self._attempt.news()):
                    with self._database.write() as tx:
                        save_progress(tx, self._lease, news)
            except UNAVAILABLE:
                continue  # the solve goes on, and its end is written with more patience

    def _shed_the_rest(self) -> None:
        """A slow scenario must hold up neither those before it nor those after it."""
        with self._turn:
            self._waiting.clear()
            current = self._attempt
        if current:
            self._write(keep=current.job_id)

    def _write(self, keep: str | None = None) -> None:
        outcomes = list(self._outcomes)
        with self._database.write() as tx:
            states = finish_jobs(tx, self._lease, outcomes)
            hand_back(tx, self._lease, keep=keep)
        del self._outcomes[: len(outcomes)]
        for outcome in outcomes:
            if outcome.job_id not in states:
                log.warning("job=%s late result refused: the job is no longer ours", outcome.job_id)
            elif outcome.error:
                log.warning("job=%s failed: %s", outcome.job_id, outcome.error)
            else:
                state = states[outcome.job_id]
                log.log(self._log_level, "job=%s %s in %.2f s", outcome.job_id, state, outcome.seconds)

    @property
    def _log_level(self) -> int:
        return logging.DEBUG if self._lease.batch_id else logging.INFO
