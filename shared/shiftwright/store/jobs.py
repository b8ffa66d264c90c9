"""What a user can do to a job."""

from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, delete, insert, select, update

from shiftwright.problem.result import Json
from shiftwright.store.database import Conflict, NotFound, new_id, now, storable, upsert
from shiftwright.store.endings import count_in_batch, lock_batch, note_endings
from shiftwright.store.records import OPEN, scenario_id, split_id
from shiftwright.store.tables import batches, jobs, problems, results


def create_job(tx: Connection, problem: Json, *, plan: str | None = None) -> str:
    """Queue a problem that the loader has accepted."""
    job_id = new_id()
    about = {"name": storable(problem.get("name")), "metadata": problem.get("metadata"), "plan": plan}
    tx.execute(
        insert(jobs).values(id=job_id, kind=problem["kind"], state="queued", created_at=now(tx), **about)
    )
    tx.execute(insert(problems).values(job_id=job_id, document=problem))
    return job_id


def cancel_job(tx: Connection, job_id: str) -> None:
    """A queued job ends now. A running one is flagged, and its worker ends it with the best so far."""
    job = _lock_job(tx, job_id)
    if job is None or job.state not in OPEN or job.cancelled_at:
        return
    moment = now(tx)
    this_job = update(jobs).where(jobs.c.id == job_id).values(cancelled_at=moment)
    if job.state == "running":
        tx.execute(this_job)
    else:
        tx.execute(this_job.values(state="cancelled", finished_at=moment))
        note_endings(tx, job.batch_id, {job_id: "cancelled"})


def retry_job(tx: Connection, job_id: str) -> None:
    job = _lock_job(tx, job_id)
    if job is None or (job.batch_id and lock_batch(tx, job.batch_id).cancelled_at):
        raise Conflict("the job's batch was cancelled; send the batch again")
    if job.state not in ("failed", "cancelled"):
        raise Conflict(f"only a failed or cancelled job can be retried, and this one is {job.state}")
    start_over(tx, jobs.c.id == job_id)
    if job.batch_id:
        reopen_batch(tx, job.batch_id, {job.state: 1})


def delete_job(tx: Connection, job_id: str) -> None:
    """If the job is running, its worker notices and stops."""
    job = _lock_job(tx, job_id)
    if job is None or job.batch_id:
        raise Conflict("this job is a scenario of a batch; cancel it, or delete the whole batch")
    tx.execute(delete(jobs).where(jobs.c.id == job_id))


def start_over(tx: Connection, which: ColumnElement[bool]) -> int:
    """Put ended jobs back in the queue as if they had never run."""
    tx.execute(delete(results).where(results.c.job_id.in_(select(jobs.c.id).where(which))))
    answer = ("error", "status", "objective", "bound", "headcount", "metrics", "progress", "seconds")
    blank = dict.fromkeys([*answer, "started_at", "cancelled_at", "finished_at"])
    return tx.execute(update(jobs).where(which).values(state="queued", lost_tries=0, **blank)).rowcount


def reopen_batch(tx: Connection, batch_id: str, retried: dict[str, int]) -> None:
    tx.execute(update(batches).where(batches.c.id == batch_id).values(state="running", finished_at=None))
    count_in_batch(tx, batch_id, {state: -count for state, count in retried.items()})


def add_scenarios(tx: Connection, batch: Row[Any], positions: range, **fields: Any) -> None:
    """Give these scenarios a row, unless they have one."""
    shared = {"batch_id": batch.id, "kind": batch.kind, "created_at": batch.created_at, **fields}
    rows = [{"id": scenario_id(batch.id, position), "position": position} for position in positions]
    tx.execute(upsert(tx, jobs).values(shared).on_conflict_do_nothing(), rows)


def _lock_job(tx: Connection, job_id: str) -> Row[Any] | None:
    """The job's row; None for a scenario whose batch was cancelled before it was reached."""
    if scenario := split_id(job_id):
        batch_id, position = scenario
        batch = lock_batch(tx, batch_id)
        if position >= batch.total:
            raise NotFound(f"there is no job {job_id}")
        if not batch.cancelled_at:
            add_scenarios(tx, batch, range(position, position + 1), state="queued")
    job = tx.execute(select(jobs).where(jobs.c.id == job_id).with_for_update()).first()
    if job is None and not scenario:
        raise NotFound(f"there is no job {job_id}")
    return job
