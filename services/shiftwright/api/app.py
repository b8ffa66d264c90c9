"""The Flask application."""

from importlib.metadata import version

from flask import Flask
from flask.json.provider import DefaultJSONProvider
from flask_smorest import Api

from shiftwright.api.bodies import MAX_BODY_BYTES
from shiftwright.api.context import Service
from shiftwright.api.errors import answer_errors_as_json
from shiftwright.api.routes import analyses, batches, checks, health, jobs
from shiftwright.api.schemas import ErrorsSchema
from shiftwright.messaging.broker import Broker
from shiftwright.settings import Settings
from shiftwright.store.database import Database


class ShiftwrightApi(Api):  # type: ignore[misc]
    ERROR_SCHEMA = ErrorsSchema


class JsonInGivenOrder(DefaultJSONProvider):
    sort_keys = False  # weekdays and axes mean more in the user's order


def create_app(settings: Settings) -> Flask:
    """The database must have been migrated. Nothing connects until the first request."""
    app = Flask(__name__, static_folder=None)
    app.json = JsonInGivenOrder(app)
    app.config.update(
        API_TITLE="Shiftwright",
        API_VERSION=version("shiftwright"),
        OPENAPI_VERSION="3.1.0",
        OPENAPI_URL_PREFIX="/",
        MAX_CONTENT_LENGTH=MAX_BODY_BYTES + 1,
    )
    app.extensions["shiftwright"] = Service(
        settings, Database(settings.database_url), Broker(settings.broker_url)
    )
    api = ShiftwrightApi(app)
    for routes in (health, jobs, batches, checks, analyses):
        api.register_blueprint(routes.blueprint)
    answer_errors_as_json(app)
    return app
