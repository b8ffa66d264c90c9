"""What must happen in the same transaction as the end of a job: counts, counters and the outbox."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, Row, select, update

from shiftwright.store.database import NotFound, now, upsert
from shiftwright.store.outbox import add_event
from shiftwright.store.tables import batches, counters, jobs


def lock_batch(tx: Connection, batch_id: str) -> Row[Any]:
    """Whoever changes the state of a batch's jobs holds this lock, which keeps its counts true."""
    batch = tx.execute(select(batches).where(batches.c.id == batch_id).with_for_update()).first()
    if batch is None:
        raise NotFound(f"there is no batch {batch_id}")
    return batch


def note_endings(tx: Connection, batch_id: str | None, states: Mapping[str, str]) -> None:
    """`states` maps each job that has just ended to its new state."""
    ended = Counter(states.values())
    if batch_id:
        count_in_batch(tx, batch_id, ended)
    else:
        _announce_jobs(tx, list(states))
    add_to_counters(tx, {f"ended:{state}": count for state, count in ended.items()})


def count_in_batch(tx: Connection, batch_id: str, ended: Mapping[str, int]) -> None:
    """Add to the batch's counts, and end it with its last job."""
    batch = lock_batch(tx, batch_id)
    counts = {state: getattr(batch, state) + ended.get(state, 0) for state in ("done", "failed", "cancelled")}
    this_batch = update(batches).where(batches.c.id == batch_id)
    tx.execute(this_batch.values(counts))
    if sum(counts.values()) == batch.total and batch.finished_at is None:
        state = "cancelled" if batch.cancelled_at else "done"
        tx.execute(this_batch.values(state=state, finished_at=now(tx)))
        data = {"id": batch_id, "name": batch.name, "state": state, "total": batch.total}
        counts = {"queued": 0, "running": 0, **counts}
        add_event(tx, "batch.finished", {**data, "counts": counts, "metadata": batch.metadata})


def add_to_counters(tx: Connection, amounts: Mapping[str, float]) -> None:
    """Totals for /metrics, kept here so that they span all machines and outlive pruning."""
    if amounts:
        # One row comes first for everyone, so that no two transactions lock the rest crosswise.
        rows = [{"name": name, "value": value} for name, value in {"updates": 1, **amounts}.items()]
        insert = upsert(tx, counters)
        total = counters.c.value + insert.excluded.value
        tx.execute(insert.on_conflict_do_update(index_elements=["name"], set_={"value": total}), rows)


def _announce_jobs(tx: Connection, job_ids: Sequence[str]) -> None:
    told = jobs.c["id", "name", "plan", "state", "status", "objective", "metrics", "error", "metadata"]
    for job in tx.execute(select(*told).where(jobs.c.id.in_(job_ids))).mappings().all():
        add_event(tx, "job.finished", dict(job), plan=job["plan"])
