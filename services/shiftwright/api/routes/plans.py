"""/v1/plans"""

from collections.abc import Callable
from typing import Any

from flask import Response, jsonify
from flask_smorest import Blueprint
from sqlalchemy import Connection

from shiftwright.api.bodies import write_once
from shiftwright.api.context import service
from shiftwright.api.downloads import attachment
from shiftwright.api.json_bodies import json_body, takes_json
from shiftwright.api.openapi import OBJECT, also_gives
from shiftwright.api.paging import this_url_with
from shiftwright.api.plan_schemas import (
    EventsQuery,
    PlanEventSchema,
    PlanSchema,
    PlanSummarySchema,
    RosterVersionSchema,
    VerdictSchema,
    VersionSummarySchema,
)
from shiftwright.api.schemas import ResultQuery, WaitQuery, page_of
from shiftwright.api.waiting import wait_for
from shiftwright.formats.writing import write_result
from shiftwright.plans import actions, edits, shapes
from shiftwright.plans.intake import accept_event
from shiftwright.problem.result import Json
from shiftwright.schemas import RosterSchema
from shiftwright.store import plan_events, plans
from shiftwright.store.plan_events import PlanEvent
from shiftwright.store.plans import Version, VersionSummary

blueprint = Blueprint("plans", __name__, url_prefix="/v1/plans", description="A team's standing roster")

SHOWN_UNMATCHED = 20

_SETTINGS = {
    **OBJECT,
    "required": ["problem"],
    "properties": {
        "problem": RosterSchema,
        "change_cost": {"type": "number", "minimum": 0},
        "publish": {"enum": ["auto", "review"]},
        "freeze_past": {"type": "boolean"},
    },
}
_EVENT = {
    "anyOf": [
        {"allOf": [schema, {"properties": {"type": {"const": name}}}]}
        for name, schema in shapes.EVENT_SCHEMAS.items()
    ]
}


@blueprint.get("")
@blueprint.response(200, page_of(PlanSummarySchema))
def list_plans() -> Json:
    """List plans by name"""
    with service().database.read() as connection:
        return {"items": plans.list_plans(connection), "next": None}


@blueprint.put("/<name>")
@blueprint.doc(requestBody=takes_json(_SETTINGS)["requestBody"])
@blueprint.alt_response(200, schema=PlanSchema, success=True)
@blueprint.response(201, PlanSchema)
def put_plan(name: str) -> tuple[Json, int]:
    """Create a plan or give it a new problem, and start a solve"""
    body = json_body(large=True)
    with service().database.write() as tx:
        created = actions.put_plan(tx, name, body)
        answer = _shown(tx, name)
    service().broker.nudge()
    return answer, 201 if created else 200


@blueprint.get("/<name>")
@blueprint.arguments(WaitQuery, location="query")
@blueprint.response(200, PlanSchema)
def get_plan(query: Json, name: str) -> Json:
    """The roster in force, and how the latest re-plan stands"""
    wait_for(lambda connection: plans.is_planning(connection, name), lambda busy: not busy, query["wait"])
    with service().database.read() as connection:
        return _shown(connection, name)


@blueprint.delete("/<name>")
@blueprint.response(204)
def delete_plan(name: str) -> None:
    """Erase the plan with its versions, events, sources, feeds, jobs and deliveries"""
    with service().database.write() as tx:
        plans.delete_plan(tx, name)


@blueprint.get("/<name>/problem")
@blueprint.alt_response(200, schema=OBJECT, success=True)
def get_problem(name: str) -> Json:
    """The plan's own problem, to edit and put again; leave, joiners and leavers are kept beside it"""
    with service().database.read() as connection:
        return plans.get_plan(connection, name).problem


@blueprint.post("/<name>/events")
@blueprint.doc(**takes_json(_EVENT))
@blueprint.response(202, PlanEventSchema)
def post_event(name: str) -> PlanEvent:
    """Store an event, to be applied once"""
    body = json_body(large=True)
    stored = write_once(lambda tx: {"id": accept_event(tx, name, body).id}, body)
    with service().database.read() as connection:
        return plan_events.get_event(connection, name, stored["id"])


@blueprint.get("/<name>/events")
@blueprint.arguments(EventsQuery, location="query")
@blueprint.response(200, page_of(PlanEventSchema))
def list_events(query: Json, name: str) -> Json:
    """Events, newest first, with what came of each"""
    return _page(plan_events.list_events, name, query)


@blueprint.get("/<name>/versions")
@blueprint.arguments(EventsQuery(exclude=["state"]), location="query")
@blueprint.response(200, page_of(VersionSummarySchema))
def list_versions(query: Json, name: str) -> Json:
    """Published versions, newest first"""
    return _page(plans.list_versions, name, query)


@blueprint.get("/<name>/versions/<int:number>")
@blueprint.arguments(ResultQuery, location="query")
@blueprint.doc(**also_gives("csv", "xlsx", "ics"))
@blueprint.response(200, RosterVersionSchema)
def get_version(query: Json, name: str, number: int) -> Json | Response:
    """One version, also as a file"""
    with service().database.read() as connection:
        version = plans.get_version(connection, name, number)
    if (ending := query["format"]) == "json":
        return _roster(version)
    data = write_result(version.result, version.problem, ending, employee=query.get("employee"), uid=name)
    return attachment(Response(data), f"roster-version-{number}", ending)


@blueprint.post("/<name>/approve")
@blueprint.doc(**takes_json(shapes.DecisionSchema, optional=True))
@blueprint.response(200, PlanSchema)
def approve(name: str) -> Json:
    """Publish the proposal; name it to be sure that it is the one you saw"""
    return _act(actions.approve, name, _option(shapes.DecisionSchema(), "proposal"))


@blueprint.post("/<name>/reject")
@blueprint.doc(**takes_json(shapes.DecisionSchema, optional=True))
@blueprint.response(200, PlanSchema)
def reject(name: str) -> Json:
    """Drop the proposal, and keep the roster in force"""
    return _act(actions.reject, name, _option(shapes.DecisionSchema(), "proposal"))


@blueprint.post("/<name>/replan")
@blueprint.response(202, PlanSchema)
def replan(name: str) -> Json:
    """Solve again, as after a failure"""
    return _act(actions.replan, name)


@blueprint.post("/<name>/roll")
@blueprint.doc(**takes_json(shapes.RollSchema, optional=True))
@blueprint.response(202, PlanSchema)
def roll(name: str) -> Json:
    """Plan the next period, with this one as its history"""
    return _act(actions.roll, name, _option(shapes.RollSchema(), "days"))


@blueprint.post("/<name>/changes")
@blueprint.doc(**takes_json(shapes.ChangeSchema))
@blueprint.response(200, VerdictSchema)
def change(name: str) -> Json | Response:
    """Publish a manager's change, if the rules allow it"""
    return _edit(edits.change, name)


@blueprint.post("/<name>/swaps")
@blueprint.doc(**takes_json(shapes.SwapSchema))
@blueprint.response(200, VerdictSchema)
def swap(name: str) -> Json | Response:
    """Publish a swap between two people, if the rules allow it"""
    return _edit(edits.swap, name)


def _shown(connection: Connection, name: str) -> Json:
    plan = plans.get_plan(connection, name)
    proposal = plans.get_proposal(connection, plan) if plan.state == "proposed" else None
    return {
        **vars(plan),
        **_roster(plans.in_force(connection, plan)),
        "proposal": proposal and {"id": proposal.id, **_roster(proposal)},
        "unmatched": plan_events.list_events(connection, name, "unmatched", limit=SHOWN_UNMATCHED),
    }


def _roster(version: Version | None) -> Json:
    if version is None:
        blank = dict.fromkeys(("cause", "horizon", "objective", "metrics", "published_at"))
        return blank | {"version": 0, "assignments": [], "changes": []}
    about = {"version": version.number, "cause": version.cause, "published_at": version.published_at}
    return version.result | about | {"horizon": version.problem["horizon"]}


def _page(lister: Callable[..., list[PlanEvent] | list[VersionSummary]], name: str, query: Json) -> Json:
    limit = query.pop("limit")
    with service().database.read() as connection:
        plans.require_plan(connection, name)
        found = lister(connection, name, **query, limit=limit + 1)
    following = this_url_with(before=found[limit - 1].number) if len(found) > limit else None
    return {"items": found[:limit], "next": following}


def _option(schema: shapes.DecisionSchema | shapes.RollSchema, field: str) -> Any:
    return shapes.read_shape(schema, json_body(optional=True)).get(field)


def _act(action: Callable[..., None], name: str, *arguments: Any) -> Json:
    def act(tx: Connection) -> Json:
        action(tx, name, *arguments)
        return {}

    write_once(act, arguments)
    service().broker.nudge()
    with service().database.read() as connection:
        return _shown(connection, name)


def _edit(edit: Callable[[Connection, str, Any], Json], name: str) -> Json | Response:
    """A refused edit is an error, so that no caller takes it for done. In a dry run it is just the answer."""
    body = json_body()
    verdict = write_once(lambda tx: edit(tx, name, body), body)
    if verdict["valid"] or body.get("dry_run"):
        return verdict
    errors = [{"path": one["path"], "message": one["message"]} for one in verdict["violations"]]
    response = jsonify(errors=errors)
    response.status_code = 409
    return response
