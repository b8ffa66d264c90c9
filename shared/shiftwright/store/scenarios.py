"""A batch's table of results: in order, sorted or filtered, without ever holding all of it."""

from collections.abc import Iterator, Mapping
from typing import Any

from sqlalchemy import ColumnElement, Connection, func, select

from shiftwright.store.database import Database
from shiftwright.store.reads import get_batch, get_batch_status, scenarios_at
from shiftwright.store.records import Job
from shiftwright.store.tables import batches, jobs
from shiftwright.sweeps.batch import Axis

SORTS = ("position", "objective", "headcount", "seconds", "state", "status")


def index_on(axis: Axis) -> ColumnElement[int]:
    """Which of the axis's values a job has, as SQL to filter, sort or group by. Its position says it all."""
    return jobs.c.position // axis.stride % len(axis.values)


def list_scenarios(
    connection: Connection,
    batch_id: str,
    *,
    sort: str = "position",
    descending: bool = False,
    state: str | None = None,
    status: str | None = None,
    fixed: Mapping[str, int] | None = None,
    offset: int = 0,
    limit: int = 100,
) -> tuple[list[Job], int]:
    """One page of the table, and the number of rows on all pages.

    `sort` is one of SORTS or an axis; `fixed` maps an axis to the index of the value to keep. A sorted or
    filtered table holds only the scenarios that workers have reached.
    """
    total = get_batch_status(connection, batch_id).total
    if sort == "position" and not (state or status or fixed):
        positions = range(total)[:: -1 if descending else 1][offset : offset + limit]
        return scenarios_at(connection, batch_id, list(positions)), total
    axes = get_batch(connection, batch_id).axes
    wanted = [jobs.c.batch_id == batch_id]
    wanted += [jobs.c[key] == value for key, value in (("state", state), ("status", status)) if value]
    wanted += [index_on(axes[name]) == index for name, index in (fixed or {}).items()]
    key: ColumnElement[Any] = jobs.c[sort] if sort in SORTS else index_on(axes[sort])
    order = (key.desc() if descending else key.asc()).nulls_last()
    page = select(jobs.c.position).where(*wanted).order_by(order, jobs.c.position).offset(offset).limit(limit)
    count = connection.scalar(select(func.count()).where(*wanted)) or 0
    return scenarios_at(connection, batch_id, list(connection.scalars(page))), count


def every_scenario(database: Database, batch_id: str, page_size: int = 500) -> Iterator[Job]:
    """The whole table in order. No connection is held while the reader is slow."""
    with database.read() as connection:
        total = connection.scalar(select(batches.c.total).where(batches.c.id == batch_id)) or 0
    for start in range(0, total, page_size):
        with database.read() as connection:
            page = scenarios_at(connection, batch_id, list(range(start, start + page_size)))
        yield from page
