"""The `staffing` kind."""

from collections.abc import Mapping
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.selectors import ALL
from shiftwright.problem.types import Staffing, WorkerType
from shiftwright.rules.base import clock_faults
from shiftwright.schemas import limits
from shiftwright.schemas.common import ProblemSchema, common_fields
from shiftwright.schemas.demand import StaffingDemandSchema
from shiftwright.schemas.shifts import ShiftSchema


class WorkerTypeSchema(fields.Part):
    id = fields.text(required=True)
    cost = fields.number()
    roles = fields.words()
    min = fields.whole(0, limits.PEOPLE_NEEDED)
    max = fields.whole(allow_none=True)
    days_off = fields.whole(0, 6)
    consecutive_days_off = fields.flag()
    metadata = fields.anything()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        yield from fields.bounds_faults(data)
        if data.get("roles") == ():
            yield "roles", "is empty; name a role, or leave roles out to use the type's id"


class OutcomeSchema(fields.Part):
    name = fields.text()
    probability = fields.number(0, 1, required=True)
    set = fields.anything()


class StaffingSchema(ProblemSchema):
    kind = fields.choice("staffing", required=True)
    worker_types = fields.Parts(WorkerTypeSchema, limits.WORKER_TYPES, least=1, required=True)
    use = fields.who("worker type")
    days_off = fields.whole(0, 6)
    consecutive_days_off = fields.flag()
    rest_hours = fields.number(0, 168)
    shifts = fields.Parts(ShiftSchema, limits.SHIFTS)
    demand = fields.Parts(StaffingDemandSchema, limits.DEMAND_ROWS, required=True)
    outcomes = fields.Parts(OutcomeSchema, limits.OUTCOMES)
    room = fields.flag()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if data.get("rest_hours"):
            yield from clock_faults("rest_hours", "rest_hours", ALL)
            if not given.get("shifts"):
                yield "rest_hours", "rest_hours needs shifts with clock times; add shifts"
        total = sum(outcome["probability"] for outcome in data.get("outcomes", ()))
        if data.get("outcomes") and abs(total - 1) > 1e-6:
            yield "outcomes", f"the probabilities add up to {total:g}; make them add up to 1"


def make_staffing(data: Mapping[str, Any]) -> Staffing:
    """Without its outcomes, each of which is a problem of its own."""
    days_off = {
        "days_off": data.get("days_off", 2),
        "consecutive_days_off": data.get("consecutive_days_off", False),
    }
    worker_types = tuple(
        WorkerType(path=f"/worker_types/{i}", **({"roles": (entry["id"],)} | days_off | entry))
        for i, entry in enumerate(data["worker_types"])
        if entry["id"] in data.get("use", ALL)
    )
    return Staffing(
        worker_types=worker_types,
        week_starts=data.get("week_starts", 0),
        rest_hours=data.get("rest_hours", 0),
        room=data.get("room", False),
        **common_fields(data),
    )
