"""Demand rows."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from marshmallow import ValidationError
from marshmallow.fields import Nested

from shiftwright.problem import fields
from shiftwright.problem.calendar import DAY
from shiftwright.problem.demand import Demand, Figures
from shiftwright.problem.erlang import Queue
from shiftwright.problem.names import NAMES
from shiftwright.problem.selectors import ALL
from shiftwright.schemas import limits


def _read_need(value: Any) -> Fraction | Figures:
    if not isinstance(value, Mapping):
        return fields.read_exact(value)
    figures, faults = {}, {}
    for day, figure in value.items():
        try:
            figures[fields.read_day(day)] = fields.read_exact(figure)
        except ValidationError as error:
            faults[day] = error.messages
    if faults:
        raise ValidationError(faults)
    return figures


def _read_curve(value: Any) -> tuple[Fraction, ...]:
    if value == []:
        raise ValidationError("is empty; give one figure for each step")
    return fields.read_list(value, fields.read_exact, most=DAY)


class QueueSchema(fields.Part):
    handle_seconds = fields.exact(0, 86_400, above=True, required=True)
    answer_seconds = fields.number(0, 86_400, required=True)
    service_level = fields.number(required=True)
    shrinkage = fields.exact()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        for key in ("service_level", "shrinkage"):
            if data.get(key, 0) >= 1:
                yield key, "must be a share below 1, such as 0.8 for 80%"


class StaffingDemandSchema(fields.Part):
    name = fields.text()
    days = fields.days()
    role = fields.role()
    shift = fields.shift()
    opens = fields.text(fields.read_clock, data_key="from")
    closes = fields.text(fields.read_clock, data_key="to")
    step_minutes = fields.whole(1, DAY)
    curve = fields.Value(_read_curve, {"type": "array", "items": {"type": "number"}})
    need = fields.Value(_read_need, {"oneOf": [{"type": "number"}, {"type": "object"}]})
    per_worker = fields.exact(1e-9)
    floor = fields.whole(0, limits.PEOPLE_NEEDED)
    under_cost = fields.number(allow_none=True)
    over_cost = fields.number()
    exact = fields.flag()
    queue = Nested(QueueSchema)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        timed = any(key in given for key in ("from", "to", "curve"))
        if "curve" in given:
            wanted, unwanted, form = ["from", "step_minutes"], ["need", "to", "shift"], "a row with a curve"
        elif timed:
            wanted, unwanted, form = (
                ["from", "to", "need"],
                ["step_minutes", "shift"],
                "a row with clock times and no curve",
            )
        else:
            wanted, unwanted, form = ["need"], ["step_minutes", "queue"], "a row without clock times"
        yield from ((key, f"{key} is missing; {form} must have it") for key in wanted if key not in given)
        yield from ((key, f"{form} takes no {key}; remove it") for key in unwanted if key in given)
        if len(data.get("curve", ())) * data.get("step_minutes", 0) > DAY:
            yield "curve", "runs for more than 24 hours; give each day its own row"
        if "queue" in given and "per_worker" in given:
            yield "per_worker", "queue already turns calls into people; remove per_worker"
        if timed and not NAMES.get().shift_ids and not NAMES.get().lacks_shifts:
            yield "from", "demand by time of day needs shifts with clock times; add shifts"
        elif timed and (message := NAMES.get().clock_fault("demand by time of day", ALL)):
            yield "from", message


class DemandSchema(StaffingDemandSchema):
    who = fields.who()


def make_demand(data: Mapping[str, Any], path: str) -> Demand:
    row = dict(data)
    opens, closes, step = (row.pop(key, None) for key in ("opens", "closes", "step_minutes"))
    if step:
        row["clocks"] = tuple(opens + i * step for i in range(len(row["curve"]) + 1))
    elif opens is not None:
        row["clocks"] = fields.clock_span(opens, closes)
    if "queue" in row:
        row["queue"] = Queue(**row["queue"])
    return Demand(path=path, **row)
