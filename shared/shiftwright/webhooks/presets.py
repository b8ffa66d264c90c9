"""Mappings for known senders. A preset uses the signature scheme of the same name."""

from shiftwright.plans.shapes import EVENT_SCHEMAS
from shiftwright.problem.result import Json


def _our_own(event_type: str) -> Json:
    """Our event, either bare or as the `data` of a Standard Webhooks payload."""
    keys = [field.data_key or name for name, field in EVENT_SCHEMAS[event_type]().fields.items()]
    taken = {key: f"{{/data/{key}|/{key}}}" for key in keys}
    return {"when": {"/type": event_type}, "event": taken | {"id": "{/id}", "type": event_type}}


def _frappe_leave(event_type: str, when: Json) -> Json:
    return {
        "when": {"/doctype": ["Leave Application", None], **when},
        "event": {
            "id": f"{{/name}}:{event_type}",
            "type": event_type,
            "employee": "{/employee}",
            "leave": "{/name}",
            "days": ["{/from_date}..{/to_date}"],
        },
    }


PRESETS: dict[str, list[Json]] = {
    "standard": [_our_own(event_type) for event_type in EVENT_SCHEMAS],
    # Frappe's docstatus is 0 for a draft, 1 once submitted and 2 once cancelled.
    "frappe": [
        _frappe_leave("leave.approved", {"/status": "Approved", "/docstatus": [1, None]}),
        _frappe_leave("leave.cancelled", {"/status": "Cancelled"}),
        _frappe_leave("leave.cancelled", {"/status": "Approved", "/docstatus": 2}),
        {
            "when": {"/doctype": "Employee", "/status": "Left"},
            "event": {"type": "employee.left", "employee": "{/name}", "last_day": "{/relieving_date}"},
        },
    ],
    "bamboohr": [
        {
            "when": {"/type": "employee.deleted"},
            "event": {"type": "employee.left", "employee": "{/data/employeeId}"},
        }
    ],
    "personio": [
        {
            "when": {"/event_name": "person.deleted"},
            "event": {"type": "employee.left", "employee": "{/payload/person/id}"},
        }
    ],
}
