"""Parts of the OpenAPI document for routes that read or write their bodies themselves."""

from shiftwright.problem.result import Json
from shiftwright.schemas import RosterSchema, StaffingSchema

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MEDIA_TYPES = {"csv": "text/csv", "xlsx": XLSX, "ics": "text/calendar"}

OBJECT: Json = {"type": "object"}
PROBLEM: Json = {"anyOf": [StaffingSchema, RosterSchema]}
BATCH: Json = {
    "type": "object",
    "required": ["problem"],
    "properties": {
        "problem": PROBLEM,
        "sweep": {**OBJECT, "description": "For each axis, a list of values or {from, to, step}"},
        "scenarios": {
            "type": "array",
            "items": {
                **OBJECT,
                "properties": {"name": {"type": "string"}, "set": OBJECT, "metadata": OBJECT},
            },
        },
        "name": {"type": "string"},
        "metadata": OBJECT,
    },
}
IDEMPOTENCY_KEY: Json = {
    "in": "header",
    "name": "Idempotency-Key",
    "description": "A repeat with the same key gets the first answer and creates nothing",
    "schema": {"type": "string", "maxLength": 255},
}


def takes(schema: Json, *, workbook: bool = False) -> Json:
    """Arguments for `blueprint.doc`."""
    content = {"application/json": {"schema": schema}} | (_files("xlsx") if workbook else {})
    return {"requestBody": {"required": True, "content": content}, "parameters": [IDEMPOTENCY_KEY]}


def also_gives(*formats: str) -> Json:
    return {"responses": {200: {"content": _files(*formats)}}}


def _files(*formats: str) -> Json:
    return {MEDIA_TYPES[name]: {"schema": {"type": "string", "format": "binary"}} for name in formats}
