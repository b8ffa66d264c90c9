"""One event on its way to one receiver. Every change of a delivery's state is here."""

import json
import random
from dataclasses import asdict, dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, insert, select, update

from shiftwright.problem.result import Json
from shiftwright.store.database import Conflict, NotFound, new_id, now, storable
from shiftwright.store.outbox import Event, take_events
from shiftwright.store.rows import fetch_all, fetch_one, select_for
from shiftwright.store.subscriptions import Subscription, get_subscription, list_subscriptions, set_enabled
from shiftwright.store.tables import deliveries

STATES = ("pending", "delivered", "failed")
PAUSES = (2, 5, 15, 60, 300, 900, 1800, 3600, 7200, 14_400, 28_800, 28_800)  # about a day in all
LONGEST_PAUSE = 24 * 3600
LEASE_SECONDS = 25  # a try that has not been reported by then is made again
LOGGED_TRIES = 50


@dataclass(frozen=True)
class Delivery:
    id: str
    subscription_id: str
    type: str
    plan: str | None
    state: str
    tries: int
    log: list[Json]
    next_try_at: float | None
    created_at: float


@dataclass(frozen=True)
class Parcel:
    """A delivery that one thread has claimed for one try."""

    id: str
    try_number: int
    body: str
    subscription: Subscription


@dataclass(frozen=True)
class Reply:
    """The receiver's status, or why there is none."""

    seconds: float
    status: int | None = None
    error: str | None = None
    retry_after: float | None = None

    @property
    def accepted(self) -> bool:
        return self.status is not None and 200 <= self.status < 300


_DELIVERIES = select_for(Delivery, deliveries)


def fan_out(tx: Connection) -> int:
    """Turn the oldest events of the outbox into deliveries, and say how many events there were."""
    events = take_events(tx)
    for subscription in list_subscriptions(tx, hold=True) if events else ():
        for event in filter(subscription.wants, events):
            _add(tx, subscription.id, event)
    return len(events)


def ping(tx: Connection, subscription_id: str) -> str:
    _require_enabled(tx, subscription_id)
    return _add(tx, subscription_id, Event(new_id(), "ping", None, {"id": subscription_id}, now(tx)))


def replay(tx: Connection, subscription_id: str, delivery_id: str) -> None:
    """Send it again now, under the same id, with a fresh day of retries."""
    get_delivery(tx, subscription_id, delivery_id)
    _require_enabled(tx, subscription_id)
    again = {"state": "pending", "tries": 0, "next_try_at": now(tx)}
    tx.execute(update(deliveries).where(deliveries.c.id == delivery_id).values(again))


def subscriptions_with_work(connection: Connection) -> list[str]:
    due = select(deliveries.c.subscription_id).where(deliveries.c.next_try_at <= now(connection))
    return list(connection.scalars(due.distinct()))


def claim_delivery(tx: Connection, subscription_id: str) -> Parcel | None:
    moment = now(tx)
    due = select(*deliveries.c["id", "tries", "body"]).where(
        deliveries.c.subscription_id == subscription_id, deliveries.c.next_try_at <= moment
    )
    row = tx.execute(
        due.order_by(deliveries.c.next_try_at).limit(1).with_for_update(skip_locked=True)
    ).first()
    if row is None:
        return None
    leased = {"tries": row.tries + 1, "next_try_at": moment + LEASE_SECONDS}
    tx.execute(update(deliveries).where(deliveries.c.id == row.id).values(leased))
    return Parcel(row.id, row.tries + 1, row.body, get_subscription(tx, subscription_id))


def record_reply(tx: Connection, parcel: Parcel, reply: Reply) -> None:
    if reply.status == 410 and parcel.subscription.id in (
        one.id for one in list_subscriptions(tx, hold=True)
    ):
        set_enabled(tx, parcel.subscription.id, False, "the receiver answered 410 Gone")
    this = deliveries.c.id == parcel.id
    delivery = fetch_one(tx, Delivery, _DELIVERIES.where(this).with_for_update())
    if delivery is None:
        return
    moment = now(tx)
    entry = {"at": moment - reply.seconds, **asdict(reply), "error": storable(reply.error)}
    changes: Json = {"log": [*delivery.log, entry][-LOGGED_TRIES:]}
    if reply.accepted:
        changes |= {"state": "delivered", "next_try_at": None}
    elif delivery.state == "pending" and delivery.tries == parcel.try_number:  # not replayed meanwhile
        pause = _pause_after(parcel.try_number, reply)
        changes |= (
            {"state": "failed", "next_try_at": None} if pause is None else {"next_try_at": moment + pause}
        )
    tx.execute(update(deliveries).where(this).values(changes))


def get_delivery(connection: Connection, subscription_id: str, delivery_id: str) -> Delivery:
    this = deliveries.c.id == delivery_id, deliveries.c.subscription_id == subscription_id
    found = fetch_one(connection, Delivery, _DELIVERIES.where(*this))
    if found is None:
        raise NotFound(f"the webhook {subscription_id} has no delivery {delivery_id}")
    return found


def get_payload(connection: Connection, delivery_id: str) -> Json | None:
    body = connection.scalar(select(deliveries.c.body).where(deliveries.c.id == delivery_id))
    return dict(json.loads(body)) if body else None


def list_deliveries(
    connection: Connection,
    subscription_id: str | None = None,
    *,
    plan: str | None = None,
    state: str | None = None,
    before: str | None = None,
    limit: int = 50,
) -> list[Delivery]:
    """Newest first. `before` is the last id of the previous page."""
    equal = {"subscription_id": subscription_id, "plan": plan, "state": state}
    query = _DELIVERIES.filter_by(**{column: storable(value) for column, value in equal.items() if value})
    if before:
        query = query.where(deliveries.c.id < storable(before))
    return fetch_all(connection, Delivery, query.order_by(deliveries.c.id.desc()).limit(limit))


def _add(tx: Connection, subscription_id: str, event: Event) -> str:
    timestamp = datetime.fromtimestamp(event.created_at, UTC).isoformat(timespec="milliseconds")
    body = json.dumps({"type": event.type, "timestamp": timestamp, "data": event.data}, separators=(",", ":"))
    delivery_id, moment = new_id(), now(tx)
    about = {"id": delivery_id, "subscription_id": subscription_id, "type": event.type, "plan": event.plan}
    fresh = {"state": "pending", "tries": 0, "log": [], "next_try_at": moment, "created_at": moment}
    tx.execute(insert(deliveries).values(**about, **fresh, body=body))
    return delivery_id


def _pause_after(try_number: int, reply: Reply) -> float | None:
    if try_number > len(PAUSES):
        return None
    backoff = PAUSES[try_number - 1] * random.uniform(0.8, 1.2)
    return max(backoff, min(reply.retry_after or 0, LONGEST_PAUSE))


def _require_enabled(tx: Connection, subscription_id: str) -> None:
    if reason := get_subscription(tx, subscription_id).disabled_reason:
        raise Conflict(f'the webhook is disabled ({reason}); PATCH it with {{"enabled": true}} first')
