"""Assignments as users write them: in `history`, in `published`, and in a roster to be checked."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from operator import itemgetter
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.calendar import DAY, Calendar
from shiftwright.problem.names import NAMES, Names
from shiftwright.problem.result import Json
from shiftwright.problem.shifts import Duty, Shift
from shiftwright.problem.types import Assignment, Roster
from shiftwright.schemas import limits
from shiftwright.schemas.common import validate


def _read_time(value: Any) -> int | datetime:
    return (
        fields.read_moment(value) if isinstance(value, str) and len(value) > 8 else fields.read_clock(value)
    )


class TakenBreakSchema(fields.Part):
    start = fields.text(_read_time, required=True)
    end = fields.text(_read_time)
    paid = fields.flag()


class DutySchema(fields.Part):
    date = fields.text(fields.read_date)
    day = fields.whole(-3660, 3660)
    shift = fields.shift(required=True)
    role = fields.text(allow_none=True)
    start = fields.text(_read_time, allow_none=True)
    end = fields.text(_read_time, allow_none=True)
    breaks = fields.Parts(TakenBreakSchema, limits.BREAKS, allow_none=True)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if "date" not in given and "day" not in given:
            yield "date", "date is missing; add it"
        for key in ("start", "end"):
            if data.get("shift") in NAMES.get().flexible and given.get(key) is None:
                yield key, f"{data['shift']} is a flexible shift; add the {key} that was worked"


class AssignmentSchema(DutySchema):
    employee = fields.employee(required=True)


class PublishedAssignmentSchema(AssignmentSchema):
    role = fields.role(allow_none=True)


class HistorySchema(AssignmentSchema):
    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        yield from super().faults(data, given)
        start = NAMES.get().start
        day = (data["date"] - start).days if start and "date" in data else data.get("day", -1)
        if not -3660 <= day < 0:
            yield (
                "date",
                f"must lie in the ten years before the start, {start}; pin later shifts by a request",
            )


class Assignments(fields.Parts):
    """A year's roster has the same duty for many people, so each is validated once."""

    def __init__(self, part: type[AssignmentSchema], **options: Any) -> None:
        super().__init__(part, limits.ASSIGNMENTS, **options)

    def _deserialize(self, value: Any, attr: str | None, data: Any, **_: Any) -> list[Any]:
        known, seen = NAMES.get().employees, dict[str, Json]()

        def read(item: Any) -> Json:
            employee = item.get("employee") if isinstance(item, dict) else None
            if not isinstance(employee, str) or employee not in known:
                return dict(self._read(item))
            key = repr(item | {"employee": None})
            if key not in seen:
                seen[key] = self._read(item)
            return seen[key] | {"employee": employee}

        return list(fields.read_list(value, read, self.most))


class _AssignmentsSchema(fields.Part):
    assignments = Assignments(AssignmentSchema, required=True)


def make_duty(entry: Mapping[str, Any], calendar: Calendar, shift: Shift) -> Duty:
    """What the entry leaves out is as the shift defines it. The checker judges the rest."""
    day = calendar.day_of(entry["date"]) if "date" in entry else entry["day"]

    def minute(time: int | datetime, earliest: int) -> int:
        if isinstance(time, datetime):
            return calendar.minute_of(time)
        today = calendar.at(day, time)
        return today if today >= earliest else calendar.at(day, time + DAY)

    start = end = calendar.at(day, 0)
    if shift.window:
        opens, closes = (entry.get(key) for key in ("start", "end"))
        start = minute(shift.window[0] if opens is None else opens, start)
        end = minute(shift.window[1] % DAY if closes is None else closes, start + 1)
    if shift.timed and entry.get("breaks"):
        taken = sorted(minute(pause["start"], start) - start for pause in entry["breaks"])
        lengths = {
            minute(p["start"], start) - start: minute(p["end"], start) - start
            for p in entry["breaks"]
            if "end" in p
        }
        plans = (plan for plan in shift.break_plans(end - start) if sorted(plan) == taken)
        fitting = (
            plan
            for plan in plans
            if all(
                lengths.get(at, at + b.minutes) == at + b.minutes
                for at, b in zip(plan, shift.breaks, strict=True)
            )
        )
        return Duty(day, shift, start, end, next(fitting, () if shift.breaks else tuple(taken)))
    return Duty(
        day, shift, start, end, next(shift.break_plans(end - start if shift.timed else shift.lengths[0]), ())
    )


def make_assignments(entries: list[Json], calendar: Calendar, shifts: tuple[Shift, ...]) -> list[Assignment]:
    by_id, duties, assignments = {shift.id: shift for shift in shifts}, dict[object, Duty](), []
    for entry in entries:
        key = *map(entry.get, ("date", "day", "shift", "start", "end")), repr(entry.get("breaks"))
        if key not in duties:
            duties[key] = make_duty(entry, calendar, by_id[entry["shift"]])
        assignments.append(Assignment(entry["employee"], duties[key], entry.get("role")))
    return assignments


def names_of(problem: Roster) -> Names:
    return Names(
        employees=frozenset(problem.people),
        by_name={person.name.lower(): person.id for person in problem.employees if person.name},
        shift_ids=frozenset(shift.id for shift in problem.shifts),
        flexible=frozenset(shift.id for shift in problem.shifts if shift.flexible),
    )


def load_assignments(problem: Roster, assignments: Any) -> list[Assignment]:
    """A role that is left out is the person's first."""
    with suppress(LookupError, TypeError, ValueError, OverflowError):
        return list(_as_dumped(problem, assignments))
    entries = validate(_AssignmentsSchema(), {"assignments": assignments}, names_of(problem))["assignments"]
    return [
        assignment._replace(role=assignment.role or problem.people[assignment.employee].roles[0])
        for assignment in make_assignments(entries, problem.calendar, problem.shifts)
    ]


def _as_dumped(problem: Roster, entries: Any) -> Iterator[Assignment]:
    """The quick way to read a result of our own: an entry that dumps back to itself needs no validating.

    Raises at the first entry that is spelled in any other way.
    """
    if not isinstance(entries, list) or len(entries) > limits.ASSIGNMENTS:
        raise TypeError
    calendar, shifts = problem.calendar, {shift.id: shift for shift in problem.shifts}
    duty_keys, duties = itemgetter("day", "date", "shift", "start", "end"), dict[object, Duty]()
    for entry in entries:
        employee, role = entry["employee"], entry["role"]
        key = duty_keys(entry), repr(entry["breaks"]), len(entry)
        if role not in problem.people[employee].roles or type(entry["day"]) is not int:
            raise ValueError
        if key not in duties:
            breaks = [_moments(pause) for pause in entry["breaks"]]
            parsed = _moments(entry) | {"day": entry["day"], "breaks": breaks}
            duty = duties[key] = make_duty(parsed, calendar, shifts[entry["shift"]])
            dumped = dump_assignment(calendar, Assignment(employee, duty, role))
            if dumped != entry or not 0 <= duty.day < calendar.days:
                raise ValueError
        yield Assignment(employee, duties[key], role)


def _moments(entry: Json) -> Json:
    return {edge: datetime.fromisoformat(entry[edge]) for edge in ("start", "end") if entry[edge]}


def dump_assignment(calendar: Calendar, assignment: Assignment) -> Json:
    duty = assignment.duty

    def stamp(minute: int) -> str | None:
        return calendar.moment(minute).isoformat() if duty.shift.timed else None

    return {
        "employee": assignment.employee,
        "day": duty.day,
        "date": calendar.date_of(duty.day).isoformat(),
        "shift": duty.shift.id,
        "role": assignment.role,
        "start": stamp(duty.start),
        "end": stamp(duty.end),
        "breaks": [{"start": stamp(a), "end": stamp(b)} for a, b in duty.break_spans() if duty.shift.timed],
    }
