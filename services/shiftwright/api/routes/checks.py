"""Questions that the checker answers at once, with no job and no solver."""

from flask_smorest import Blueprint

from shiftwright.api.bodies import read_body
from shiftwright.api.context import service
from shiftwright.api.openapi import OBJECT, PROBLEM, takes
from shiftwright.api.routes.jobs import result_or_conflict
from shiftwright.api.schemas import CoverQuery
from shiftwright.checker import check
from shiftwright.checker.cover import who_can_cover
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.problem.types import Roster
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
    body = read_body()
    faults = list(field_faults(body, {"problem": dict, "assignments": list, "outcomes": list}, ""))
    faults += [
        Fault(f"/{part}", "missing; send {problem, assignments}") for part in _PARTS if part not in body
    ]
    if faults:
        raise BadInput(faults)
    try:
        problem = load_problem(body["problem"])
    except BadInput as error:
        raise error.under("/problem") from None
    return check(problem, body["assignments"], body.get("outcomes")).to_json()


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
