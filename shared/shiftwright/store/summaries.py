"""A batch's summary, from the columns of its jobs and the results of a few."""

from functools import partial

from sqlalchemy import Connection, func, select

from shiftwright.analysis.summary import Row, summarise
from shiftwright.problem.result import Json
from shiftwright.store.reads import get_batch, get_batch_status, get_result
from shiftwright.store.records import scenario_id
from shiftwright.store.tables import jobs


def batch_summary(connection: Connection, batch_id: str) -> Json:
    """Of the scenarios that are done so far."""
    batch = get_batch(connection, get_batch_status(connection, batch_id).id)
    wages, hiring, short = (jobs.c.metrics[key].as_float() for key in ("wages", "hiring", "short"))
    columns = jobs.c.position, jobs.c.status, jobs.c.objective, jobs.c.headcount
    done = select(*columns, wages + func.coalesce(hiring, 0), short).where(
        jobs.c.batch_id == batch_id, jobs.c.state == "done"
    )
    rows = list(map(Row._make, connection.execute(done).all()))
    job_id = partial(scenario_id, batch_id)
    return summarise(batch, rows, lambda position: get_result(connection, job_id(position)) or {}, job_id)
