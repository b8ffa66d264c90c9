"""What a user can do to a batch."""

from sqlalchemy import Connection, delete, insert, update

from shiftwright.store.database import Conflict, new_id, now, storable
from shiftwright.store.endings import add_to_counters, count_in_batch, lock_batch
from shiftwright.store.jobs import reopen_batch, start_over
from shiftwright.store.tables import batch_documents, batches, jobs
from shiftwright.sweeps.batch import Batch


def create_batch(tx: Connection, batch: Batch) -> str:
    """Queue a batch that `load_batch` has accepted. Its jobs get their rows as workers reach them."""
    batch_id, problem = new_id(), batch.document["problem"]
    tx.execute(
        insert(batches).values(
            id=batch_id,
            name=storable(batch.document.get("name", problem.get("name"))),
            kind=problem["kind"],
            state="queued",
            total=batch.total,
            metadata=batch.document.get("metadata"),
            created_at=now(tx),
        )
    )
    tx.execute(insert(batch_documents).values(batch_id=batch_id, document=batch.document))
    return batch_id


def cancel_batch(tx: Connection, batch_id: str) -> None:
    """What has not started ends now; the batch ends when its running jobs have stopped."""
    batch = lock_batch(tx, batch_id)
    if batch.finished_at or batch.cancelled_at:
        return
    moment = now(tx)
    tx.execute(update(batches).where(batches.c.id == batch_id).values(cancelled_at=moment))
    flag = update(jobs).where(jobs.c.batch_id == batch_id).values(cancelled_at=moment)
    tx.execute(flag.where(jobs.c.state == "queued").values(state="cancelled", finished_at=moment))
    running = tx.execute(flag.where(jobs.c.state == "running")).rowcount
    waiting = batch.total - batch.done - batch.failed - batch.cancelled - running
    count_in_batch(tx, batch_id, {"cancelled": waiting})
    add_to_counters(tx, {"ended:cancelled": waiting})


def retry_batch(tx: Connection, batch_id: str) -> None:
    """Queue the failed jobs again."""
    if lock_batch(tx, batch_id).cancelled_at:
        raise Conflict("the batch was cancelled; send it again")
    if retried := start_over(tx, (jobs.c.batch_id == batch_id) & (jobs.c.state == "failed")):
        reopen_batch(tx, batch_id, {"failed": retried})


def delete_batch(tx: Connection, batch_id: str) -> None:
    lock_batch(tx, batch_id)
    tx.execute(delete(batches).where(batches.c.id == batch_id))
