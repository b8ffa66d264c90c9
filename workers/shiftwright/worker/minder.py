"""Watches a worker's pool from outside it.

Leases are renewed here rather than by the processes that hold them, because a solver may keep Python's lock
for a long time. From here a crash is also seen at once, and a process that will not stop can be ended.
"""

import contextlib
import logging
import os
import time

import psutil

from shiftwright.settings import Settings
from shiftwright.store.database import Database, now
from shiftwright.store.leases import break_lease, hand_back, jobs_held
from shiftwright.store.records import Lease
from shiftwright.store.workers import heartbeat, leases_of, retire_worker

log = logging.getLogger(__name__)

CANCEL_GRACE_SECONDS = 1.4


class Minder:
    def __init__(self, database: Database, settings: Settings, worker: str, slots: int) -> None:
        self._database = database
        self._settings = settings
        self._worker = worker
        self._slots = slots
        self._next_heartbeat = 0.0

    def look(self) -> None:
        """Call this several times a second."""
        with self._database.read() as connection:
            leases = leases_of(connection, self._worker)
        healthy = [lease for lease in leases if self._tend(lease)]
        if time.monotonic() >= self._next_heartbeat:
            with self._database.write() as tx:
                heartbeat(tx, self._worker, self._slots, healthy)
            self._next_heartbeat = time.monotonic() + self._settings.lease_seconds / 5

    def retire(self) -> None:
        """Leave, and put the work in hand back in the queue at no cost to it."""
        with self._database.write() as tx:
            retire_worker(tx, self._worker)
            leases = leases_of(tx, self._worker)
        for lease in leases:
            with self._database.write() as tx:
                hand_back(tx, lease)

    def _tend(self, lease: Lease) -> bool:
        """Deal with a process that is in trouble, and say whether its lease should be renewed."""
        try:
            process = psutil.Process(lease.pid)
            status, megabytes = process.status(), process.memory_info().rss / 2**20
            ours = os.getpid() in (parent.pid for parent in process.parents())
        except (psutil.NoSuchProcess, psutil.AccessDenied):
            ours = False
        if not ours or status == psutil.STATUS_ZOMBIE:
            self._break(lease, "the process that solved it crashed or was killed")
        elif megabytes > self._settings.memory_mb:
            _kill(process)
            cap = f"{self._settings.memory_mb:g} MB (SHIFTWRIGHT_MEMORY_MB)"
            self._break(lease, f"it needed more than the memory cap of {cap}")
        elif self._ignores_cancel(lease):
            # The store is told first: the process may hold SQLite's lock, or be about to finish.
            with self._database.write() as tx:
                if held := jobs_held(tx, lease):
                    hand_back(tx, lease)
                    _kill(process)
                    log.info("job=%s did not stop when cancelled, so its process was ended", ",".join(held))
        else:
            return bool(status != psutil.STATUS_STOPPED)
        return False

    def _ignores_cancel(self, lease: Lease) -> bool:
        with self._database.read() as connection:
            asked = [moment for moment in jobs_held(connection, lease).values() if moment]
            return bool(asked) and now(connection) - min(asked) > CANCEL_GRACE_SECONDS

    def _break(self, lease: Lease, reason: str) -> None:
        with self._database.write() as tx:
            states = break_lease(tx, lease, reason)
        log_losses(states, reason)


def log_losses(states: dict[str, str], reason: str) -> None:
    for state in set(states.values()):
        job_ids = sorted(job_id for job_id in states if states[job_id] == state)
        others = f" and {len(job_ids) - 1} more" if len(job_ids) > 1 else ""
        log.warning("job=%s%s lost a try, now %s: %s", job_ids[0], others, state, reason)


def _kill(process: psutil.Process) -> None:
    with contextlib.suppress(psutil.NoSuchProcess):
        process.kill()
