"""Store an event. A worker applies it within a second; the sender does not wait for that."""

from typing import Any

from sqlalchemy import Connection

from shiftwright.plans.shapes import read_event
from shiftwright.store.plan_events import PlanEvent, add_event
from shiftwright.store.plans import require_plan


def accept_event(tx: Connection, plan: str, body: Any, source: str | None = None) -> PlanEvent:
    """An id that the plan has seen stores nothing, and gets the first event back."""
    require_plan(tx, plan, lock=True)
    event = read_event(body)
    return add_event(
        tx, plan, event["id"], body, type=event["type"], employee=event.get("employee"), source=source
    )
