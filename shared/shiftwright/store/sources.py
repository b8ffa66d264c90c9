"""The senders that may call in with a plan's events."""

from dataclasses import dataclass, field

from sqlalchemy import Connection, delete, insert, update

from shiftwright.problem.result import Json
from shiftwright.store.database import NotFound, new_id, now
from shiftwright.store.plans import require_plan
from shiftwright.store.rows import fetch_all, fetch_one, select_for
from shiftwright.store.tables import sources


@dataclass(frozen=True)
class Source:
    id: str
    plan: str
    name: str | None
    preset: str | None
    signature: str
    secret: str = field(repr=False)
    mapping: list[Json]
    employees: dict[str, str]  # the sender's id for a person, and ours
    created_at: float


_SOURCES = select_for(Source, sources)


def create_source(tx: Connection, plan: str, settings: Json) -> Source:
    require_plan(tx, plan, lock=True)
    source_id = new_id()
    tx.execute(insert(sources).values(id=source_id, plan=plan, created_at=now(tx), **settings))
    return get_source(tx, source_id)


def get_source(connection: Connection, source_id: str, plan: str | None = None) -> Source:
    found = fetch_one(connection, Source, _SOURCES.where(sources.c.id == source_id))
    if found is None or plan not in (None, found.plan):
        raise NotFound(f"there is no source {source_id}")
    return found


def list_sources(connection: Connection, plan: str) -> list[Source]:
    require_plan(connection, plan)
    return fetch_all(connection, Source, _SOURCES.where(sources.c.plan == plan).order_by(sources.c.id))


def change_source(tx: Connection, source: Source, changes: Json) -> Source:
    if changes:
        tx.execute(update(sources).where(sources.c.id == source.id).values(changes))
    return get_source(tx, source.id)


def delete_source(tx: Connection, source: Source) -> None:
    tx.execute(delete(sources).where(sources.c.id == source.id))
