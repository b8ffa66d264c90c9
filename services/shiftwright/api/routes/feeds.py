"""Calendar feeds."""

from flask import Response, url_for
from flask_smorest import Blueprint

from shiftwright.api.access import self_guarded
from shiftwright.api.bodies import write_once
from shiftwright.api.context import service
from shiftwright.api.json_bodies import json_body, takes_json
from shiftwright.api.plan_schemas import FeedSchema
from shiftwright.formats.writing import MEDIA_TYPES
from shiftwright.plans.feeds import calendar_at, create_feed
from shiftwright.plans.shapes import PersonSchema, read_shape
from shiftwright.problem.result import Json
from shiftwright.store.database import NotFound
from shiftwright.store.feeds import delete_feed

blueprint = Blueprint("feeds", __name__, description="A person's shifts, for their calendar app")


@blueprint.post("/v1/plans/<name>/feeds")
@blueprint.doc(**takes_json(PersonSchema))
@blueprint.response(201, FeedSchema)
def add_feed(name: str) -> Json:
    """Make a person's secret address; an earlier one stops working"""
    employee = read_shape(PersonSchema(), body := json_body())["employee"]
    token = write_once(lambda tx: {"token": create_feed(tx, name, employee)}, body)["token"]
    return {"employee": employee, "url": url_for(".get_feed", token=token, _external=True)}


@blueprint.delete("/v1/plans/<name>/feeds/<path:employee>")
@blueprint.response(204)
def remove_feed(name: str, employee: str) -> None:
    """Close a person's address"""
    with service().database.write() as tx:
        if not delete_feed(tx, name, employee):
            raise NotFound(f"{employee} has no feed in the plan {name}")


@blueprint.get("/feeds/<token>.ics")
@self_guarded
@blueprint.doc(security=[])
@blueprint.alt_response(200, schema={"type": "string"}, content_type="text/calendar", success=True)
def get_feed(token: str) -> Response:
    """The published shifts of the person whose address this is"""
    with service().database.read() as connection:
        data = calendar_at(connection, token)
    return Response(data, content_type=MEDIA_TYPES["ics"], headers={"Cache-Control": "private, no-cache"})
