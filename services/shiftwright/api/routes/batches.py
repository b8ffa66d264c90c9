"""/v1/batches"""

from collections.abc import Callable

from flask import Response, url_for
from flask_smorest import Blueprint
from sqlalchemy import Connection

from shiftwright.api.bodies import change_once, read_body
from shiftwright.api.context import service
from shiftwright.api.downloads import download_table
from shiftwright.api.intake import accept_batch
from shiftwright.api.openapi import BATCH, OBJECT, also_gives, takes
from shiftwright.api.paging import newest_first, this_url_with
from shiftwright.api.schemas import (
    AcceptedSchema,
    BatchesQuery,
    BatchSchema,
    RowSchema,
    RowsQuery,
    WaitQuery,
    page_of,
)
from shiftwright.api.waiting import wait_for_end
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.store import batches, reads
from shiftwright.store.records import BatchStatus
from shiftwright.store.scenarios import SORTS, list_scenarios

blueprint = Blueprint(
    "batches", __name__, url_prefix="/v1/batches", description="One problem, many scenarios"
)


@blueprint.post("")
@blueprint.doc(**takes(BATCH, workbook=True))
@blueprint.response(202, AcceptedSchema)
def submit_batch() -> tuple[Json, dict[str, str]]:
    """Queue every scenario times every point of the sweep"""
    notes: list[str] = []
    accepted = accept_batch(read_body(notes), notes)
    return accepted, {"Location": url_for(".get_batch", batch_id=accepted["id"])}


@blueprint.get("")
@blueprint.arguments(BatchesQuery, location="query")
@blueprint.response(200, page_of(BatchSchema))
def list_batches(query: Json) -> Json:
    """List batches, newest first"""
    limit = query.pop("limit")
    with service().database.read() as connection:
        return newest_first(reads.list_batches(connection, **query, limit=limit + 1), limit)


@blueprint.get("/<batch_id>")
@blueprint.arguments(WaitQuery, location="query")
@blueprint.response(200, BatchSchema)
def get_batch(query: Json, batch_id: str) -> BatchStatus:
    """A batch's state, and how many of its jobs are in each state"""
    return wait_for_end(reads.get_batch_status, batch_id, query["wait"])


@blueprint.get("/<batch_id>/results")
@blueprint.arguments(RowsQuery, location="query")
@blueprint.doc(**also_gives("csv", "xlsx"))
@blueprint.response(200, page_of(RowSchema))
def list_results(query: Json, batch_id: str) -> Json | Response:
    """A page of the batch's table, or all of it as a file"""
    file_format, order = query.pop("format"), query.pop("sort")
    sort = order.removeprefix("-")
    with service().database.read() as connection:
        batch = reads.get_batch(connection, reads.get_batch_status(connection, batch_id).id)
        if file_format != "json":
            return download_table(batch_id, batch, file_format)
        if sort not in (sorts := [*SORTS, *batch.axes]):
            raise BadInput([Fault("/sort", f"cannot sort by {sort}; use one of {', '.join(sorts)}")])
        rows, total = list_scenarios(connection, batch_id, sort=sort, descending=sort != order, **query)
    following = query["offset"] + query["limit"]
    return {"items": rows, "next": this_url_with(offset=following) if following < total else None}


@blueprint.get("/<batch_id>/document")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def get_document(batch_id: str) -> Json:
    """The batch as it was sent"""
    with service().database.read() as connection:
        return reads.get_batch(connection, reads.get_batch_status(connection, batch_id).id).document


@blueprint.post("/<batch_id>/cancel")
@blueprint.response(200, BatchSchema)
def cancel_batch(batch_id: str) -> BatchStatus:
    """Stop the batch; what is done stays"""
    return _change(batches.cancel_batch, batch_id)


@blueprint.post("/<batch_id>/retry")
@blueprint.response(202, BatchSchema)
def retry_batch(batch_id: str) -> BatchStatus:
    """Queue the batch's failed jobs again"""
    batch = _change(batches.retry_batch, batch_id)
    service().broker.nudge()
    return batch


@blueprint.delete("/<batch_id>")
@blueprint.response(204)
def delete_batch(batch_id: str) -> None:
    """Erase the batch with all its jobs and results, stopping it if it runs"""
    with service().database.write() as tx:
        batches.delete_batch(tx, batch_id)


def _change(change: Callable[[Connection, str], None], batch_id: str) -> BatchStatus:
    change_once(change, batch_id)
    with service().database.read() as connection:
        return reads.get_batch_status(connection, batch_id)
