"""Events, written in the transaction that made them true, so that a crash loses none."""

from dataclasses import dataclass

from sqlalchemy import Connection, delete, insert, select

from shiftwright.problem.result import Json
from shiftwright.store.database import new_id, now
from shiftwright.store.tables import outbox


@dataclass(frozen=True)
class Event:
    id: str
    type: str
    plan: str | None
    data: Json
    created_at: float


def add_event(tx: Connection, event_type: str, data: Json, *, plan: str | None = None) -> None:
    tx.execute(insert(outbox).values(id=new_id(), type=event_type, plan=plan, data=data, created_at=now(tx)))


def take_events(tx: Connection, limit: int = 100) -> list[Event]:
    """Remove and return the oldest events. They come back if the transaction fails."""
    oldest = select(outbox).order_by(outbox.c.id).limit(limit).with_for_update(skip_locked=True)
    events = [Event(**row) for row in tx.execute(oldest).mappings()]
    tx.execute(delete(outbox).where(outbox.c.id.in_([event.id for event in events])))
    return events


def events_wait(connection: Connection) -> bool:
    return connection.scalar(select(outbox.c.id).limit(1)) is not None
