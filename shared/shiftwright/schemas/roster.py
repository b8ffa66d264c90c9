"""The `roster` kind."""

from collections.abc import Mapping
from datetime import UTC, timedelta, tzinfo
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from marshmallow import ValidationError
from marshmallow.fields import Nested

from shiftwright.problem import fields
from shiftwright.problem.calendar import Calendar
from shiftwright.problem.selectors import ALL, EVERY_DAY, Days
from shiftwright.problem.shifts import Shift
from shiftwright.problem.spelling import folded, misspelt
from shiftwright.problem.types import Employee, Premium, Published, Request, Roster, Rule
from shiftwright.rules import SCHEMAS
from shiftwright.rules.base import RuleFields, clock_faults
from shiftwright.schemas import limits
from shiftwright.schemas.assignments import (
    Assignments,
    HistorySchema,
    PublishedAssignmentSchema,
    make_assignments,
)
from shiftwright.schemas.common import ProblemSchema, common_fields
from shiftwright.schemas.demand import DemandSchema
from shiftwright.schemas.names import ids_of
from shiftwright.schemas.shifts import ShiftSchema


class HorizonSchema(fields.Part):
    elsewhere = dict.fromkeys(("end", "weeks"), "give the length in days") | dict.fromkeys(
        ("timezone", "weekend", "weekstarts"), "it goes beside horizon, not in it"
    )

    start = fields.text(fields.read_date, required=True)
    days = fields.whole(1, limits.DAYS, required=True)
    cyclic = fields.flag()
    rotating = fields.flag()


class EmployeeSchema(fields.Part):
    elsewhere = dict.fromkeys(
        ("hours", "maxhours", "minhours", "weeklyhours", "hoursperweek", "contracthours", "contractedhours"),
        "a person's hours are bounded in rules, by a total of hours per week",
    ) | dict.fromkeys(("leave", "daysoff", "availability", "unavailable"), "time off goes in requests")

    id = fields.text(required=True)
    name = fields.text()
    roles = fields.words()
    tags = fields.words()
    hourly_rate = fields.number()
    fte = fields.number(0.01, 10)
    max_shifts_per_day = fields.whole(0, 24)
    optional = fields.flag()
    hire_cost = fields.number()
    idle_cost = fields.number()
    count = fields.whole(0, limits.EMPLOYEES)
    metadata = fields.anything()


def _times_faults(given: Mapping[str, Any], data: Mapping[str, Any], what: str) -> fields.Findings:
    if "from" in given or "to" in given:
        yield from (
            (key, f"{key} is missing; from and to go together") for key in ("from", "to") if key not in given
        )
        yield from clock_faults("from", what, data.get("shifts", ALL))


class PremiumSchema(fields.Part):
    name = fields.text()
    pay_factor = fields.number(0, 100, required=True)
    days = fields.days()
    shifts = fields.shifts()
    opens = fields.text(fields.read_clock, data_key="from")
    closes = fields.text(fields.read_clock, data_key="to")

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        return _times_faults(given, data, "a premium by time of day")


class RequestSchema(fields.Part):
    name = fields.text()
    employee = fields.employee(required=True)
    want = fields.choice("work", "off", required=True)
    days = fields.days()
    shifts = fields.shifts()
    opens = fields.text(fields.read_moment, data_key="from")
    closes = fields.text(fields.read_moment, data_key="to")
    cost = fields.number(allow_none=True)
    credit_hours = fields.number(0, 24)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        yield from _times_faults(given, data, "a request by time")
        if "from" in given and "days" in given:
            yield "days", "give days, or from and to, not both"
        if "from" in given and data.get("want") == "work":
            yield "from", "a wish to work takes days and shifts; from and to are for time off"
        opens, closes = data.get("opens"), data.get("closes")
        if opens and closes and bool(opens.tzinfo) == bool(closes.tzinfo) and closes <= opens:
            yield "to", "must be later than from"
        if data.get("credit_hours") and (data.get("want") == "work" or given.get("cost") is not None):
            yield "credit_hours", 'credit_hours is for leave: want "off" with no cost'


class PublishedSchema(fields.Part):
    assignments = Assignments(PublishedAssignmentSchema, required=True)
    change_cost = fields.number()
    frozen_before = fields.text(fields.read_date)


@cache
def _rule_schema(kind: str) -> RuleFields:
    return SCHEMAS[kind]()


def _read_rule(value: Mapping[str, Any]) -> Any:
    try:
        if "rule" not in value:
            raise ValidationError(f"rule is missing; use one of {', '.join(SCHEMAS)}")
        kind = fields.read_known(value["rule"], "rule", SCHEMAS)
    except ValidationError as error:
        raise ValidationError({"rule": error.messages}) from None
    return _rule_schema(kind).load(value)


_zone_names = cache(available_timezones)


def _read_zone(value: Any) -> tzinfo:
    if fields.read_text(value) == "UTC":
        return UTC
    try:
        return ZoneInfo(value)
    except (KeyError, OSError, ValueError):
        # Only places are offered: Etc/GMT+1 is an hour behind, and no offset knows when the clocks change.
        places = [name for name in _zone_names() if "/" in name and not name.startswith("Etc/")]
        spelt = {folded(form): name for name in sorted(places) for form in (name, name.rpartition("/")[2])}
        meant = spelt.get(folded(value)) or spelt.get(misspelt(folded(value), spelt) or "")
        advice = (
            f"did you mean {meant}?" if meant else "name a place, such as Europe/London or America/New_York"
        )
        raise ValidationError(f"unknown time zone {value}; {advice}") from None


_RULE_OBJECT = {"type": "object", "required": ["rule"], "properties": {"rule": {"enum": list(SCHEMAS)}}}


class RosterSchema(ProblemSchema):
    kind = fields.choice("roster", required=True)
    horizon = Nested(HorizonSchema, required=True)
    timezone = fields.text(_read_zone)
    weekend = fields.weekdays()
    employees = fields.Parts(EmployeeSchema, limits.EMPLOYEES, least=1, required=True)
    use = fields.who()
    shifts = fields.Parts(ShiftSchema, limits.SHIFTS, least=1, required=True)
    demand = fields.Parts(DemandSchema, limits.DEMAND_ROWS)
    premiums = fields.Parts(PremiumSchema, limits.SHIFTS)
    requests = fields.Parts(RequestSchema, limits.REQUESTS)
    history = Assignments(HistorySchema)
    published = Nested(PublishedSchema)
    rules = fields.Parts(fields.Value(_read_rule, _RULE_OBJECT), limits.RULES)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        horizon = data.get("horizon", {})
        if given.get("history") and (horizon.get("cyclic") or horizon.get("rotating")):
            yield "history", "a cyclic or rotating horizon is its own past; remove history"
        if horizon.get("rotating") and any(person.get("optional") for person in data.get("employees", ())):
            yield (
                "employees",
                "everybody works every line of a rotating roster; sweep count in place of optional",
            )


def make_roster(data: Mapping[str, Any]) -> Roster:
    calendar = Calendar(
        **data["horizon"],
        zone=data.get("timezone", UTC),
        **{key: data[key] for key in ("week_starts", "weekend") if key in data},
    )
    common, used = common_fields(data), data.get("use", ALL)
    requests = (
        _request(entry, f"/requests/{i}", calendar) for i, entry in enumerate(data.get("requests", ()))
    )
    history = make_assignments(data.get("history", []), calendar, common["shifts"])
    return Roster(
        calendar=calendar,
        employees=tuple(
            person for entry in data["employees"] for person in _people(entry) if person.id in used
        ),
        premiums=tuple(map(_premium, data.get("premiums", ()))),
        requests=tuple(request for request in requests if request.employee in used),
        history=tuple(entry for entry in history if entry.employee in used),
        published=_published(data["published"], calendar, common["shifts"]) if "published" in data else None,
        rules=tuple(_rule(entry, f"/rules/{i}", calendar) for i, entry in enumerate(data.get("rules", ()))),
        **common,
    )


def _people(entry: Mapping[str, Any]) -> list[Employee]:
    shared = {
        key: value
        for key, value in entry.items()
        if key not in ("id", "name", "tags", "count") and value != ()
    }
    name, numbered = entry.get("name"), "count" in entry
    return [
        Employee(id=one, name=f"{name} {n}" if name and numbered else name, **shared)
        for n, one in enumerate(ids_of(entry), 1)
    ]


def _premium(entry: Mapping[str, Any]) -> Premium:
    return Premium(
        clocks=fields.clock_span(entry["opens"], entry["closes"]) if "opens" in entry else None,
        **{key: entry[key] for key in ("pay_factor", "days", "shifts") if key in entry},
    )


def _request(entry: Mapping[str, Any], path: str, calendar: Calendar) -> Request:
    span, days = None, entry.get("days", EVERY_DAY)
    if "opens" in entry:
        span = calendar.minute_of(entry["opens"]), calendar.minute_of(entry["closes"])
        touched = calendar.moment(span[0]).date(), (calendar.moment(span[1]) - timedelta(minutes=1)).date()
        days = Days(frozenset(), (touched,))
    return Request(
        path=path,
        work=entry["want"] == "work",
        days=tuple(calendar.select(days)),
        span=span,
        **{key: entry[key] for key in ("employee", "shifts", "cost", "credit_hours", "name") if key in entry},
    )


def _published(entry: Mapping[str, Any], calendar: Calendar, shifts: tuple[Shift, ...]) -> Published:
    assignments = make_assignments(entry["assignments"], calendar, shifts)
    frozen = calendar.day_of(entry.get("frozen_before", calendar.start))
    return Published(
        assignments=tuple(one for one in assignments if 0 <= one.duty.day < calendar.days),
        change_cost=entry.get("change_cost", 1),
        frozen_days=min(max(frozen, 0), calendar.days),
    )


def _rule(entry: Mapping[str, Any], path: str, calendar: Calendar) -> Rule:
    makes = SCHEMAS[entry["rule"]].makes
    given = {key: value for key, value in entry.items() if key != "rule"}
    if calendar.rotating and makes.follows_on and given.get("who", ALL).ids:
        del given["who"]  # whoever it names works every line in turn
    return makes(path=path, **given)
