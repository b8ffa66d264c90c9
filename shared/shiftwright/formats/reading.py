"""From a file of any format to a problem, a batch or a roster. The format is told by content, not by name."""

from collections.abc import Callable, Sequence
from typing import Any

from shiftwright.formats import curtois_qu
from shiftwright.formats.encoding import decode
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.schemas.json_text import parse_json
from shiftwright.sweeps.validation import load_batch


def read_document(
    data: bytes,
    name: str | None = None,
    *,
    tables: Sequence[tuple[str, bytes]] = (),
    encoding: str | None = None,
    dates: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> Json:
    text, _ = decode(data, encoding)
    document: Json = curtois_qu.read(text) if curtois_qu.looks_like(text) else parse_json(text)
    return document


def read_roster(
    data: bytes,
    document: Json,
    name: str | None = None,
    *,
    encoding: str | None = None,
    dates: str | None = None,
    on_note: Callable[[str], None] | None = None,
) -> list[Json]:
    given = parse_json(decode(data, encoding)[0])
    assignments: list[Json] = given.get("assignments") if isinstance(given, dict) else given
    return assignments


def validate(document: Any) -> None:
    """Raises BadInput unless this is a valid problem or batch."""
    if isinstance(document, dict) and "problem" in document:
        load_batch(document)
    else:
        load_problem(document)
