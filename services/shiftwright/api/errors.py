"""Every error is `{errors: [{path, message}]}`."""

import difflib
import logging
import re
from collections.abc import Iterator
from typing import Any

from flask import Flask, Response, current_app, jsonify, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed

from shiftwright.problem.faults import BadInput, Fault
from shiftwright.store.database import UNAVAILABLE, Conflict, NotFound, cause_of

log = logging.getLogger(__name__)

RETRY_AFTER_SECONDS = "5"
NOTHING_HERE = "there is nothing at this address"


def answer_errors_as_json(app: Flask) -> None:
    app.before_request(_refuse_nul)
    app.register_error_handler(BadInput, lambda error: _answer(422, list(error.faults)))
    app.register_error_handler(NotFound, lambda error: _answer(404, [Fault("", str(error))]))
    app.register_error_handler(Conflict, lambda error: _answer(409, [Fault("", str(error))]))
    app.register_error_handler(HTTPException, _http_error)
    for unavailable in UNAVAILABLE:
        app.register_error_handler(unavailable, _database_unavailable)


def _answer(status: int, faults: list[Fault]) -> Response:
    response = jsonify(BadInput(faults).to_json())
    response.status_code = status
    if status in (429, 503):
        response.headers["Retry-After"] = RETRY_AFTER_SECONDS
    return response


def _refuse_nul() -> None:
    if "\0" in request.path:  # no id holds one, and PostgreSQL refuses to look for it
        raise NotFound(NOTHING_HERE)


def _http_error(error: HTTPException) -> Response:
    details = getattr(error, "data", {})
    faults = [fault for found in details.get("messages", {}).values() for fault in _flatten(found, "")]
    message = details.get("message") or error.description or error.name
    if error is request.routing_exception:
        message = _no_route(error)
    response = _answer(error.code or 500, faults or [Fault("", message)])
    response.headers.update({key: value for key, value in error.get_headers() if key != "Content-Type"})
    response.headers.update(details.get("headers") or {})
    return response


def _no_route(error: HTTPException) -> str:
    if isinstance(error, MethodNotAllowed):
        methods = sorted({*(error.valid_methods or ())} - {"HEAD", "OPTIONS"})
        return f"this address takes {' or '.join(methods)}, not {request.method}"
    routes = {re.sub(r"<[^>]*>", "{id}", rule.rule) for rule in current_app.url_map.iter_rules()}
    asked = re.sub(r"[0-9a-f]{16,}[-0-9]*", "{id}", request.path[:200])
    close = difflib.get_close_matches(asked, sorted(one for one in routes if one.startswith("/v1/")), 1, 0.75)
    return f"{NOTHING_HERE}; did you mean {close[0]}?" if close else NOTHING_HERE


def _flatten(messages: Any, path: str) -> Iterator[Fault]:
    """Marshmallow's nested messages, as faults with pointers."""
    if isinstance(messages, dict):
        for key, inner in messages.items():
            yield from _flatten(inner, path if key == "_schema" else f"{path}/{key}")
    else:
        yield from (Fault(path, str(message)) for message in messages)


def _database_unavailable(error: Exception) -> Response:
    log.error("%s failed: the database is unavailable: %s", request.endpoint, cause_of(error))
    return _answer(503, [Fault("", "the database is out of reach or its disk is full; try again shortly")])
