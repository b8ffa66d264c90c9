"""Look up and list jobs and batches."""

from collections.abc import Sequence
from dataclasses import fields
from threading import Lock
from typing import Any

from sqlalchemy import ColumnElement, Connection, RowMapping, Select, Table, func, select

from shiftwright.problem.result import Json
from shiftwright.store.database import NotFound, now, storable
from shiftwright.store.records import BatchStatus, Job, scenario_id, split_id, unpack
from shiftwright.store.tables import batch_documents, batches, jobs, problems, results
from shiftwright.sweeps.batch import Batch

JOB_ROWS = select(*(jobs.c[field.name] for field in fields(Job) if field.name in jobs.c))

_running = select(func.count()).where(jobs.c.batch_id == batches.c.id, jobs.c.state == "running")
_BATCH_ROWS = select(batches, _running.scalar_subquery().label("running"))

_KEPT_BATCHES = 8
_recent_batches: dict[str, Batch] = {}
_recent_batches_lock = Lock()


def get_job(connection: Connection, job_id: str) -> Job:
    if scenario := split_id(job_id):
        batch_id, position = scenario
        found = scenarios_at(connection, batch_id, [position])
    else:
        found = [Job(**row) for row in connection.execute(JOB_ROWS.where(jobs.c.id == job_id)).mappings()]
    if not found:
        raise NotFound(f"there is no job {job_id}")
    return found[0]


def get_problem(connection: Connection, job_id: str) -> Json:
    """The document that the job solves; for a scenario, with its settings applied."""
    job = get_job(connection, job_id)
    if job.batch_id is not None and job.position is not None:
        return get_batch(connection, job.batch_id).problem(job.position)
    document: Json | None = connection.scalar(select(problems.c.document).where(problems.c.job_id == job_id))
    if document is None:
        raise NotFound(f"there is no job {job_id}")
    return document


def get_result(connection: Connection, job_id: str) -> Json | None:
    """The job's result, or its best so far, or None if it has neither."""
    packed = connection.scalar(select(results.c.packed).where(results.c.job_id == job_id))
    return unpack(packed) if packed else None


def get_progress(connection: Connection, job_id: str) -> list[Json]:
    """`{seconds, objective, bound}` over the course of the solve."""
    return connection.scalar(select(jobs.c.progress).where(jobs.c.id == job_id)) or []


def list_jobs(
    connection: Connection,
    *,
    state: str | None = None,
    status: str | None = None,
    kind: str | None = None,
    plan: str | None = None,
    search: str | None = None,
    before: str | None = None,
    limit: int = 50,
) -> list[Job]:
    """Jobs that are not part of a batch, newest first. `before` is the last id of the previous page."""
    single = JOB_ROWS.where(jobs.c.batch_id.is_(None))
    query = _narrow(single, jobs, search, before, state=state, status=status, kind=kind, plan=plan)
    return [Job(**row) for row in connection.execute(query.limit(limit)).mappings()]


def get_batch(connection: Connection, batch_id: str) -> Batch:
    """The batch as it was sent. It never changes and can be large, so the last few are kept in memory."""
    with _recent_batches_lock:
        batch = _recent_batches.pop(batch_id, None)
        if batch is None:
            query = select(batch_documents.c.document).where(batch_documents.c.batch_id == batch_id)
            if (document := connection.scalar(query)) is None:
                raise NotFound(f"there is no batch {batch_id}")
            batch = Batch(document)
        _recent_batches[batch_id] = batch
        if len(_recent_batches) > _KEPT_BATCHES:
            del _recent_batches[next(iter(_recent_batches))]
    return batch


def get_batch_status(connection: Connection, batch_id: str) -> BatchStatus:
    row = connection.execute(_BATCH_ROWS.where(batches.c.id == batch_id)).mappings().first()
    if row is None:
        raise NotFound(f"there is no batch {batch_id}")
    return _batch_status(row, now(connection))


def list_batches(
    connection: Connection,
    *,
    state: str | None = None,
    kind: str | None = None,
    search: str | None = None,
    before: str | None = None,
    limit: int = 50,
) -> list[BatchStatus]:
    query = _narrow(_BATCH_ROWS, batches, search, before, state=state, kind=kind).limit(limit)
    moment = now(connection)
    return [_batch_status(row, moment) for row in connection.execute(query).mappings()]


def scenarios_at(connection: Connection, batch_id: str, positions: Sequence[int]) -> list[Job]:
    """The batch's jobs at these positions, whether or not a worker has reached them."""
    header = connection.execute(select(batches).where(batches.c.id == batch_id)).first()
    if header is None:
        raise NotFound(f"there is no batch {batch_id}")
    batch = get_batch(connection, batch_id)
    started = JOB_ROWS.where(jobs.c.batch_id == batch_id, jobs.c.position.in_(positions))
    rows = {row["position"]: row for row in connection.execute(started).mappings()}
    unreached = {
        "batch_id": batch_id,
        "kind": header.kind,
        "state": "cancelled" if header.cancelled_at else "queued",
        "created_at": header.created_at,
        "finished_at": header.cancelled_at,
    }

    def job_at(position: int) -> Job:
        row = rows.get(position) or {**unreached, "id": scenario_id(batch_id, position), "position": position}
        about = {"name": batch.name(position), "metadata": batch.scenario(position).get("metadata")}
        return Job(**{**row, **about, "params": batch.params(position)})

    return [job_at(position) for position in positions if position < header.total]


def _narrow(
    query: Select[Any], table: Table, search: str | None, before: str | None, **equal: str | None
) -> Select[Any]:
    wanted: list[ColumnElement[bool]] = [table.c[key] == storable(is_) for key, is_ in equal.items() if is_]
    if words := storable(search):
        named = table.c.name.icontains(words, autoescape=True)
        wanted.append(named | table.c.id.startswith(words, autoescape=True))
    if before:
        wanted.append(table.c.id < storable(before))
    return query.where(*wanted).order_by(table.c.id.desc())


def _batch_status(row: RowMapping, moment: float) -> BatchStatus:
    ended = row["done"] + row["failed"] + row["cancelled"]
    left = row["total"] - ended
    counts = {"queued": left - row["running"]} | {
        s: row[s] for s in ("running", "done", "failed", "cancelled")
    }
    seconds_left = (moment - row["started_at"]) * left / row["done"] if row["done"] and left else None
    plain = {field.name: row[field.name] for field in fields(BatchStatus) if field.name in row}
    return BatchStatus(**plain, counts=counts, seconds_left=seconds_left)
