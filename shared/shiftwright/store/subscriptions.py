"""Who is told of which events."""

import base64
import secrets
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from sqlalchemy import Connection, delete, insert, update

from shiftwright.store.database import NotFound, new_id, now
from shiftwright.store.outbox import Event
from shiftwright.store.rows import fetch_all, fetch_one, select_for
from shiftwright.store.tables import deliveries, subscriptions

EVENT_TYPES = (
    "job.finished",
    "batch.finished",
    "plan.published",
    "plan.proposed",
    "plan.infeasible",
    "plan.failed",
)


@dataclass(frozen=True)
class Subscription:
    id: str
    url: str = field(repr=False)
    events: list[str]
    plan: str | None
    secret: str = field(repr=False)
    old_secret: str | None = field(repr=False)
    old_secret_until: float | None
    disabled_reason: str | None
    created_at: float

    @property
    def enabled(self) -> bool:
        return self.disabled_reason is None

    @property
    def shown_url(self) -> str:
        """Without a password or a query, where receivers often keep a secret."""
        parts = urlsplit(self.url)
        login, _, host = parts.netloc.rpartition("@")
        hidden = {"netloc": f"***@{host}" if login else host, "query": parts.query and "***"}
        return parts._replace(**hidden, fragment="").geturl()

    def wants(self, event: Event) -> bool:
        chosen = event.type in self.events and self.plan in (None, event.plan)
        return self.enabled and chosen and self.created_at <= event.created_at

    def secrets_at(self, moment: float) -> list[str]:
        overlap = self.old_secret and moment < (self.old_secret_until or 0)
        return [self.secret, self.old_secret] if overlap and self.old_secret else [self.secret]


_SUBSCRIPTIONS = select_for(Subscription, subscriptions)


def new_signing_secret() -> str:
    return "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()


def create_subscription(tx: Connection, url: str, events: list[str], plan: str | None = None) -> Subscription:
    row = {"id": new_id(), "url": url, "events": events, "plan": plan}
    tx.execute(insert(subscriptions).values(**row, secret=new_signing_secret(), created_at=now(tx)))
    return get_subscription(tx, str(row["id"]))


def get_subscription(connection: Connection, subscription_id: str) -> Subscription:
    found = fetch_one(connection, Subscription, _SUBSCRIPTIONS.where(subscriptions.c.id == subscription_id))
    if found is None:
        raise NotFound(f"there is no webhook {subscription_id}")
    return found


def list_subscriptions(connection: Connection, *, hold: bool = False) -> list[Subscription]:
    """With `hold`, none of them can be deleted before the transaction ends."""
    query = _SUBSCRIPTIONS.order_by(subscriptions.c.id.desc())
    return fetch_all(
        connection, Subscription, query.with_for_update(read=True, key_share=True) if hold else query
    )


def change_subscription(tx: Connection, subscription_id: str, **changes: object) -> None:
    if changes:
        tx.execute(update(subscriptions).where(subscriptions.c.id == subscription_id).values(changes))


def set_enabled(tx: Connection, subscription_id: str, enabled: bool, reason: str = "switched off") -> None:
    """Deliveries that still wait are given up, and can be replayed."""
    get_subscription(tx, subscription_id)
    change_subscription(tx, subscription_id, disabled_reason=None if enabled else reason)
    if not enabled:
        waiting = deliveries.c.subscription_id == subscription_id, deliveries.c.state == "pending"
        tx.execute(update(deliveries).where(*waiting).values(state="failed", next_try_at=None))


def rotate_secret(tx: Connection, subscription_id: str, overlap_seconds: float) -> Subscription:
    """Deliveries are signed with the old secret too, for as long as the overlap lasts."""
    old = {"old_secret": subscriptions.c.secret, "old_secret_until": now(tx) + overlap_seconds}
    change_subscription(tx, subscription_id, secret=new_signing_secret(), **old)
    return get_subscription(tx, subscription_id)


def delete_subscription(tx: Connection, subscription_id: str) -> None:
    get_subscription(tx, subscription_id)
    tx.execute(delete(subscriptions).where(subscriptions.c.id == subscription_id))
