"""The dashboard as one blueprint, with the headers and error pages that all its pages share."""

from flask import Blueprint, Flask, redirect, request, url_for
from werkzeug import Response
from werkzeug.exceptions import HTTPException

from shiftwright.api.access import current_key
from shiftwright.dashboard import words
from shiftwright.dashboard.pages import access, analyses, batches, jobs, overview, plans, start, webhooks
from shiftwright.dashboard.web import here, page
from shiftwright.problem.faults import BadInput
from shiftwright.store.database import UNAVAILABLE, Conflict, NotFound

blueprint = Blueprint("dashboard", __name__, template_folder="templates", static_folder="static")
for part in (overview, start, jobs, batches, analyses, plans, webhooks, access):
    blueprint.register_blueprint(part.blueprint)


def add_dashboard(app: Flask) -> None:
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters.update(words.FILTERS)
    app.jinja_env.globals.update(here=here, can_write=access.can_write, signed_in=current_key)
    app.register_blueprint(blueprint)


@blueprint.before_app_request
def _lost_browser() -> Response | None:
    """A mistyped address belongs to no blueprint, so it would be answered in JSON."""
    lost = getattr(request.routing_exception, "code", None) == 404
    if lost and request.accept_mimetypes.best == "text/html" and not request.path.startswith("/v1/"):
        return _error_page(404, "Not found", "there is nothing at this address")
    return None


@blueprint.errorhandler(HTTPException)
def _refused(error: HTTPException) -> Response:
    if error.code == 401:
        return redirect(url_for("dashboard.access.sign_in", next=here() if request.method == "GET" else None))
    return _error_page(error.code or 500, error.name.capitalize(), error.description or "")


def _error_page(status: int, title: str, *messages: str) -> Response:
    response = page("error.html", title=title, messages=messages)
    response.status_code = status
    return response


blueprint.register_error_handler(NotFound, lambda error: _error_page(404, "Not found", str(error)))
blueprint.register_error_handler(Conflict, lambda error: _error_page(409, "Not possible now", str(error)))
blueprint.register_error_handler(
    BadInput, lambda error: _error_page(422, "That cannot be done", *map(str, error.faults))
)
for unavailable in UNAVAILABLE:
    blueprint.register_error_handler(
        unavailable,
        lambda _: _error_page(
            503, "No database", "it is out of reach or its disk is full; try again shortly"
        ),
    )
