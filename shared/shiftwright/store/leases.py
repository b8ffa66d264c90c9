"""What can become of leased jobs. Nothing is written for a job that the lease no longer holds."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from typing import Any

from sqlalchemy import Connection, bindparam, delete, func, select, update

from shiftwright.store.database import now, storable, upsert
from shiftwright.store.endings import add_to_counters, note_endings
from shiftwright.store.records import Lease, Outcome
from shiftwright.store.tables import batches, jobs, leases, results

MAX_TRIES = 3
SOLVE_BUCKETS = (0.01, 0.1, 1, 10, 60, 300, 1800, float("inf"))
_NO_HEADLINE = dict.fromkeys(("status", "objective", "bound", "metrics", "headcount"))


def jobs_held(connection: Connection, lease: Lease) -> dict[str, float | None]:
    """The jobs that the lease still holds, each with the time at which a cancel was asked for, if one was."""
    held = select(jobs.c.id, jobs.c.cancelled_at).where(jobs.c.lease_id == lease.id)
    return dict(connection.execute(held).all())


def save_progress(tx: Connection, lease: Lease, outcome: Outcome) -> None:
    """Keep the best so far of a job that is still being solved."""
    if outcome.job_id not in _lock(tx, lease):
        return
    fields = {"seconds": outcome.seconds, "progress": outcome.progress}
    if outcome.result:
        fields |= outcome.result.headline
        _save_results(tx, [outcome])
    if outcome.progress and outcome.progress[-1]["bound"] is not None:
        fields["bound"] = outcome.progress[-1]["bound"]
    tx.execute(update(jobs).where(jobs.c.id == outcome.job_id).values(fields))


def finish_jobs(tx: Connection, lease: Lease, outcomes: Sequence[Outcome]) -> dict[str, str]:
    """End jobs with their results. Returns the new state of each that was accepted."""
    held = _lock(tx, lease)
    accepted = [outcome for outcome in outcomes if outcome.job_id in held]
    if not accepted:
        return {}
    states = {o.job_id: "cancelled" if held[o.job_id] else "failed" if o.error else "done" for o in accepted}
    rows = [
        {"job_id": o.job_id, "state": states[o.job_id], "error": storable(o.error), "progress": o.progress}
        | {"seconds": o.seconds, **(o.result.headline if o.result else _NO_HEADLINE)}
        for o in accepted
    ]
    ending = update(jobs).where(jobs.c.id == bindparam("job_id")).values(lease_id=None, finished_at=now(tx))
    tx.execute(ending, rows)
    _save_results(tx, accepted)
    seconds = [outcome.seconds for outcome in accepted]
    _set_pace(tx, lease, sum(seconds) / len(seconds))
    note_endings(tx, lease.batch_id, states)
    buckets = Counter(f"solves:{SOLVE_BUCKETS[bisect_left(SOLVE_BUCKETS, s)]}" for s in seconds)
    add_to_counters(tx, {"solve_seconds": sum(seconds), **buckets})
    return states


def hand_back(tx: Connection, lease: Lease, *, keep: str | None = None) -> None:
    """Give up the lease's jobs, through no fault of theirs. With `keep`, that one job stays leased."""
    held = _lock(tx, lease)
    _put_back(tx, lease, {job_id: asked for job_id, asked in held.items() if job_id != keep}, failed=[])
    if keep is None:
        tx.execute(delete(leases).where(leases.c.id == lease.id))


def break_lease(tx: Connection, lease: Lease, reason: str) -> dict[str, str]:
    """The process died or fell silent, which costs each of its jobs a try. Returns their new states."""
    held = _lock(tx, lease)
    its_jobs = update(jobs).where(jobs.c.lease_id == lease.id, jobs.c.cancelled_at.is_(None))
    tx.execute(its_jobs.values(lost_tries=jobs.c.lost_tries + 1))
    spent = its_jobs.where(jobs.c.lost_tries >= MAX_TRIES)
    error = f"gave up after {MAX_TRIES} tries: {reason}"
    failed = list(tx.scalars(spent.values(error=error).returning(jobs.c.id)))
    states = _put_back(tx, lease, held, failed)
    tx.execute(delete(leases).where(leases.c.id == lease.id))
    add_to_counters(tx, {"retries": list(states.values()).count("queued")})
    return states


def expire_lease(tx: Connection, lease: Lease, lease_seconds: float) -> dict[str, str]:
    """Break the lease unless it has been renewed or closed since it was found overdue."""
    _lock(tx, lease)
    renewed_at = tx.scalar(select(leases.c.renewed_at).where(leases.c.id == lease.id))
    if renewed_at is None or renewed_at > now(tx) - lease_seconds:
        return {}
    return break_lease(tx, lease, f"the worker {lease.worker} stopped answering")


def _lock(tx: Connection, lease: Lease) -> dict[str, float | None]:
    if lease.batch_id:
        tx.execute(select(batches.c.id).where(batches.c.id == lease.batch_id).with_for_update())
    tx.execute(select(leases.c.id).where(leases.c.id == lease.id).with_for_update())
    if not lease.batch_id:
        tx.execute(select(jobs.c.id).where(jobs.c.lease_id == lease.id).with_for_update())
    return jobs_held(tx, lease)


def _put_back(tx: Connection, lease: Lease, held: dict[str, Any], failed: list[str]) -> dict[str, str]:
    """Requeue the jobs, but end those that were cancelled or have failed. A best so far stays."""
    states = {j: "cancelled" if asked else "failed" if j in failed else "queued" for j, asked in held.items()}
    for state in set(states.values()):
        these = jobs.c.id.in_([job_id for job_id in states if states[job_id] == state])
        times = {"started_at": None} if state == "queued" else {"finished_at": now(tx)}
        tx.execute(update(jobs).where(these).values(state=state, lease_id=None, **times))
    if ended := {job_id: state for job_id, state in states.items() if state != "queued"}:
        note_endings(tx, lease.batch_id, ended)
    return states


def _save_results(tx: Connection, outcomes: Sequence[Outcome]) -> None:
    if failed := [outcome.job_id for outcome in outcomes if not outcome.result]:
        tx.execute(delete(results).where(results.c.job_id.in_(failed)))
    if rows := [{"job_id": o.job_id, "packed": o.result.packed} for o in outcomes if o.result]:
        insert = upsert(tx, results)
        newer = {"packed": insert.excluded.packed}
        tx.execute(insert.on_conflict_do_update(index_elements=["job_id"], set_=newer), rows)


def _set_pace(tx: Connection, lease: Lease, seconds: float) -> None:
    if lease.batch_id:
        pace = (func.coalesce(batches.c.pace, seconds) + 3 * seconds) / 4
        tx.execute(update(batches).where(batches.c.id == lease.batch_id).values(pace=pace))
