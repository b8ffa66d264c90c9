"""The front page: how busy the service is, and the work that runs or has run."""

from flask import Blueprint, request
from sqlalchemy import Connection
from werkzeug import Response

from shiftwright.api.context import service
from shiftwright.dashboard.forms.examples import catalogue
from shiftwright.dashboard.web import page
from shiftwright.store import reads
from shiftwright.store.activity import backlog, throughput
from shiftwright.store.charts import time_limits
from shiftwright.store.database import now
from shiftwright.store.records import STATES, BatchStatus, Job
from shiftwright.store.workers import live_workers

blueprint = Blueprint("overview", __name__)

PAGE_SIZE = 25
STEP_SECONDS = 10
STATUSES = ("optimal", "feasible", "infeasible", "no_solution")


@blueprint.get("/")
def show() -> Response:
    asked = {key: request.args.get(key, "").strip() for key in ("search", "outcome", "type", "before")}
    narrowed = any(asked.values())
    with service().database.read() as connection:
        running = [] if narrowed else _work(connection, outcome="running")
        work = _work(connection, **asked)
        ended = throughput(connection, step_seconds=STEP_SECONDS)
        shown = work[:PAGE_SIZE]
        return page(
            "overview.html",
            backlog=backlog(connection),
            workers=live_workers(connection, service().settings.lease_seconds),
            ended=ended,
            per_minute=sum(ended[-60 // STEP_SECONDS :]),
            running=running,
            work=[one for one in shown if narrowed or one.state != "running"],
            older=shown[-1].id if work[PAGE_SIZE:] else None,
            limits=time_limits(connection, [one.id for one in running + shown if one.state == "running"]),
            now=now(connection),
            asked=asked,
            outcomes=(*STATES, *STATUSES),
            examples=None if work or narrowed else catalogue(),
        )


def _work(
    connection: Connection, *, outcome: str, search: str = "", type: str = "", before: str = ""
) -> list[Job | BatchStatus]:
    """Jobs and batches together, newest first, and one more than a page if there is one."""
    state, status = (None, outcome) if outcome in STATUSES else (outcome, None)
    limit = PAGE_SIZE + 1
    work: list[Job | BatchStatus] = []
    if type != "batch":
        work += reads.list_jobs(
            connection, state=state, status=status, kind=type, search=search, before=before, limit=limit
        )
    if type in ("", "batch") and not status:
        work += reads.list_batches(connection, state=state, search=search, before=before, limit=limit)
    return sorted(work, key=lambda one: one.id, reverse=True)[:limit]
