"""`?wait=`: hold a request until its job or batch has ended, or its plan has settled."""

import time
from collections.abc import Callable
from threading import BoundedSemaphore
from typing import TypeVar

from sqlalchemy import Connection

from shiftwright.api.context import service
from shiftwright.store.records import BatchStatus, Job

THREADS = 64
MAX_WAIT_SECONDS = 300

# Some threads never wait, so that waiting requests cannot shut others out.
_waiters = BoundedSemaphore(THREADS - 16)

Work = TypeVar("Work", Job, BatchStatus)
Found = TypeVar("Found")


def wait_for_end(look_up: Callable[[Connection, str], Work], work_id: str, seconds: float) -> Work:
    return wait_for(lambda connection: look_up(connection, work_id), lambda work: work.ended, seconds)


def wait_for(look: Callable[[Connection], Found], ready: Callable[[Found], bool], seconds: float) -> Found:
    started = time.monotonic()
    may_wait = seconds > 0 and _waiters.acquire(blocking=False)
    try:
        while True:
            with service().database.read() as connection:
                found = look(connection)
            waited = time.monotonic() - started
            left = min(seconds, MAX_WAIT_SECONDS) - waited
            if ready(found) or not may_wait or left <= 0:
                return found
            time.sleep(min(left, 0.01 + waited / 25, 0.25))
    finally:
        if may_wait:
            _waiters.release()
