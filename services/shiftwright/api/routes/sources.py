"""Webhooks in."""

from flask import abort, request, url_for
from flask_smorest import Blueprint

from shiftwright.api.access import self_guarded
from shiftwright.api.bodies import write_once
from shiftwright.api.context import service
from shiftwright.api.json_bodies import json_body, raw_body, takes_json
from shiftwright.api.openapi import OBJECT
from shiftwright.api.plan_schemas import ReceiptSchema, SourceSchema, SourceWithSecretSchema
from shiftwright.api.schemas import page_of
from shiftwright.problem.result import Json
from shiftwright.store import sources
from shiftwright.store.sources import Source
from shiftwright.webhooks import inbound
from shiftwright.webhooks.signatures import SCHEMES, Call, NotGenuine

blueprint = Blueprint("sources", __name__, url_prefix="/v1", description="HR systems that call in")

_TOKEN = {"in": "query", "name": "token", "schema": {"type": "string"}, "description": "For `token` sources"}


@blueprint.post("/plans/<name>/sources")
@blueprint.doc(**takes_json(inbound.NewSourceSchema))
@blueprint.response(201, SourceWithSecretSchema)
def add_source(name: str) -> Json:
    """Tie a sender to the plan"""
    settings = inbound.read_source(body := json_body())
    answer = write_once(lambda tx: _shown(sources.create_source(tx, name, settings)), body)
    return {key: value for key, value in answer.items() if key != "secret" or "secret" not in body}


@blueprint.get("/plans/<name>/sources")
@blueprint.response(200, page_of(SourceSchema))
def list_sources(name: str) -> Json:
    """The plan's sources"""
    with service().database.read() as connection:
        return {"items": list(map(_shown, sources.list_sources(connection, name))), "next": None}


@blueprint.patch("/plans/<name>/sources/<source_id>")
@blueprint.doc(requestBody=takes_json(inbound.SourceChangeSchema)["requestBody"])
@blueprint.response(200, SourceSchema)
def change_source(name: str, source_id: str) -> Json:
    """Set the secret, the mapping or the table of people; the address stays"""
    body = json_body()
    with service().database.write() as tx:
        source = sources.get_source(tx, source_id, name)
        return _shown(sources.change_source(tx, source, inbound.read_source_changes(source, body)))


@blueprint.delete("/plans/<name>/sources/<source_id>")
@blueprint.response(204)
def delete_source(name: str, source_id: str) -> None:
    """Stop taking this sender's calls; its events stay"""
    with service().database.write() as tx:
        sources.delete_source(tx, sources.get_source(tx, source_id, name))


@blueprint.post("/inbound/<source_id>")
@self_guarded
@blueprint.doc(requestBody=takes_json(OBJECT)["requestBody"], parameters=[_TOKEN], security=[])
@blueprint.response(202, ReceiptSchema)
def receive(source_id: str) -> Json:
    """Where a sender posts. The call is verified and stored; a worker acts on it"""
    with service().database.read() as connection:
        source = sources.get_source(connection, source_id)
    headers = {name.lower(): value for name, value in request.headers.items()}
    call = Call(raw_body(), headers, request.args.get("token", ""))
    try:
        SCHEMES[source.signature](call, source.secret)
    except NotGenuine as doubt:
        abort(401, str(doubt))
    payload, events = inbound.read_call(source, call)
    with service().database.write() as tx:
        return {"events": inbound.store_call(tx, source, call, payload, events)}


def _shown(source: Source) -> Json:
    return vars(source) | {"url": url_for(".receive", source_id=source.id, _external=True)}
