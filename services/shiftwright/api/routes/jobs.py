"""/v1/jobs"""

from collections.abc import Callable

from flask import Response, url_for
from flask_smorest import Blueprint
from sqlalchemy import Connection

from shiftwright.api.bodies import change_once, read_body
from shiftwright.api.context import service
from shiftwright.api.downloads import download_result
from shiftwright.api.intake import accept_job
from shiftwright.api.openapi import OBJECT, PROBLEM, also_gives, takes
from shiftwright.api.paging import newest_first
from shiftwright.api.schemas import (
    AcceptedSchema,
    JobSchema,
    JobsQuery,
    PointSchema,
    ResultQuery,
    WaitQuery,
    page_of,
)
from shiftwright.api.waiting import wait_for_end
from shiftwright.problem.result import Json
from shiftwright.store import jobs, reads
from shiftwright.store.database import Conflict
from shiftwright.store.records import Job

blueprint = Blueprint("jobs", __name__, url_prefix="/v1/jobs", description="One problem, solved once")


@blueprint.post("")
@blueprint.doc(**takes(PROBLEM, workbook=True))
@blueprint.response(202, AcceptedSchema)
def submit_job() -> tuple[Json, dict[str, str]]:
    """Queue a problem"""
    notes: list[str] = []
    accepted = accept_job(read_body(notes), notes)
    return accepted, {"Location": url_for(".get_job", job_id=accepted["id"])}


@blueprint.get("")
@blueprint.arguments(JobsQuery, location="query")
@blueprint.response(200, page_of(JobSchema))
def list_jobs(query: Json) -> Json:
    """List jobs, newest first; a batch's scenarios are listed under the batch"""
    limit = query.pop("limit")
    with service().database.read() as connection:
        return newest_first(reads.list_jobs(connection, **query, limit=limit + 1), limit)


@blueprint.get("/<job_id>")
@blueprint.arguments(WaitQuery, location="query")
@blueprint.response(200, JobSchema)
def get_job(query: Json, job_id: str) -> Job:
    """A job's state, and the headline of its result"""
    return wait_for_end(reads.get_job, job_id, query["wait"])


@blueprint.get("/<job_id>/result")
@blueprint.arguments(ResultQuery, location="query")
@blueprint.doc(**also_gives("csv", "xlsx", "ics"))
@blueprint.alt_response(200, schema=OBJECT, success=True)
def get_result(query: Json, job_id: str) -> Json | Response:
    """The result, or the best so far while the job runs"""
    with service().database.read() as connection:
        result = result_or_conflict(connection, job_id)
        if query["format"] == "json":
            return result
        problem = reads.get_problem(connection, job_id)
    return download_result(job_id, problem, result, query["format"], query.get("employee"))


@blueprint.get("/<job_id>/problem")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def get_problem(job_id: str) -> Json:
    """The problem as it was sent; for a scenario, with its settings applied"""
    with service().database.read() as connection:
        return reads.get_problem(connection, job_id)


@blueprint.get("/<job_id>/progress")
@blueprint.response(200, page_of(PointSchema))
def get_progress(job_id: str) -> Json:
    """Objective and bound over time"""
    with service().database.read() as connection:
        job = reads.get_job(connection, job_id)
        return {"items": reads.get_progress(connection, job.id), "next": None}


@blueprint.post("/<job_id>/cancel")
@blueprint.response(200, JobSchema)
def cancel_job(job_id: str) -> Job:
    """Stop the job, and keep the best so far"""
    return _change(jobs.cancel_job, job_id)


@blueprint.post("/<job_id>/retry")
@blueprint.response(202, JobSchema)
def retry_job(job_id: str) -> Job:
    """Queue a failed or cancelled job again"""
    job = _change(jobs.retry_job, job_id)
    service().broker.nudge()
    return job


@blueprint.delete("/<job_id>")
@blueprint.response(204)
def delete_job(job_id: str) -> None:
    """Erase the job and its result, stopping it if it runs"""
    with service().database.write() as tx:
        jobs.delete_job(tx, job_id)


def result_or_conflict(connection: Connection, job_id: str) -> Json:
    job = reads.get_job(connection, job_id)
    if result := reads.get_result(connection, job_id):
        return result
    if job.state == "failed":
        raise Conflict(f"the job failed: {job.error}")
    if job.state == "cancelled":
        raise Conflict("the job was cancelled before it found a schedule")
    raise Conflict(f"the job is {job.state} and has no result yet; wait for it with ?wait= on the job")


def _change(change: Callable[[Connection, str], None], job_id: str) -> Job:
    change_once(change, job_id)
    with service().database.read() as connection:
        return reads.get_job(connection, job_id)
