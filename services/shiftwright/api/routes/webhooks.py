"""/v1/webhooks"""

import contextlib
from typing import Any

from flask import abort
from flask_smorest import Blueprint
from marshmallow import ValidationError
from sqlalchemy import Connection

from shiftwright.api.bodies import write_once
from shiftwright.api.context import service
from shiftwright.api.json_bodies import json_body, takes_json
from shiftwright.api.paging import this_url_with
from shiftwright.api.plan_schemas import (
    DeliveriesQuery,
    DeliverySchema,
    WebhookSchema,
    WebhookWithSecretSchema,
)
from shiftwright.api.schemas import page_of
from shiftwright.plans.shapes import read_shape
from shiftwright.problem import fields
from shiftwright.problem.result import Json
from shiftwright.store import deliveries, subscriptions
from shiftwright.store.subscriptions import EVENT_TYPES, Subscription
from shiftwright.webhooks.addresses import LONGEST_URL, Refused, permitted_addresses, read_url

blueprint = Blueprint(
    "webhooks", __name__, url_prefix="/v1/webhooks", description="Be told when things happen"
)

MAX_WEBHOOKS = 1000
OVERLAP_SECONDS = 24 * 3600


def _read_url(value: Any) -> str:
    if not isinstance(value, str) or len(value) > LONGEST_URL:
        raise ValidationError(f"must be a URL of at most {LONGEST_URL} characters")
    try:
        url = read_url(value.strip())
        with contextlib.suppress(OSError):  # a name that is not found now is checked again at each try
            permitted_addresses(url, service().settings.webhook_allow)
    except Refused as refusal:
        raise ValidationError(str(refusal)) from None
    return str(url)


def _read_events(value: Any) -> list[str]:
    if not (events := fields.read_list(value, lambda word: fields.read_known(word, "event", EVENT_TYPES))):
        raise ValidationError(f"is empty; choose from {', '.join(EVENT_TYPES)}, or leave it out for all")
    return list(dict.fromkeys(events))


class _ChoicesSchema(fields.Part):
    events = fields.Value(_read_events, {"type": "array", "items": {"enum": list(EVENT_TYPES)}})
    plan = fields.text(allow_none=True)


class NewWebhookSchema(_ChoicesSchema):
    url = fields.text(_read_url, required=True)


class WebhookChangeSchema(_ChoicesSchema):
    url = fields.text(_read_url)
    enabled = fields.flag()


class RotationSchema(fields.Part):
    overlap_seconds = fields.number(0, 30 * OVERLAP_SECONDS)


@blueprint.post("")
@blueprint.doc(**takes_json(NewWebhookSchema))
@blueprint.response(201, WebhookWithSecretSchema)
def subscribe() -> Json:
    """Have events posted to a URL, signed by Standard Webhooks"""
    wanted: Json = {"events": list(EVENT_TYPES)} | read_shape(NewWebhookSchema(), body := json_body())

    def create(tx: Connection) -> Json:
        if len(subscriptions.list_subscriptions(tx)) >= MAX_WEBHOOKS:
            abort(409, f"there are {MAX_WEBHOOKS} webhooks, which is the limit; delete some")
        return _with_secret(subscriptions.create_subscription(tx, **wanted))

    return write_once(create, body)


@blueprint.get("")
@blueprint.response(200, page_of(WebhookSchema))
def list_webhooks() -> Json:
    """List webhooks, newest first"""
    with service().database.read() as connection:
        return {"items": subscriptions.list_subscriptions(connection), "next": None}


@blueprint.get("/<webhook_id>")
@blueprint.response(200, WebhookSchema)
def get_webhook(webhook_id: str) -> Subscription:
    """One webhook, without its secret"""
    with service().database.read() as connection:
        return subscriptions.get_subscription(connection, webhook_id)


@blueprint.patch("/<webhook_id>")
@blueprint.doc(requestBody=takes_json(WebhookChangeSchema)["requestBody"])
@blueprint.response(200, WebhookSchema)
def change_webhook(webhook_id: str) -> Subscription:
    """Change its URL or events, or switch it on or off"""
    changes = read_shape(WebhookChangeSchema(), json_body())
    with service().database.write() as tx:
        if "enabled" in changes:
            subscriptions.set_enabled(tx, webhook_id, changes.pop("enabled"))
        subscriptions.change_subscription(tx, webhook_id, **changes)
        return subscriptions.get_subscription(tx, webhook_id)


@blueprint.delete("/<webhook_id>")
@blueprint.response(204)
def unsubscribe(webhook_id: str) -> None:
    """Erase the webhook and its deliveries"""
    with service().database.write() as tx:
        subscriptions.delete_subscription(tx, webhook_id)


@blueprint.post("/<webhook_id>/rotate")
@blueprint.doc(**takes_json(RotationSchema, optional=True))
@blueprint.response(200, WebhookWithSecretSchema)
def rotate_secret(webhook_id: str) -> Json:
    """Make a new secret; for a day, deliveries are signed with the old one too"""
    overlap = read_shape(RotationSchema(), json_body(optional=True)).get("overlap_seconds", OVERLAP_SECONDS)
    return write_once(lambda tx: _with_secret(subscriptions.rotate_secret(tx, webhook_id, overlap)), overlap)


@blueprint.post("/<webhook_id>/ping")
@blueprint.response(202, DeliverySchema)
def ping(webhook_id: str) -> Json:
    """Send a test event, of the type `ping`"""
    return _delivery(webhook_id, write_once(lambda tx: {"id": deliveries.ping(tx, webhook_id)})["id"])


@blueprint.get("/<webhook_id>/deliveries")
@blueprint.arguments(DeliveriesQuery, location="query")
@blueprint.response(200, page_of(DeliverySchema))
def list_deliveries(query: Json, webhook_id: str) -> Json:
    """The delivery log, newest first"""
    limit = query.pop("limit")
    with service().database.read() as connection:
        subscriptions.get_subscription(connection, webhook_id)
        found = deliveries.list_deliveries(connection, webhook_id, **query, limit=limit + 1)
    following = this_url_with(before=found[limit - 1].id) if len(found) > limit else None
    return {"items": found[:limit], "next": following}


@blueprint.get("/<webhook_id>/deliveries/<delivery_id>")
@blueprint.response(200, DeliverySchema)
def get_delivery(webhook_id: str, delivery_id: str) -> Json:
    """One delivery, with its payload"""
    return _delivery(webhook_id, delivery_id)


@blueprint.post("/<webhook_id>/deliveries/<delivery_id>/replay")
@blueprint.response(202, DeliverySchema)
def replay(webhook_id: str, delivery_id: str) -> Json:
    """Send it again, under the same webhook-id"""

    def queue_again(tx: Connection) -> Json:
        deliveries.replay(tx, webhook_id, delivery_id)
        return {}

    write_once(queue_again)
    return _delivery(webhook_id, delivery_id)


def _delivery(webhook_id: str, delivery_id: str) -> Json:
    with service().database.read() as connection:
        delivery = deliveries.get_delivery(connection, webhook_id, delivery_id)
        return vars(delivery) | {"payload": deliveries.get_payload(connection, delivery_id)}


def _with_secret(subscription: Subscription) -> Json:
    """In a form that can be kept, for a repeat of the request."""
    keys = (field.attribute or name for name, field in WebhookWithSecretSchema().fields.items())
    return {key: getattr(subscription, key) for key in keys}
