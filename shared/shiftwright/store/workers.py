"""Workers come, show that they are alive, and go."""

from collections.abc import Sequence

from sqlalchemy import Connection, delete, func, select, update

from shiftwright.store.database import now, upsert
from shiftwright.store.records import Lease, Worker
from shiftwright.store.tables import leases, workers


def heartbeat(tx: Connection, worker: str, slots: int, renewing: Sequence[Lease] = ()) -> None:
    """Enlist the worker, or keep it listed, and renew the leases of its healthy processes."""
    moment = now(tx)
    insert = upsert(tx, workers).values(name=worker, slots=slots, started_at=moment, seen_at=moment)
    tx.execute(insert.on_conflict_do_update(index_elements=["name"], set_={"seen_at": moment}))
    tx.execute(update(leases).where(leases.c.id.in_([one.id for one in renewing])).values(renewed_at=moment))


def retire_worker(tx: Connection, worker: str) -> None:
    """From now on the worker's processes can claim nothing."""
    tx.execute(delete(workers).where(workers.c.name == worker))


def leases_of(connection: Connection, worker: str) -> list[Lease]:
    rows = connection.execute(select(leases).where(leases.c.worker == worker))
    return [Lease(**row) for row in rows.mappings()]


def overdue_leases(connection: Connection, lease_seconds: float) -> list[Lease]:
    rows = connection.execute(select(leases).where(leases.c.renewed_at < now(connection) - lease_seconds))
    return [Lease(**row) for row in rows.mappings()]


def live_workers(connection: Connection, lease_seconds: float) -> list[Worker]:
    busy = select(func.count()).where(leases.c.worker == workers.c.name).scalar_subquery()
    alive = select(workers, busy.label("busy")).where(workers.c.seen_at >= now(connection) - lease_seconds)
    return [Worker(**row) for row in connection.execute(alive.order_by(workers.c.name)).mappings()]
