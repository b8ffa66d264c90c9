"""Signing in and out. The guard and the session are the API's."""

from flask import Blueprint, redirect, request, url_for
from werkzeug import Response

from shiftwright.api import access
from shiftwright.dashboard.web import go_on, page

blueprint = Blueprint("access", __name__)


@blueprint.route("/sign-in", methods=["GET", "POST"])
@access.public
def sign_in() -> Response:
    if request.method == "GET":
        return page("sign_in.html", faults={})
    if access.sign_in(request.form.get("key", "")):
        return go_on(url_for("dashboard.overview.show"))
    return page("sign_in.html", faults={"key": ["this key is not known, or was revoked"]})


@blueprint.post("/sign-out")
@access.public
def sign_out() -> Response:
    access.sign_out()
    return redirect(url_for(".sign_in"), 303)


def can_write() -> bool:
    key = access.current_key()
    return key is None or not key.read_only
