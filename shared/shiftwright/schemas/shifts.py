"""Shifts, in their three forms."""

from collections.abc import Mapping
from math import prod
from typing import Any

from marshmallow import ValidationError

from shiftwright.problem import fields
from shiftwright.problem.calendar import DAY
from shiftwright.problem.selectors import EVERY_DAY
from shiftwright.problem.shifts import Break, Shift
from shiftwright.schemas import limits

FORMS = (("start", "end"), ("from", "to", "hours"), ("minutes",))
MOST_BREAK_PLANS = 100_000

_FORMS_IN_WORDS = (
    "a fixed shift has start and end, a flexible one from, to and hours, and a mere length minutes"
)
_FROM_THE_START = "a break's earliest and latest are minutes from the shift's start"


class BreakSchema(fields.Part):
    elsewhere = dict.fromkeys(("start", "end", "from", "to"), _FROM_THE_START)

    minutes = fields.whole(1, DAY, required=True)
    earliest = fields.whole(0, DAY, required=True)
    latest = fields.whole(0, DAY, required=True)
    paid = fields.flag()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if data.get("earliest", 0) > data.get("latest", DAY):
            yield "latest", f"is before earliest; {_FROM_THE_START}"


def _read_hours(value: Any) -> tuple[int, int]:
    """In minutes."""
    hours = (
        fields.read_list(value, lambda item: fields.read_number(item, 1 / 60, 24))
        if isinstance(value, list)
        else ()
    )
    if len(hours) != 2 or hours[0] > hours[1]:
        raise ValidationError("must be the shortest and the longest length, as in [4, 8]")
    return round(hours[0] * 60), round(hours[1] * 60)


class ShiftSchema(fields.Part):
    id = fields.text(required=True)
    start = fields.text(fields.read_clock)
    end = fields.text(fields.read_clock)
    opens = fields.text(fields.read_clock, data_key="from")
    closes = fields.text(fields.read_clock, data_key="to")
    hours = fields.Value(_read_hours, {"type": "array", "items": {"type": "number"}})
    step_minutes = fields.whole(5, DAY)
    minutes = fields.whole(1, DAY)
    tags = fields.words()
    days = fields.days()
    breaks = fields.Parts(BreakSchema, limits.BREAKS)
    metadata = fields.anything()

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        forms = [form for form in FORMS if any(key in given for key in form)]
        if not forms:
            yield "start", f"start is missing; {_FORMS_IN_WORDS}"
        elif len(forms) > 1:
            first, second = (next(key for key in form if key in given) for form in forms[:2])
            yield second, f"{second} does not go with {first}; {_FORMS_IN_WORDS}"
        elif missing := [key for key in forms[0] if key not in given]:
            yield from ((key, f"{key} is missing; {_FORMS_IN_WORDS}") for key in missing)
        elif all({"from": "opens", "to": "closes"}.get(key, key) in data for key in forms[0]):
            yield from _fit_faults(make_shift({"id": ""} | data))


def _fit_faults(shift: Shift) -> fields.Findings:
    if shift.timed and not shift.clock_spans:
        yield "hours", "the shortest length does not fit between from and to; shorten it or widen the window"
        return
    longest = max((end - start for start, end in shift.clock_spans), default=shift.lengths[0])
    if not all(pause.starts for pause in shift.breaks):
        yield "breaks", f"{_FROM_THE_START}, and must take in a multiple of {shift.step}; widen them"
    elif prod(len(pause.starts) for pause in shift.breaks) > MOST_BREAK_PLANS:
        ways = f"more than {MOST_BREAK_PLANS:,} ways (the limit)"
        yield "breaks", f"the breaks can be placed in {ways}; narrow their windows"
    elif next(shift.break_plans(longest), None) is None:
        yield "breaks", f"the breaks do not all fit inside the shift without meeting; {_FROM_THE_START}"


def make_shift(data: Mapping[str, Any]) -> Shift:
    flexible = "hours" in data
    step = data.get("step_minutes", 60 if flexible else 15)
    if flexible:
        window = fields.clock_span(data["opens"], data["closes"])
        shortest, longest = data["hours"]
    elif "start" in data:
        window = fields.clock_span(data["start"], data["end"])
        shortest = longest = window[1] - window[0]
    else:
        window, shortest, longest = None, data["minutes"], data["minutes"]
    breaks = tuple(
        Break(
            item["minutes"],
            range(-(-item["earliest"] // step) * step, item["latest"] + 1, step),
            item.get("paid", False),
        )
        for item in data.get("breaks", ())
    )
    lengths = range(shortest, longest + 1, step)
    return Shift(
        data["id"], window, lengths, step, flexible, data.get("days", EVERY_DAY), breaks, data.get("metadata")
    )
