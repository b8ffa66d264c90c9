"""Read what a request carries, and act on it once."""

import hashlib
import json
from collections.abc import Callable
from typing import Any

from flask import request
from sqlalchemy import Connection
from werkzeug.exceptions import RequestEntityTooLarge

from shiftwright.api.context import service
from shiftwright.formats import read_document
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.store.idempotency import once_per_key

MAX_BODY_BYTES = 32 * 2**20
MAX_KEY_LENGTH = 255


def read_body(notes: list[str] | None = None) -> Json:
    """The document in the body: JSON, a workbook, or whatever else `solve` reads.

    In a form, the first file is the document, and any others are tables to lay over it. `notes` receives
    what was assumed or left out in reading.
    """
    try:
        uploads = (
            [(file.filename or field, file.read()) for field, file in request.files.items(multi=True)]
            if request.mimetype == "multipart/form-data"
            else []
        )
        (name, data), *tables = uploads or [("", request.get_data())]
        if len(data) > MAX_BODY_BYTES:  # a body of no stated length is cut off just past the limit
            raise RequestEntityTooLarge
    except RequestEntityTooLarge:
        raise RequestEntityTooLarge(
            f"the body is larger than the limit of {MAX_BODY_BYTES // 2**20} MB"
        ) from None
    hints = {hint: request.args.get(hint) for hint in ("encoding", "dates")}
    return read_document(
        data, name or None, tables=tables, on_note=None if notes is None else notes.append, **hints
    )


def write_once(act: Callable[[Connection], Json], body: Any = None) -> Json:
    """Run `act` in a transaction. A repeat with the same Idempotency-Key gets the first answer instead."""
    key = request.headers.get("Idempotency-Key")
    if key and not (len(key) <= MAX_KEY_LENGTH and key.isprintable()):
        raise BadInput(
            [Fault("", f"an Idempotency-Key is printable text; the limit is {MAX_KEY_LENGTH} characters")]
        )
    fingerprint = _fingerprint(body) if key else ""
    with service().database.write() as tx:
        return once_per_key(tx, key, fingerprint, act) if key else act(tx)


def _fingerprint(body: Any) -> str:
    return hashlib.sha256(
        json.dumps([request.method, request.path, body], sort_keys=True).encode()
    ).hexdigest()
