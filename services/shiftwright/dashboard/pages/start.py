"""Start work: from the simple form, an example, pasted text or files, with or without a sweep."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from flask import Blueprint, redirect, request, url_for
from werkzeug import Response
from werkzeug.datastructures import MultiDict

from shiftwright import examples
from shiftwright.api.bodies import MAX_BODY_BYTES
from shiftwright.api.context import service
from shiftwright.api.intake import accept_batch, accept_job
from shiftwright.dashboard.forms.examples import catalogue
from shiftwright.dashboard.forms.question import MOST_TYPES, OPENING, Question
from shiftwright.dashboard.forms.source import Source
from shiftwright.dashboard.forms.sweep import Sweep, is_batch
from shiftwright.dashboard.web import download_problem, page
from shiftwright.formats import read_document
from shiftwright.formats.reading import doubts_about
from shiftwright.formats.writing import write_problem
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.store import reads
from shiftwright.store.database import NotFound

blueprint = Blueprint("start", __name__, url_prefix="/new")

MOST_FAULTS = 100


@blueprint.before_request
def _allow_long_text() -> None:
    request.max_form_memory_size = MAX_BODY_BYTES


@blueprint.route("", methods=["GET", "POST"])
def question() -> Response:
    asked = Question(request.form or OPENING)
    sweep, action = Sweep(asked.form, asked.document()), request.form.get("action")
    if action == "edit":
        return editor_page(sweep, text_of(sweep.given))
    faults: Sequence[Fault] = ()
    try:
        if action == "solve":
            return start(sweep.document())
    except BadInput as error:
        faults = error.faults
    return page(
        "question.html",
        size=min(asked.size + (action == "add"), MOST_TYPES),
        most=MOST_TYPES,
        weekdays=WEEKDAYS,
        **_sweep_fields(sweep, faults, lambda fault: asked.field_of(sweep.as_given(fault))),
    )


@blueprint.get("/problem")
def editor() -> Response:
    """Empty, or filled from an example, a job or a batch."""
    document = None
    with service().database.read() as connection:
        if job_id := request.args.get("job"):
            document = reads.get_problem(connection, job_id)
        elif batch_id := request.args.get("batch"):
            document = reads.get_batch(connection, reads.get_batch_status(connection, batch_id).id).document
        elif name := request.args.get("example"):
            document = _example(name)
    return editor_page(Sweep(MultiDict(), document), text_of(document) if document else "")


@blueprint.post("/problem")
def send() -> Response:
    """Solve, or only check. What was assumed, or looks like a slip, is shown once before solving."""
    text, sweep = request.form.get("text", "").replace("\r\n", "\n"), Sweep(request.form, None)
    notes: list[str] = []
    try:
        sweep = Sweep(request.form, _read(text, notes.append))
        if _uploads("file") or _uploads("tables"):
            text = text_of(sweep.given)
        document = sweep.document()
        notes += doubts_about(document)
        if request.form.get("action") == "solve" and _all_seen(notes):
            return start(document)
    except BadInput as error:
        unread = sweep.given is None and bool(_uploads("file") or _uploads("tables"))
        return editor_page(sweep, text, notes, error.faults, in_text=not unread)
    return editor_page(sweep, text, notes, checked=True)


@blueprint.post("/preview")
def preview() -> Response:
    """The sweep's fields and its count, as the planner types."""
    try:
        text = request.form.get("text")
        given = Question(request.form).document() if text is None else read_document(text.encode())
    except BadInput:
        given = None
    return page("parts/sweep.html", **_sweep_fields(Sweep(request.form, given), ()))


@blueprint.get("/examples")
def choose_example() -> Response:
    return page("examples.html", examples=catalogue())


@blueprint.post("/examples/<name>")
def run_example(name: str) -> Response:
    return start(_example(name))


@blueprint.get("/examples/<name>.xlsx")
def workbook(name: str) -> Response:
    return download_problem(_example(name), name, "xlsx")


def start(document: Json) -> Response:
    if is_batch(document):
        return redirect(url_for("dashboard.batches.show", batch_id=accept_batch(document)["id"]), 303)
    return redirect(url_for("dashboard.jobs.show", job_id=accept_job(document)["id"]), 303)


def editor_page(
    sweep: Sweep,
    text: str,
    notes: Sequence[str] = (),
    faults: Sequence[Fault] = (),
    *,
    in_text: bool = True,
    checked: bool = False,
) -> Response:
    source = Source(text)
    rest = [sweep.as_given(fault) for fault in faults if not sweep.field_of(fault)]
    return page(
        "editor.html",
        text=text,
        notes=notes,
        checked=checked,
        located=[(fault, source.excerpt(fault) if in_text else None) for fault in rest[:MOST_FAULTS]],
        fault_count=len(rest),
        **_sweep_fields(sweep, [fault for fault in faults if sweep.field_of(fault)]),
    )


def _sweep_fields(
    sweep: Sweep, faults: Sequence[Fault], field_of: Callable[[Fault], str] = lambda fault: ""
) -> dict[str, Any]:
    """What a form with a sweep needs: its values, its count, and each fault under its field's name."""
    count = None
    try:
        count = sweep.count()
    except BadInput as error:
        faults = [*faults, *(fault for fault in error.faults if fault.path.startswith("/sweep"))]
    by_field: dict[str, list[str]] = defaultdict(list)
    for fault in dict.fromkeys(faults):
        messages = by_field[sweep.field_of(fault) or field_of(fault)]
        messages += [] if fault.message in messages else [fault.message]
    return {"form": sweep.form, "mixes": sweep.mixes, "count": count, "faults": dict(by_field)}


def _read(text: str, on_note: Callable[[str], None]) -> Json:
    """The file, or else the text, with any tables laid over it."""
    files, tables = _uploads("file"), _uploads("tables")
    if not (files or tables or text.strip()):
        raise BadInput([Fault("", "paste a problem, choose a file, or start from an example")])
    (name, data), *tables = [*(files or [("the text", text.encode())]), *tables]
    encoding = request.form.get("encoding", "").strip() if files or tables else None
    dates = request.form.get("dates")
    return read_document(
        data, name, tables=tables, encoding=encoding or None, dates=dates or None, on_note=on_note
    )


def _all_seen(notes: Sequence[str]) -> bool:
    """A form does not send white space back as it was."""
    seen = [note.split() for note in request.form.getlist("seen")]
    return all(note.split() in seen for note in notes)


def _uploads(field: str) -> list[tuple[str, bytes]]:
    uploads = []
    for file in request.files.getlist(field):
        if file.filename:
            file.seek(0)
            uploads.append((file.filename, file.read()))
    return uploads


def _example(name: str) -> Json:
    if name not in examples.names():
        raise NotFound(f"there is no example {name}")
    return examples.read(name)


def text_of(document: Json) -> str:
    return write_problem(document, "json").decode()
