"""What users send about plans."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError

from shiftwright.problem import fields
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.names import Names
from shiftwright.problem.result import Json
from shiftwright.schemas import limits
from shiftwright.schemas.common import validate

MAX_CHANGES = 10_000


def read_shape(schema: fields.Part, body: Any) -> Json:
    """For shapes whose references to people and shifts are checked later, against a plan."""
    return validate(schema, body, Names())


def _days(**options: Any) -> fields.Value:
    selector = fields.days()

    def read(value: Any) -> tuple[str, ...]:
        if not fields.read_list(value, fields.read_text, limits.DAYS):
            raise ValidationError('is empty; give dates, as in ["2027-01-04..2027-01-08"]')
        selector.read(value)
        return tuple(value)

    return fields.texts(read, **options)


def _objects(most: int, **options: Any) -> fields.Parts:
    return fields.Parts(fields.anything(), most, **options)


class PlanSettingsSchema(fields.Part):
    problem = fields.anything(required=True)
    change_cost = fields.number()
    publish = fields.choice("auto", "review")
    freeze_past = fields.flag()


class RollSchema(fields.Part):
    days = fields.whole(1, limits.DAYS)


class DecisionSchema(fields.Part):
    proposal = fields.text()


class PersonSchema(fields.Part):
    employee = fields.text(required=True)


class _EditSchema(fields.Part):
    version = fields.whole()
    dry_run = fields.flag()


class DayChangeSchema(PersonSchema):
    date = fields.text(fields.read_date, required=True)
    after = _objects(24, required=True)


class ChangeSchema(_EditSchema):
    changes = fields.Parts(DayChangeSchema, MAX_CHANGES, least=1, required=True)


class SwapSchema(_EditSchema):
    employees = fields.texts(lambda value: fields.read_list(value, fields.read_text), required=True)
    days = _days(required=True)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if "employees" in data and not len(data["employees"]) == len(set(data["employees"])) == 2:
            yield "employees", "a swap is between two people; name both"


def _read_id(value: Any) -> str:
    """HR systems often number what we name."""
    return fields.read_text(str(value) if type(value) is int else value)


class _EventSchema(fields.Part):
    id = fields.Value(_read_id, {"type": ["string", "integer"]}, required=True)
    type = fields.text(required=True)
    metadata = fields.anything()


class _PersonEventSchema(_EventSchema):
    employee = fields.Value(_read_id, {"type": ["string", "integer"]}, required=True)


class _LeaveEventSchema(_PersonEventSchema):
    leave = fields.Value(_read_id, {"type": ["string", "integer"]})
    days = _days()


class LeaveApprovedSchema(_LeaveEventSchema):
    opens = fields.text(fields.read_moment, data_key="from")
    closes = fields.text(fields.read_moment, data_key="to")
    credit_hours = fields.number(0, 24)
    name = fields.text()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if given.keys() & {"days", "from", "to"} not in ({"days"}, {"from", "to"}):
            yield "days", "give days, or both from and to for part of a day"


class LeaveCancelledSchema(_LeaveEventSchema):
    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if "days" not in given and "leave" not in given:
            yield "days", "give the days that are cancelled, or the id of the leave"


class EmployeeJoinedSchema(_PersonEventSchema):
    first_day = fields.text(fields.read_date)
    details = fields.anything()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        for key in sorted(data.get("details", {}).keys() & {"id", "count"}):
            yield "details", f"details describe the one person named by employee; remove {key}"


class EmployeeLeftSchema(_PersonEventSchema):
    last_day = fields.text(fields.read_date)


class DemandChangedSchema(_EventSchema):
    need = fields.number()
    days = _days()
    name = fields.text()
    shift = fields.text()
    role = fields.text()
    demand = _objects(limits.DEMAND_ROWS)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if "demand" not in given and "need" not in given:
            yield "need", "give the new need of one row, or demand with all the rows"
        if "demand" in given and given.keys() & {"need", "days", "name", "shift", "role"}:
            yield "demand", "demand replaces every row, so it takes no need, days, name, shift or role"


EVENT_SCHEMAS: dict[str, type[fields.Part]] = {
    "leave.approved": LeaveApprovedSchema,
    "leave.cancelled": LeaveCancelledSchema,
    "employee.joined": EmployeeJoinedSchema,
    "employee.left": EmployeeLeftSchema,
    "demand.changed": DemandChangedSchema,
}


def read_event(body: Any) -> Json:
    if not isinstance(body, dict):
        raise BadInput([Fault("", 'an event is a JSON object, as in {"id": ..., "type": ...}')])
    if "type" not in body:
        raise BadInput([Fault("/type", f"type is missing; use one of {', '.join(EVENT_SCHEMAS)}")])
    if (kind := str(body["type"])) not in EVENT_SCHEMAS:
        raise BadInput([Fault("/type", unknown("event type", kind, EVENT_SCHEMAS))])
    return read_shape(EVENT_SCHEMAS[kind](), body)
