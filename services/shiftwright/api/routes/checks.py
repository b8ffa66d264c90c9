"""Questions that the checker answers at once, with no job and no solver."""

from flask_smorest import Blueprint

from shiftwright.api.bodies import read_body, read_uploads, reading_options, with_notes
from shiftwright.api.context import service
from shiftwright.api.openapi import OBJECT, PROBLEM, takes
from shiftwright.api.routes.jobs import result_or_conflict
from shiftwright.api.schemas import CoverQuery
from shiftwright.checker import check
from shiftwright.checker.cover import who_can_cover
from shiftwright.formats import read_schedule
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.problem.types import Problem, Roster
from shiftwright.schemas import load_problem
from shiftwright.store.database import Conflict
from shiftwright.store.reads import get_problem
from shiftwright.sweeps.shape import field_faults

blueprint = Blueprint("checks", __name__, url_prefix="/v1", description="Judge a schedule by its rules")

_PARTS = {"problem": PROBLEM, "assignments": {"type": "array", "items": OBJECT}}


@blueprint.post("/checks")
@blueprint.doc(**takes({**OBJECT, "required": list(_PARTS), "properties": _PARTS}))
@blueprint.alt_response(200, schema=OBJECT, success=True)
def check_schedule() -> Json:
    """Score a hand-made schedule, with each broken rule in words"""
    notes: list[str] = []
    body = _read_check(notes)
    faults = list(field_faults(body, {"problem": dict, "assignments": list, "outcomes": list}, ""))
    faults += [
        Fault(f"/{part}", "missing; send {problem, assignments}") for part in _PARTS if part not in body
    ]
    if faults:
        raise BadInput(faults)
    report = check(_load(body["problem"]), body["assignments"], body.get("outcomes"))
    return with_notes(report.to_json(), notes)


@blueprint.get("/jobs/<job_id>/cover")
@blueprint.arguments(CoverQuery, location="query")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def find_cover(query: Json, job_id: str) -> Json:
    """Who can take one shift of a finished roster, by added cost, and what stops the rest"""
    with service().database.read() as connection:
        result = result_or_conflict(connection, job_id)
        document = get_problem(connection, job_id)
    problem = load_problem(document)
    if not isinstance(problem, Roster):
        raise Conflict("cover is found among named people, and this job is a staffing problem")
    if result["status"] not in ("optimal", "feasible"):
        raise Conflict(f"the job has no roster to cover: its status is {result['status']}")
    return who_can_cover(problem, result["assignments"], query)


def _read_check(notes: list[str]) -> Json:
    """JSON with both parts, or a form whose file `roster` is a grid, a table or a result."""
    uploads = sorted(read_uploads(), key=lambda upload: upload.field == "roster")
    roster = next((upload for upload in uploads[1:] if upload.field == "roster"), None)
    document = read_body(notes, [upload for upload in uploads if upload is not roster])
    if roster is None:
        return document
    _load(document)
    schedule = read_schedule(roster.data, document, roster.name, **reading_options(notes))
    return {"problem": document} | {
        part: schedule[part] for part in ("assignments", "outcomes") if schedule.get(part) is not None
    }


def _load(document: Json) -> Problem:
    try:
        return load_problem(document)
    except BadInput as error:
        raise error.under("/problem") from None
