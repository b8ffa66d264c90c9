"""Deliver webhooks. Each receiver has threads of its own, so a slow one holds up nobody else."""

import logging
from collections import defaultdict
from threading import Thread

from shiftwright.messaging.broker import Broker
from shiftwright.settings import Settings
from shiftwright.store.database import UNAVAILABLE, Database, cause_of
from shiftwright.store.deliveries import (
    Parcel,
    claim_delivery,
    fan_out,
    record_reply,
    subscriptions_with_work,
)
from shiftwright.store.outbox import events_wait
from shiftwright.worker.sending import send

log = logging.getLogger(__name__)

THREADS_PER_RECEIVER = 4


class Courier:
    """A chore. A receiver gets one thread, and one more each time that it is found to be behind."""

    def __init__(self) -> None:
        self._threads: dict[str, list[Thread]] = defaultdict(list)

    def __call__(self, database: Database, broker: Broker, settings: Settings) -> None:
        with database.read() as connection:
            more = events_wait(connection)
        while more:
            with database.write() as tx:
                more = fan_out(tx) > 0
        with database.read() as connection:
            behind = subscriptions_with_work(connection)
        for subscription_id, threads in list(self._threads.items()):
            threads[:] = [thread for thread in threads if thread.is_alive()]
            if not threads:
                del self._threads[subscription_id]
        for subscription_id in behind:
            if len(threads := self._threads[subscription_id]) < THREADS_PER_RECEIVER:
                threads.append(
                    Thread(target=deliver_due, args=(database, settings, subscription_id), daemon=True)
                )
                threads[-1].start()


def deliver_due(database: Database, settings: Settings, subscription_id: str) -> None:
    """No transaction is open while a receiver is being waited for."""
    try:
        while parcel := _claim(database, subscription_id):
            reply = send(parcel, settings.webhook_allow)
            with database.write() as tx:
                record_reply(tx, parcel, reply)
            log.log(
                logging.DEBUG if reply.accepted else logging.WARNING,
                "webhook=%s delivery=%s try %d: %s",
                *(subscription_id, parcel.id, parcel.try_number, reply.status or reply.error),
            )
    except UNAVAILABLE as error:
        log.warning("webhook=%s waits for the database: %s", subscription_id, cause_of(error))


def _claim(database: Database, subscription_id: str) -> Parcel | None:
    with database.write() as tx:
        return claim_delivery(tx, subscription_id)
