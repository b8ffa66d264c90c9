"""What a plan has been told, in order of arrival, and what came of each event."""

from dataclasses import dataclass

from sqlalchemy import Connection, func, select, update

from shiftwright.problem.result import Json
from shiftwright.store.database import NotFound, now, storable, upsert
from shiftwright.store.rows import fetch_all, fetch_one, select_for
from shiftwright.store.tables import plan_events as events

STATES = ("pending", "applied", "unmatched", "ignored", "rejected")


@dataclass(frozen=True)
class PlanEvent:
    id: str
    number: int
    type: str | None
    employee: str | None
    state: str
    message: str | None
    body: Json
    source: str | None
    created_at: float


_EVENTS = select_for(PlanEvent, events)


def add_event(tx: Connection, plan: str, event_id: str, body: Json, **about: str | None) -> PlanEvent:
    """Store the event unless its id is known, and return the one that is stored."""
    last = tx.scalar(select(func.max(events.c.number)).where(events.c.plan == plan)) or 0
    row = {"plan": plan, "id": event_id, "number": last + 1, "body": body, "created_at": now(tx)}
    words = {column: storable(value) for column, value in {"state": "pending", **about}.items()}
    tx.execute(
        upsert(tx, events).values(**row, **words).on_conflict_do_nothing(index_elements=["plan", "id"])
    )
    return get_event(tx, plan, event_id)


def get_event(connection: Connection, plan: str, event_id: str) -> PlanEvent:
    found = fetch_one(connection, PlanEvent, _EVENTS.where(events.c.plan == plan, events.c.id == event_id))
    if found is None:
        raise NotFound(f"the plan {plan} has no event {event_id}")
    return found


def list_events(
    connection: Connection, plan: str, state: str | None = None, before: int | None = None, limit: int = 50
) -> list[PlanEvent]:
    """Newest first. `before` is the last number of the previous page."""
    query = _EVENTS.where(events.c.plan == plan)
    if state:
        query = query.where(events.c.state == state)
    if before:
        query = query.where(events.c.number < before)
    return fetch_all(connection, PlanEvent, query.order_by(events.c.number.desc()).limit(limit))


def next_pending(connection: Connection, plan: str) -> PlanEvent | None:
    pending = _EVENTS.where(events.c.plan == plan, events.c.state == "pending")
    return fetch_one(connection, PlanEvent, pending.order_by(events.c.number).limit(1))


def settle_event(tx: Connection, plan: str, event_id: str, state: str, message: str | None) -> None:
    this = events.c.plan == plan, events.c.id == event_id
    tx.execute(update(events).where(*this).values(state=state, message=storable(message)))


def reopen_leave(tx: Connection, plan: str, employees: list[str]) -> None:
    """Leave that came before the plan knew these people gets another turn."""
    theirs = events.c.plan == plan, events.c.employee.in_(employees), events.c.type.startswith("leave.")
    unmatched = update(events).where(*theirs, events.c.state == "unmatched")
    tx.execute(unmatched.values(state="pending", message=None))
