"""Who gets which work: single jobs first, then a chunk of the batch that has the fewest workers."""

from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection, Row, func, insert, select, update

from shiftwright.store.database import new_id, now
from shiftwright.store.jobs import add_scenarios
from shiftwright.store.records import OPEN, Lease
from shiftwright.store.tables import batches, jobs, leases, workers

CHUNK_SECONDS = 0.5
MAX_CHUNK = 500


@dataclass(frozen=True)
class Claim:
    lease: Lease
    job_ids: list[str]


def claim_work(tx: Connection, worker: str, pid: int) -> Claim | None:
    """Lease the next work to one process of a worker; None if there is none, or no slot for it."""
    slots = tx.scalar(select(workers.c.slots).where(workers.c.name == worker).with_for_update())
    if slots is None:
        return None
    held = list(tx.scalars(select(leases.c.batch_id).where(leases.c.worker == worker)))
    has_room = len(held) < slots
    # Where batches fill every slot, one single job may run beside them, so that it need not wait.
    if (has_room or None not in held) and (job_id := _oldest_single_job(tx)):
        return _lease(tx, Lease(new_id(), None, worker, pid, now(tx)), [job_id])
    batch = _lock_batch_in_turn(tx) if has_room else None
    if batch is None or not (job_ids := _next_chunk(tx, batch)):
        return None
    moment = now(tx)
    started = {"state": "running", "started_at": batch.started_at or moment, "claimed_at": moment}
    tx.execute(update(batches).where(batches.c.id == batch.id).values(started))
    return _lease(tx, Lease(new_id(), batch.id, worker, pid, moment), job_ids)


def _oldest_single_job(tx: Connection) -> str | None:
    queued = select(jobs.c.id).where(jobs.c.batch_id.is_(None), jobs.c.state == "queued")
    job_id: str | None = tx.scalar(queued.order_by(jobs.c.id).limit(1).with_for_update(skip_locked=True))
    return job_id


def _lock_batch_in_turn(tx: Connection) -> Row[Any] | None:
    held = select(func.count()).where(leases.c.batch_id == batches.c.id).scalar_subquery()
    put_back = select(jobs.c.id).where(jobs.c.batch_id == batches.c.id, jobs.c.state == "queued").exists()
    waiting = select(batches).where(
        batches.c.state.in_(OPEN),
        batches.c.cancelled_at.is_(None),
        (batches.c.expanded < batches.c.total) | put_back,
    )
    in_turn = waiting.order_by(held, batches.c.claimed_at.nulls_first(), batches.c.id)
    return tx.execute(in_turn.limit(1).with_for_update(of=batches)).first()


def _next_chunk(tx: Connection, batch: Row[Any]) -> list[str]:
    all_slots = select(func.sum(workers.c.slots)).where(workers.c.seen_at > now(tx) - 60)
    size = _chunk_size(batch, tx.scalar(all_slots) or 1)
    queued = select(jobs.c.id, jobs.c.lost_tries).where(jobs.c.batch_id == batch.id, jobs.c.state == "queued")
    expanded = batch.expanded
    while not (rows := tx.execute(queued.order_by(jobs.c.position).limit(size)).all()):
        if expanded == batch.total:
            return []
        positions = range(expanded, expanded := min(expanded + size, batch.total))
        add_scenarios(tx, batch, positions, state="queued")
        tx.execute(update(batches).where(batches.c.id == batch.id).values(expanded=expanded))
    # A job that was in a lost chunk runs alone, so that a second loss blames no other.
    return [rows[0].id] if rows[0].lost_tries else [row.id for row in rows if not row.lost_tries]


def _chunk_size(batch: Row[Any], all_slots: int) -> int:
    """As many as fit in a chunk's time, but few while the pace is unsure, and a fair share near the end."""
    if batch.pace is None:
        return 1
    left = batch.total - batch.done - batch.failed - batch.cancelled
    fitting = int(CHUNK_SECONDS / max(batch.pace, 1e-6))
    share = max(left // (2 * all_slots), fitting // 10)  # smaller ones would cost more to claim than to solve
    return max(1, min(fitting, MAX_CHUNK, 8 * batch.done, share))


def _lease(tx: Connection, lease: Lease, job_ids: list[str]) -> Claim:
    tx.execute(insert(leases).values(asdict(lease)))
    running = {"state": "running", "lease_id": lease.id, "started_at": lease.renewed_at}
    tx.execute(update(jobs).where(jobs.c.id.in_(job_ids)).values(running))
    return Claim(lease, job_ids)
