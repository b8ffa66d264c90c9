"""Sources: their settings, and the storing of what a verified call says."""

import hashlib
from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError
from sqlalchemy import Connection
from standardwebhooks import Webhook

from shiftwright.plans.intake import accept_event
from shiftwright.plans.shapes import read_shape
from shiftwright.problem import fields
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.schemas.json_text import parse_json
from shiftwright.store.plan_events import PlanEvent, add_event
from shiftwright.store.plans import require_plan
from shiftwright.store.sources import Source
from shiftwright.store.subscriptions import new_signing_secret
from shiftwright.store.tokens import new_token
from shiftwright.webhooks.mapping import MappingRuleSchema, map_payload
from shiftwright.webhooks.presets import PRESETS
from shiftwright.webhooks.signatures import SCHEMES, Call

MAX_RULES = 100
MAX_EVENTS = 500  # in one call
SHORTEST_SECRET = 8


def _read_secret(value: Any) -> str:
    """Unlike other faults, this one must not quote the value."""
    if not (isinstance(value, str) and value.isprintable() and SHORTEST_SECRET <= len(value) <= 500):
        raise ValidationError(f"must be text of {SHORTEST_SECRET} to 500 characters")
    return value


def _read_employees(value: Any) -> Json:
    if not isinstance(value, Mapping):
        raise ValidationError('must map the sender\'s ids to ours, as in {"HR-EMP-00007": "ana"}')
    return {theirs: fields.read_text(ours) for theirs, ours in value.items()}


class SourceChangeSchema(fields.Part):
    name = fields.text()
    secret = fields.text(_read_secret)
    mapping = fields.Parts(MappingRuleSchema, MAX_RULES, least=1)
    employees = fields.Value(_read_employees, {"type": "object", "additionalProperties": {"type": "string"}})


class NewSourceSchema(SourceChangeSchema):
    preset = fields.choice(*PRESETS)
    signature = fields.choice(*SCHEMES)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if "preset" not in given and not given.keys() >= {"signature", "mapping"}:
            yield "preset", f"give a preset ({', '.join(PRESETS)}), or both signature and mapping"


def read_source(body: Any) -> Json:
    given = read_shape(NewSourceSchema(), body)
    signature = given.get("signature") or given["preset"]
    secret = new_signing_secret() if signature == "standard" else new_token()
    defaults = {"signature": signature, "secret": secret, "employees": {}}
    return _usable(defaults | {"mapping": PRESETS.get(given.get("preset", ""))} | given, signature)


def read_source_changes(source: Source, body: Any) -> Json:
    return _usable(read_shape(SourceChangeSchema(), body), source.signature)


def _usable(settings: Json, signature: str) -> Json:
    if signature == "standard" and "secret" in settings:
        try:
            Webhook(settings["secret"])
        except Exception:  # the library has no one error for this
            raise BadInput([Fault("/secret", "a Standard Webhooks secret is whsec_ and base64")]) from None
    return settings


def read_call(source: Source, call: Call) -> tuple[Any, list[Json]]:
    """The payload, and the events in it. One with no id gets the call's, so that a retry adds nothing."""
    payload = parse_json(call.body)
    events = list(map_payload(source.mapping, payload))
    if len(events) > MAX_EVENTS:
        raise BadInput([Fault("", f"holds {len(events):,} events; the limit for one call is {MAX_EVENTS}")])
    for place, event in enumerate(events):
        event.setdefault("id", _call_id(source, call) + (f":{place}" if place else ""))
        if event.get("type") == "leave.approved":
            event.setdefault("leave", event["id"])
        event["id"] = f"{source.id}:{event['id']}"  # two senders may well count alike
        if "employee" in event:
            event["employee"] = source.employees.get(str(event["employee"]), event["employee"])
    return payload, events


def store_call(
    tx: Connection, source: Source, call: Call, payload: Any, events: list[Json]
) -> list[PlanEvent]:
    """What cannot be used is kept too, with the reason: no sender would mend it by trying again."""
    require_plan(tx, source.plan, lock=True)

    def set_aside(state: str, message: str, place: int) -> PlanEvent:
        event_id = f"{source.id}:{_call_id(source, call)}:{state}:{place}"
        about = {"state": state, "message": message, "source": source.id}
        return add_event(
            tx, source.plan, event_id, {"payload": payload} if not events else events[place], **about
        )

    if not events:
        return [set_aside("ignored", "no rule of the source's mapping fits this payload", 0)]
    stored = []
    for place, event in enumerate(events):
        try:
            stored.append(accept_event(tx, source.plan, event, source.id))
        except BadInput as error:
            stored.append(set_aside("rejected", "; ".join(map(str, error.faults[:5])), place))
    return stored


def _call_id(source: Source, call: Call) -> str:
    """Only Standard Webhooks signs an id. Any other header could be changed to replay a call."""
    signed = call.header("webhook-id").encode() if source.signature == "standard" else call.body
    return hashlib.sha256(signed).hexdigest()[:24]
