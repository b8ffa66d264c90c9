"""How busy the service is."""

from dataclasses import dataclass

from sqlalchemy import Connection, Integer, cast, func, select

from shiftwright.store.database import now
from shiftwright.store.records import OPEN
from shiftwright.store.tables import batches, counters, jobs, leases


@dataclass(frozen=True)
class Backlog:
    queued_jobs: int
    queued_scenarios: int
    running: int
    oldest_seconds: float  # how long the oldest job or batch that has not started has waited

    @property
    def queued(self) -> int:
        return self.queued_jobs + self.queued_scenarios


def backlog(connection: Connection) -> Backlog:
    singles = select(func.count(), func.min(jobs.c.created_at))
    queued_jobs, oldest_job = connection.execute(
        singles.where(jobs.c.batch_id.is_(None), jobs.c.state == "queued")
    ).one()
    left = batches.c.total - batches.c.done - batches.c.failed - batches.c.cancelled
    leased = select(func.count()).where(jobs.c.lease_id.in_(select(leases.c.id)))
    in_chunks = select(func.count()).where(jobs.c.batch_id == batches.c.id, jobs.c.state == "running")
    waiting = select(func.sum(left - in_chunks.scalar_subquery())).where(batches.c.state.in_(OPEN))
    oldest_batch = connection.scalar(
        select(func.min(batches.c.created_at)).where(batches.c.state == "queued")
    )
    moment = now(connection)
    return Backlog(
        queued_jobs=queued_jobs,
        queued_scenarios=int(connection.scalar(waiting) or 0),
        running=connection.scalar(leased) or 0,
        oldest_seconds=moment - min(oldest_job or moment, oldest_batch or moment),
    )


def throughput(connection: Connection, *, step_seconds: int = 10, steps: int = 30) -> list[int]:
    """How many jobs ended in each of the last steps of time, oldest first."""
    start = now(connection) - step_seconds * steps
    elapsed = (jobs.c.finished_at - start) / step_seconds
    step = cast(elapsed if connection.dialect.name == "sqlite" else func.floor(elapsed), Integer).label(
        "step"
    )
    query = select(step, func.count()).where(jobs.c.finished_at >= start).group_by("step")
    counts = dict(connection.execute(query).all())
    return [counts.get(index, 0) for index in range(steps)]


def read_counters(connection: Connection) -> dict[str, float]:
    return dict(connection.execute(select(counters.c.name, counters.c.value)).all())
