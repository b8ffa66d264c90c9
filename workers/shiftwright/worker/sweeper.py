"""Chores that every worker does once a second, outside Celery. Each is safe to run twice at once."""

import logging
from collections.abc import Callable

from shiftwright.messaging.broker import Broker
from shiftwright.plans.replanning import advance
from shiftwright.settings import Settings
from shiftwright.store.activity import backlog
from shiftwright.store.database import UNAVAILABLE, Database, NotFound
from shiftwright.store.leases import expire_lease
from shiftwright.store.plans import plans_to_advance
from shiftwright.store.workers import live_workers, overdue_leases
from shiftwright.worker.courier import Courier
from shiftwright.worker.minder import log_losses

log = logging.getLogger(__name__)


def requeue_lost_work(database: Database, broker: Broker, settings: Settings) -> None:
    with database.read() as connection:
        overdue = overdue_leases(connection, settings.lease_seconds)
    for lease in overdue:
        with database.write() as tx:
            states = expire_lease(tx, lease, settings.lease_seconds)
        log_losses(states, f"the worker {lease.worker} stopped answering")


def wake_idle_processes(database: Database, broker: Broker, settings: Settings) -> None:
    """Makes up for nudges that were lost, and finds work for a worker that has just joined."""
    with database.read() as connection:
        waiting = backlog(connection)
        workers = live_workers(connection, settings.lease_seconds)
    idle = sum(max(0, worker.slots - worker.busy) for worker in workers)
    broker.nudge(min(waiting.queued, max(idle, 1 if waiting.queued_jobs else 0)))


def advance_plans(database: Database, broker: Broker, settings: Settings) -> None:
    with database.read() as connection:
        names = plans_to_advance(connection)
    for name in names:
        try:
            with database.write() as tx:
                advance(tx, name)
        except NotFound:
            continue  # deleted since it was listed
        except UNAVAILABLE:
            raise
        except Exception:  # one plan must not hold up the rest
            log.exception("plan=%r could not be advanced, and will be tried again", name)
    if names:
        wake_idle_processes(database, broker, settings)


CHORES: list[Callable[[Database, Broker, Settings], None]] = [
    requeue_lost_work,
    wake_idle_processes,
    advance_plans,
    Courier(),
]
