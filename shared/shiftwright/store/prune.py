"""Forget old work."""

from sqlalchemy import delete, func, select

from shiftwright.store.database import Database, now
from shiftwright.store.tables import batches, deliveries, idempotency_keys, jobs, outbox, plan_events, workers

_KEEP_KEYS_SECONDS = 24 * 3600
_JOBS_AT_ONCE = 1000


def prune(database: Database, older_than_seconds: float, *, dry_run: bool = False) -> tuple[int, int]:
    """Delete the jobs and batches that ended longer ago than this, and say how many of each.

    Old deliveries go too, and inbound calls that made no event. A plan's versions and events stay.
    """
    with database.read() as connection:
        moment = now(connection)
        cutoff = moment - older_than_seconds
        old_jobs = (jobs.c.batch_id.is_(None), jobs.c.finished_at < cutoff)
        job_count = connection.scalar(select(func.count()).where(*old_jobs)) or 0
        batch_ids = list(connection.scalars(select(batches.c.id).where(batches.c.finished_at < cutoff)))
    if dry_run:
        return job_count, len(batch_ids)

    # Many short transactions, so that a running service is not held up.
    some_jobs = delete(jobs).where(jobs.c.id.in_(select(jobs.c.id).where(*old_jobs).limit(_JOBS_AT_ONCE)))
    statements = [some_jobs.where(*old_jobs)] * -(-job_count // _JOBS_AT_ONCE)
    statements += [
        delete(batches).where(batches.c.id == i, batches.c.finished_at < cutoff) for i in batch_ids
    ]
    day_old = min(cutoff, moment - _KEEP_KEYS_SECONDS)
    statements += [delete(table).where(table.c.created_at < day_old) for table in (idempotency_keys, outbox)]
    statements.append(delete(workers).where(workers.c.seen_at < day_old))
    statements.append(
        delete(deliveries).where(deliveries.c.created_at < cutoff, deliveries.c.state != "pending")
    )
    unused_calls = plan_events.c.source.is_not(None), plan_events.c.type.is_(None)
    statements.append(delete(plan_events).where(plan_events.c.created_at < cutoff, *unused_calls))
    for statement in statements:
        with database.write() as tx:
            tx.execute(statement)
    return job_count, len(batch_ids)
