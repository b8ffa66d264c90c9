"""From a file of any format to a problem, a batch or a roster. The format is told by content, not by name.

Everything about sheets is imported only when there is one, so that reading JSON stays quick.
"""

from collections.abc import Callable, Sequence
from typing import Any

from shiftwright.formats import curtois_qu, limits
from shiftwright.formats.encoding import decode
from shiftwright.formats.sheets.sheet import Sheet
from shiftwright.problem.doubts import doubts
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.schemas.json_text import parse_json
from shiftwright.sweeps.validation import load_batch

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_DATE_ORDERS = ("dmy", "mdy")

Note = Callable[[str], None]


def _unheard(note: str) -> None:
    """For callers with nobody to tell."""


def read_document(
    data: bytes,
    name: str | None = None,
    *,
    tables: Sequence[tuple[str, bytes]] = (),
    encoding: str | None = None,
    dates: str | None = None,
    on_note: Note | None = None,
) -> Json:
    """A problem or a batch from JSON, a workbook or a Curtois-Qu file, with any `tables` laid over it.

    A table comes with its name ("people"), its file's name ("people.csv"), or both ("people=staff.csv").
    Whatever is read from cells is also validated, so that every fault names its cell. `on_note` hears of
    what was left out or assumed.
    """
    name, note = name or "the file", on_note or _unheard
    content = _open(data, name, encoding, note)
    base = _parse(content, name) if isinstance(content, str) else {}
    if isinstance(content, str) and not (tables and isinstance(base, dict)):
        return base
    from shiftwright.formats.tables.document import File, build_document

    files = [] if isinstance(content, str) else [File(None, content)]
    for label, table in tables:
        its_name = label.partition("=")[2] or label
        files.append(File(label, _sheets(_open(table, its_name, encoding, note), its_name)))
    return build_document(base, files, _checked(dates), note, validate)


def read_schedule(
    data: bytes,
    document: Json,
    name: str | None = None,
    *,
    encoding: str | None = None,
    dates: str | None = None,
    on_note: Note | None = None,
) -> Json:
    """`{assignments, outcomes?}` for a valid problem, from a result, a grid or a flat table."""
    name, note = name or "the roster", on_note or _unheard
    content = _open(data, name, encoding, note)
    if isinstance(content, str) and content.lstrip()[:1] in "{[":
        given = parse_json(content)
        if isinstance(given, dict) and "assignments" not in given:
            raise BadInput([Fault("/assignments", f"assignments is missing; {name} should hold a result")])
        return given if isinstance(given, dict) else {"assignments": given}
    from shiftwright.formats.tables.document import build_schedule

    return build_schedule(_sheets(content, name), document, _checked(dates), note)


def validate(document: Any) -> None:
    """Raises BadInput unless this is a valid problem or batch."""
    if _is_batch(document):
        load_batch(document)
    else:
        load_problem(document)


def doubts_about(document: Json) -> list[str]:
    """What looks like a slip in a problem or a batch. Raises BadInput as `validate` does."""
    problem = load_batch(document).document["problem"] if _is_batch(document) else document
    return doubts(load_problem(problem), problem)


def _is_batch(document: Any) -> bool:
    return isinstance(document, dict) and "problem" in document


def _open(data: bytes, name: str, encoding: str | None, note: Note) -> list[Sheet] | str:
    if len(data) > limits.MOST_BYTES:
        raise limits.too_large(name)
    if data.startswith(_WORKBOOK_STARTS):
        from shiftwright.formats.sheets.workbook import read_workbook

        return read_workbook(data, name)
    try:
        text, assumed = decode(data, encoding)
    except BadInput as error:
        raise BadInput([Fault("", f"{name}: {error}")]) from None
    if assumed:
        note(f"{name} is {assumed}")
    return text


def _sheets(content: list[Sheet] | str, name: str) -> list[Sheet]:
    from shiftwright.formats.sheets.text import read_csv
    from shiftwright.formats.tables.layout import HEADINGS

    return [read_csv(content, name, HEADINGS)] if isinstance(content, str) else content


def _parse(text: str, name: str) -> Json:
    if not text.strip():
        raise BadInput([Fault("", f"{name} is empty; it should hold a problem")])
    if text.lstrip()[:1] not in "{[":
        if curtois_qu.looks_like(text):
            return curtois_qu.read(text)
        if name.lower().endswith((".csv", ".tsv")):
            advice = "give it as a table beside a problem, or name a folder that holds all the tables"
            raise BadInput([Fault("", f"{name} can hold only one table of a problem; {advice}")])
    document: Json = parse_json(text)
    return document


def _checked(dates: str | None) -> str | None:
    if dates is not None and dates not in _DATE_ORDERS:
        raise BadInput([Fault("", unknown("order of dates", dates, _DATE_ORDERS))])
    return dates
