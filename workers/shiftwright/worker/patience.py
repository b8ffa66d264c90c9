"""Outlast a database that is restarting or full."""

import logging
import time
from collections.abc import Callable
from typing import TypeVar

from shiftwright.store.database import UNAVAILABLE, cause_of

log = logging.getLogger(__name__)
T = TypeVar("T")


def patiently(act: Callable[[], T]) -> T:
    pause = 0.1
    while True:
        try:
            return act()
        except UNAVAILABLE as error:
            log.warning("waiting for the database: %s", cause_of(error))
            time.sleep(pause)
            pause = min(2 * pause, 3)
