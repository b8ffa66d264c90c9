"""From a file of any format to a document."""

from importlib import import_module
from importlib.util import find_spec

from shiftwright.formats.encoding import decode
from shiftwright.problem.result import Json
from shiftwright.schemas.json_text import parse_json


def read_document(data: bytes, name: str | None = None) -> Json:
    text, _ = decode(data)
    document: Json
    if not text.lstrip().startswith("{") and find_spec("shiftwright.formats.curtois_qu"):
        curtois_qu = import_module("shiftwright.formats.curtois_qu")
        if curtois_qu.looks_like(text):
            document = curtois_qu.read(text)
            return document
    document = parse_json(text)
    return document
