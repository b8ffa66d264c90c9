"""From results to decisions. What takes solving again is queued as a job."""

from flask import Response, request, url_for
from flask_smorest import Blueprint
from marshmallow import fields
from marshmallow.validate import OneOf

from shiftwright.analysis.naming import NamingSettings, roster_problem
from shiftwright.analysis.room import room_problem
from shiftwright.analysis.stress import StressSettings, stress_test
from shiftwright.api.context import service
from shiftwright.api.downloads import attachment
from shiftwright.api.intake import accept_job
from shiftwright.api.openapi import IDEMPOTENCY_KEY, OBJECT, also_gives
from shiftwright.api.routes.jobs import result_or_conflict
from shiftwright.api.schemas import AcceptedSchema
from shiftwright.formats.writing import write_problem
from shiftwright.problem.result import Json
from shiftwright.schemas import RosterSchema, load_problem
from shiftwright.store.database import Conflict
from shiftwright.store.reads import get_problem
from shiftwright.store.summaries import batch_summary

blueprint = Blueprint("analyses", __name__, url_prefix="/v1", description="From results to decisions")


class RosterQuery(NamingSettings):
    format = fields.String(load_default="json", validate=OneOf(("json", "xlsx")))


@blueprint.get("/batches/<batch_id>/summary")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def summarise_batch(batch_id: str) -> Json:
    """The cheapest scenario, what each axis does, where it turns infeasible, and cost against unmet demand"""
    with service().database.read() as connection:
        return batch_summary(connection, batch_id)


@blueprint.post("/jobs/<job_id>/room")
@blueprint.doc(parameters=[IDEMPOTENCY_KEY])
@blueprint.response(202, AcceptedSchema)
def find_room(job_id: str) -> tuple[Json, dict[str, str]]:
    """Queue a job whose result says, under `room`, how far demand can grow before one more hire"""
    accepted = accept_job(room_problem(*_solved(job_id, "staffing")))
    return accepted, {"Location": url_for("jobs.get_job", job_id=accepted["id"])}


@blueprint.get("/jobs/<job_id>/stress")
@blueprint.arguments(StressSettings, location="query")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def stress_schedule(query: Json, job_id: str) -> Json:
    """The chance of being short, by day and shift, under seeded draws of demand and absence"""
    document, result = _solved(job_id)
    return stress_test(load_problem(document), result, query)


@blueprint.get("/jobs/<job_id>/roster")
@blueprint.arguments(RosterQuery, location="query")
@blueprint.doc(**also_gives("xlsx"))
@blueprint.alt_response(200, schema=RosterSchema, success=True)
def name_workers(query: Json, job_id: str) -> Json | Response:
    """A staffing result as a roster problem for given dates, ready for names and leave"""
    ending = query.pop("format")
    roster = roster_problem(*_solved(job_id, "staffing"), query | {"start": request.args["start"]})
    if ending == "json":
        return roster
    return attachment(Response(write_problem(roster, ending)), f"roster-{job_id}", ending)


def _solved(job_id: str, kind: str | None = None) -> tuple[Json, Json]:
    with service().database.read() as connection:
        result = result_or_conflict(connection, job_id)
        document = get_problem(connection, job_id)
    if kind not in (None, document["kind"]):
        raise Conflict(f"this starts from a {kind} problem, and the job is a {document['kind']}")
    if result["status"] not in ("optimal", "feasible"):
        raise Conflict(f"the job has no schedule to work from: its status is {result['status']}")
    return document, result
