"""Read what a request carries, and act on it once."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Upload:
    field: str
    name: str | None
    data: bytes

    @property
    def label(self) -> str:
        """What says which table this is: its field, unless that says nothing, and then its file name."""
        name = self.name or ""
        return name if self.field in ("file", "table", "tables") else f"{self.field}={name}"


def read_uploads() -> list[Upload]:
    """The files of a form, or else the whole body as one."""
    try:
        files = request.files.items(multi=True) if request.mimetype == "multipart/form-data" else ()
        uploads = [Upload(field, file.filename, file.read()) for field, file in files]
        if request.mimetype == "multipart/form-data" and not uploads and request.form:
            raise BadInput([Fault("", "the form holds no file; with curl, put @ before the file's name")])
        uploads = uploads or [Upload("file", None, request.get_data())]
        if len(uploads[0].data) > MAX_BODY_BYTES:  # a body of no stated length is cut off just past the limit
            raise RequestEntityTooLarge
    except RequestEntityTooLarge:
        limit = f"{MAX_BODY_BYTES // 2**20} MB"
        raise RequestEntityTooLarge(f"the body is larger than the limit of {limit}") from None
    return uploads


def reading_options(notes: list[str]) -> Json:
    """How the query says to read files. `notes` receives what was assumed or left out."""
    return {
        "encoding": request.args.get("encoding"),
        "dates": request.args.get("dates"),
        "on_note": notes.append,
    }


def read_body(notes: list[str] | None = None, uploads: list[Upload] | None = None) -> Json:
    """The document in the body: JSON, a workbook, or whatever else `solve` reads.

    In a form, the first file is the document, and any others are tables to lay over it.
    """
    first, *others = uploads or read_uploads()
    tables = [(table.label, table.data) for table in others]
    # curl's -d drops line ends and stops at the first NUL, which is a workbook's sixth byte or so.
    if first.data.startswith(b"PK\x03\x04") and b"\0" not in first.data:
        raise BadInput([Fault("", "the workbook arrived damaged; with curl, use --data-binary and not -d")])
    document = read_document(
        first.data, first.name, tables=tables, **reading_options([] if notes is None else notes)
    )
    if not isinstance(document, dict):
        raise BadInput([Fault("", "the body must be a JSON object")])
    return document


def with_notes(answer: Json, notes: list[str]) -> Json:
    return {**answer, "notes": notes} if notes else answer


def change_once(change: Callable[[Connection, str], None], target: str) -> None:
    def act(tx: Connection) -> Json:
        change(tx, target)
        return {}

    write_once(act)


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
