"""The Flask application."""

from importlib.metadata import version
from typing import Any

from flask import Flask, request
from flask.json.provider import DefaultJSONProvider
from flask_smorest import Api

from shiftwright.api.access import guard
from shiftwright.api.bodies import MAX_BODY_BYTES
from shiftwright.api.context import Service
from shiftwright.api.errors import answer_errors_as_json
from shiftwright.api.routes import analyses, batches, checks, feeds, health, jobs, plans, sources, webhooks
from shiftwright.api.schemas import ErrorsSchema
from shiftwright.dashboard.site import add_dashboard
from shiftwright.messaging.broker import Broker
from shiftwright.settings import Settings
from shiftwright.store.database import Database


class App(Flask):
    def log_exception(self, exc_info: Any) -> None:
        """By route rather than by path: a feed's path is a secret."""
        self.logger.error("%s %s failed", request.method, request.url_rule, exc_info=exc_info)


class ShiftwrightApi(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ErrorsSchema


class JsonInGivenOrder(DefaultJSONProvider):
    sort_keys = False  # weekdays and axes mean more in the user's order


def create_app(settings: Settings) -> Flask:
    """The database must have been migrated. Nothing connects until the first request."""
    app = App(__name__, static_folder=None)
    app.json = JsonInGivenOrder(app)
    app.config.update(
        API_TITLE="Shiftwright",
        API_VERSION=version("shiftwright"),
        OPENAPI_VERSION="3.1.0",
        OPENAPI_URL_PREFIX="/",
        API_SPEC_OPTIONS={"security": [{"key": []}, {}]},
        MAX_CONTENT_LENGTH=MAX_BODY_BYTES + 1,
    )
    app.extensions["shiftwright"] = Service(
        settings, Database(settings.database_url), Broker(settings.broker_url)
    )
    guard(app)
    api = ShiftwrightApi(app)
    api.spec.components.security_scheme("key", {"type": "http", "scheme": "bearer"})
    for routes in (health, jobs, batches, checks, analyses, plans, feeds, sources, webhooks):
        api.register_blueprint(routes.blueprint)
    answer_errors_as_json(app)
    add_dashboard(app)
    return app
