"""The shapes of queries and answers about plans, sources and webhooks."""

from marshmallow import Schema, fields
from marshmallow.validate import OneOf, Range

from shiftwright.api.schemas import FaultSchema, Moment, PageQuery
from shiftwright.store import deliveries, plan_events, plans

_SHOWN_ONCE = {"description": "Shown only here; keep it"}


def _objects(description: str) -> fields.List[dict[str, object]]:
    return fields.List(fields.Dict(), required=True, metadata={"description": description})


class PlanEventSchema(Schema):
    id = fields.String(required=True)
    number = fields.Integer(required=True, metadata={"description": "Its place in the order of arrival"})
    type = fields.String(allow_none=True)
    employee = fields.String(allow_none=True)
    state = fields.String(required=True, validate=OneOf(plan_events.STATES))
    message = fields.String(allow_none=True)
    source = fields.String(allow_none=True)
    body = fields.Dict(required=True)
    created_at = Moment(required=True)


class ReceiptSchema(Schema):
    events = fields.List(fields.Nested(PlanEventSchema), required=True)


class RosterVersionSchema(Schema):
    version = fields.Integer(required=True, metadata={"description": "0 until the first is published"})
    cause = fields.String(allow_none=True)
    horizon = fields.Dict(allow_none=True)
    assignments = _objects("As in a job's result")
    changes = _objects("{employee, day, date, before, after} against the version before")
    objective = fields.Float(allow_none=True)
    metrics = fields.Dict(allow_none=True)
    published_at = Moment(allow_none=True)


class ProposalSchema(RosterVersionSchema):
    id = fields.String(required=True)


class VersionSummarySchema(Schema):
    version = fields.Integer(required=True, attribute="number")
    cause = fields.String(required=True)
    changed = fields.Integer(required=True, metadata={"description": "Person-days that changed"})
    published_at = Moment(required=True)


class _PlanHeadSchema(Schema):
    name = fields.String(required=True)
    state = fields.String(required=True, validate=OneOf(plans.STATES))
    publish = fields.String(required=True)
    updated_at = Moment(required=True)


class PlanSummarySchema(_PlanHeadSchema):
    version = fields.Integer(required=True)


class PlanSchema(_PlanHeadSchema, RosterVersionSchema):
    change_cost = fields.Float(required=True)
    freeze_past = fields.Boolean(required=True)
    job_id = fields.String(allow_none=True, metadata={"description": "The latest solve"})
    proposal = fields.Nested(ProposalSchema, allow_none=True)
    conflict = fields.List(fields.Nested(FaultSchema), allow_none=True)
    error = fields.String(allow_none=True)
    unmatched = fields.List(
        fields.Nested(PlanEventSchema), metadata={"description": "The latest events about unknown people"}
    )


class VerdictSchema(Schema):
    valid = fields.Boolean(required=True)
    version = fields.Integer(required=True, metadata={"description": "The version now in force"})
    violations = _objects("The hard rules that the edit breaks")
    changes = _objects("What the edit changes")
    objective = fields.Float(required=True)
    penalties = _objects("The soft rules that the edited roster breaks")


class FeedSchema(Schema):
    employee = fields.String(required=True)
    url = fields.String(required=True, metadata=_SHOWN_ONCE)


class SourceSchema(Schema):
    id = fields.String(required=True)
    plan = fields.String(required=True)
    name = fields.String(allow_none=True)
    url = fields.String(required=True, metadata={"description": "Where the sender posts"})
    preset = fields.String(allow_none=True)
    signature = fields.String(required=True)
    mapping = _objects("Rules of the form {each, when, event}")
    employees = fields.Dict(required=True)
    created_at = Moment(required=True)


class SourceWithSecretSchema(SourceSchema):
    secret = fields.String(metadata={"description": "Shown only here, and only if it was made for you"})


class WebhookSchema(Schema):
    id = fields.String(required=True)
    url = fields.String(required=True, attribute="shown_url")
    events = fields.List(fields.String(), required=True)
    plan = fields.String(allow_none=True)
    enabled = fields.Boolean(required=True)
    disabled_reason = fields.String(allow_none=True)
    created_at = Moment(required=True)


class WebhookWithSecretSchema(WebhookSchema):
    secret = fields.String(required=True, metadata=_SHOWN_ONCE)


class TrySchema(Schema):
    at = Moment(required=True)
    status = fields.Integer(allow_none=True)
    error = fields.String(allow_none=True)
    seconds = fields.Float(required=True)


class DeliverySchema(Schema):
    id = fields.String(required=True, metadata={"description": "The webhook-id header of every try"})
    type = fields.String(required=True)
    plan = fields.String(allow_none=True)
    state = fields.String(required=True, validate=OneOf(deliveries.STATES))
    log = fields.List(fields.Nested(TrySchema), required=True)
    next_try_at = Moment(allow_none=True)
    created_at = Moment(required=True)
    payload = fields.Dict(allow_none=True, metadata={"description": "Left out of lists"})


class DeliveriesQuery(PageQuery):
    state = fields.String(validate=OneOf(deliveries.STATES))
    before = fields.String(metadata={"description": "The last id of the previous page"})


class EventsQuery(PageQuery):
    state = fields.String(validate=OneOf(plan_events.STATES))
    before = fields.Integer(
        validate=Range(min=1, max=10**9), metadata={"description": "The last number of the previous page"}
    )
