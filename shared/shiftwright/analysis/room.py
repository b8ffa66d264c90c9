"""How much room a workforce has. The answer takes solving again, so this only words the question."""

from shiftwright.analysis.settings import require_schedule, require_staffing
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem


def room_problem(document: Json, result: Json) -> Json:
    """The same problem with `room` set, and held to the result's workforce: another may be as cheap."""
    require_staffing(load_problem(document), "the search for room")
    require_schedule(result)
    workers = result["metrics"]["workers"]
    held = [
        kind | dict.fromkeys(("min", "max"), workers.get(kind["id"], 0)) for kind in document["worker_types"]
    ]
    name = f"Room: {document['name']}"[:200] if "name" in document else "Room"
    options = document.get("options", {}) | {"alternatives": 0}
    return document | {"name": name, "worker_types": held, "options": options, "room": True}
