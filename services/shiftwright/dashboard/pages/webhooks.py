"""Who is told of events, and what became of each delivery."""

from flask import Blueprint, request, url_for
from werkzeug import Response

from shiftwright.api.context import service
from shiftwright.dashboard.web import go_on, page
from shiftwright.store import deliveries, subscriptions
from shiftwright.store.database import now

blueprint = Blueprint("webhooks", __name__, url_prefix="/webhooks")

PAGE_SIZE = 25


@blueprint.get("")
def show() -> Response:
    asked = {key: request.args.get(key) for key in ("plan", "state", "before")}
    with service().database.read() as connection:
        receivers = {one.id: one for one in subscriptions.list_subscriptions(connection)}
        found = deliveries.list_deliveries(connection, **asked, limit=PAGE_SIZE + 1)
        older = found[PAGE_SIZE - 1].id if found[PAGE_SIZE:] else None
        return page(
            "webhooks.html",
            receivers=receivers,
            deliveries=found[:PAGE_SIZE],
            older=older,
            now=now(connection),
        )


@blueprint.post("/<webhook_id>/<any(ping, replay, on, off):change>")
def change(webhook_id: str, change: str) -> Response:
    with service().database.write() as tx:
        if change == "ping":
            deliveries.ping(tx, webhook_id)
        elif change == "replay":
            deliveries.replay(tx, webhook_id, request.form["delivery"])
        else:
            subscriptions.set_enabled(tx, webhook_id, change == "on")
    return go_on(url_for(".show"))
