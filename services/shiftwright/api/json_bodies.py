"""Bodies that can only be JSON: settings, events and edits."""

from typing import Any

from flask import abort, request

from shiftwright.api.bodies import MAX_BODY_BYTES
from shiftwright.api.openapi import takes
from shiftwright.problem.result import Json
from shiftwright.schemas.json_text import parse_json

SMALL_BODY_BYTES = 2**20


def raw_body(limit: int = SMALL_BODY_BYTES) -> bytes:
    """A body of no stated length is cut off just past the limit."""
    too_large = f"the body is larger than the limit of {limit // 2**20} MB"
    if (request.content_length or 0) > limit:
        abort(413, too_large)
    request.max_content_length = limit + 1
    if len(data := request.get_data()) > limit:
        abort(413, too_large)
    return data


def json_body(*, large: bool = False, optional: bool = False) -> Any:
    data = raw_body(MAX_BODY_BYTES if large else SMALL_BODY_BYTES)
    return {} if optional and not data.strip() else parse_json(data)


def takes_json(schema: Any, *, optional: bool = False) -> Json:
    """Arguments for `blueprint.doc`."""
    doc = takes(schema)
    return doc | {"requestBody": doc["requestBody"] | {"required": not optional}}
