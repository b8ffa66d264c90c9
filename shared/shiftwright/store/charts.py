"""Sums for the dashboard's pictures, so that no page reads a batch row by row."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, func, select

from shiftwright.problem.types import Options
from shiftwright.store.scenarios import index_on
from shiftwright.store.tables import jobs, problems
from shiftwright.sweeps.batch import Axis


@dataclass(frozen=True)
class Bins:
    """An axis cut into runs of `width` neighbouring values."""

    axis: Axis
    width: int

    @classmethod
    def of(cls, axis: Axis, most: int) -> "Bins":
        return cls(axis, -(-len(axis.values) // most))

    @property
    def runs(self) -> list[range]:
        every = range(len(self.axis.values))
        return [every[first : first + self.width] for first in every[:: self.width]]


@dataclass(frozen=True)
class Tally:
    """The finished scenarios of one bin. Means are over those that have a schedule."""

    position: int  # of the first
    done: int
    optimal: int
    infeasible: int
    scheduled: int
    objective: float | None
    headcount: float | None


def tally(
    connection: Connection, batch_id: str, bins: Sequence[Bins], fixed: Sequence[tuple[Axis, int]]
) -> dict[tuple[int, ...], Tally]:
    keys = [(index_on(one.axis) // one.width).label(f"bin_{n}") for n, one in enumerate(bins)]
    scheduled = jobs.c.objective.is_not(None)
    sums = (
        func.min(jobs.c.position),
        func.count(),
        func.count().filter(jobs.c.status == "optimal"),
        func.count().filter(jobs.c.status == "infeasible"),
        func.count(jobs.c.objective),
        func.avg(jobs.c.objective),
        func.avg(jobs.c.headcount * 1.0).filter(scheduled),
    )
    wanted = [index_on(axis) == index for axis, index in fixed]
    query = select(*sums, *keys).where(jobs.c.batch_id == batch_id, jobs.c.state == "done", *wanted)
    rows = connection.execute(query.group_by(*(key.name for key in keys)))
    return {tuple(row[len(sums) :]): Tally(*row[: len(sums)]) for row in rows}


@dataclass(frozen=True)
class StatusSum:
    count: int
    least: float | None
    most: float | None


def sums_by_status(connection: Connection, batch_id: str) -> dict[str, StatusSum]:
    """How many scenarios ended with each status, and the range of their cost."""
    query = select(jobs.c.status, func.count(), func.min(jobs.c.objective), func.max(jobs.c.objective))
    done = query.where(jobs.c.batch_id == batch_id, jobs.c.state == "done").group_by(jobs.c.status)
    return {status: StatusSum(*sums) for status, *sums in connection.execute(done)}


def time_limits(connection: Connection, job_ids: Sequence[str]) -> Mapping[str, float]:
    limit = problems.c.document["options", "time_limit_s"].as_float()
    rows = connection.execute(select(problems.c.job_id, limit).where(problems.c.job_id.in_(job_ids)))
    return {job_id: seconds or Options.time_limit_s for job_id, seconds in rows}
