"""The main process of `up`, `api` and `worker`."""

import logging
import os
import secrets
import signal
import socket
import time
from collections.abc import Callable
from functools import partial
from threading import Event, Thread

from shiftwright.cli.serving import children
from shiftwright.cli.serving.exposure import require_key_beyond_loopback
from shiftwright.logs import start_logging
from shiftwright.messaging.broker import Broker
from shiftwright.settings import Settings
from shiftwright.store.database import UNAVAILABLE, Database, cause_of
from shiftwright.store.migrate import open_database
from shiftwright.worker.minder import Minder
from shiftwright.worker.sweeper import CHORES

log = logging.getLogger(__name__)


def supervise(
    settings: Settings,
    *,
    address: tuple[str, int] | None = None,
    slots: int = 0,
    on_start: Callable[[str], None] | None = None,
) -> None:
    """Run a front on `address`, a worker with `slots`, or both, until SIGINT or SIGTERM.

    `on_start` is called with the front's URL, in a thread of its own.
    """
    start_logging()
    stopping = Event()
    signals: list[int] = []  # a handler may not take the lock inside an Event
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
            signal.signal(number, lambda number, _frame: signals.append(number))

    broker = Broker(settings.broker_url)
    listener = children.listen(*address) if address else None
    database = open_database(settings)
    if listener:
        require_key_beyond_loopback(listener, database, settings)
    family = [_start_broker(settings, broker)] if settings.embeds_broker else []
    if listener:
        family.append(children.front(listener))
    name = f"{socket.gethostname()}-{secrets.token_hex(3)}"
    family += children.worker(name, slots) if slots else []
    leave = _start_duties(database, broker, settings, name, slots, stopping) if slots else None
    if listener and on_start:
        Thread(target=on_start, args=(_url_of(listener),), daemon=True).start()
    try:
        while not signals:
            for child in family:
                child.keep_alive(settings)
            stopping.wait(0.1)
    finally:
        stopping.set()
        if leave:
            leave()
        for child in reversed(family):
            child.stop()
        database.close()


def count_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_broker(settings: Settings, broker: Broker) -> children.Child:
    """The others start once it answers, so that none begins by backing off."""
    child = children.broker(settings)
    child.keep_alive(settings)
    deadline = time.monotonic() + 5
    while not broker.is_up() and time.monotonic() < deadline:
        time.sleep(0.02)
    return child


def _start_duties(
    database: Database, broker: Broker, settings: Settings, name: str, slots: int, stopping: Event
) -> Callable[[], None]:
    """Start minding the pool and sweeping. Returns the function that hands the worker's jobs back."""
    minder = Minder(database, settings, name, slots)

    def mind() -> None:
        _repeat(minder.look, 0.2, stopping)
        _attempt(minder.retire)

    minding = Thread(target=mind, daemon=True)
    minding.start()
    for chore in CHORES:
        duty = partial(chore, database, broker, settings)
        Thread(target=_repeat, args=(duty, 1, stopping), daemon=True).start()
    log.info("worker %s solves %d at a time", name, slots)
    return lambda: minding.join(timeout=8)  # with the database away, the leases run out by themselves


def _repeat(duty: Callable[[], None], seconds: float, stopping: Event) -> None:
    while not stopping.is_set():
        stopping.wait(seconds if _attempt(duty) else 2)


def _attempt(duty: Callable[[], None]) -> bool:
    try:
        duty()
    except UNAVAILABLE as error:
        log.warning("the database is unavailable: %s", cause_of(error))
    except Exception:
        log.exception("a periodic duty failed, and will be tried again")
    else:
        return True
    return False


def _url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
