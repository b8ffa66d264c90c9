"""Accept work: validate it, see that there is room, store it, and nudge the workers."""

from collections.abc import Sequence

from flask import abort
from sqlalchemy import Connection

from shiftwright.api.bodies import with_notes, write_once
from shiftwright.api.context import service
from shiftwright.problem.doubts import doubts
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.store.activity import backlog
from shiftwright.store.batches import create_batch
from shiftwright.store.jobs import create_job
from shiftwright.sweeps.validation import load_batch

MAX_NUDGES = 4  # the sweeper wakes any more within a second


def accept_job(document: Json, notes: Sequence[str] = ()) -> Json:
    notes = [*notes, *doubts(load_problem(document), document)]

    def queue(tx: Connection) -> Json:
        limit = service().settings.max_queued_jobs
        if backlog(tx).queued_jobs >= limit:
            abort(429, f"the queue is at its limit of {limit:,.0f} jobs; try again when some have run")
        return {"id": create_job(tx, document), "state": "queued"}

    answer = write_once(queue, document)
    service().broker.nudge()
    return with_notes(answer, notes)


def accept_batch(document: Json, notes: Sequence[str] = ()) -> Json:
    batch = load_batch(document)
    notes = [*notes, *doubts(load_problem(document["problem"]), document["problem"])]

    def queue(tx: Connection) -> Json:
        limit = service().settings.max_queued_scenarios
        if backlog(tx).queued_scenarios + batch.total > limit:
            abort(
                429, f"the queue would pass its limit of {limit:,.0f} scenarios; try again when some have run"
            )
        return {"id": create_batch(tx, batch), "state": "queued", "total": batch.total}

    answer = write_once(queue, document)
    service().broker.nudge(min(batch.total, MAX_NUDGES))
    return with_notes(answer, notes)
