"""The assignments of a staffing result, read back as the weeks of like workers."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from shiftwright.problem import fields
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.names import NAMES, Names
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.types import Staffing
from shiftwright.problem.words import clock
from shiftwright.schemas import limits
from shiftwright.schemas.common import validate


def _clock(value: Any) -> str:
    return clock(fields.read_clock(value))


class _BreakSchema(fields.Part):
    start = fields.text(_clock, required=True)
    end = fields.text(_clock)
    paid = fields.flag()


class StaffingAssignmentSchema(fields.Part):
    employee = fields.text(required=True)
    day = fields.text(lambda value: WEEKDAYS[fields.read_weekday(value)], required=True)
    shift = fields.shift(allow_none=True)
    role = fields.text(allow_none=True)
    start = fields.text(_clock, allow_none=True)
    end = fields.text(_clock, allow_none=True)
    breaks = fields.Parts(_BreakSchema, limits.BREAKS, allow_none=True)

    def faults(self, data: dict[str, Any], given: Mapping[str, Any]) -> fields.Findings:
        if NAMES.get().shift_ids and given.get("shift") is None:
            yield "shift", "shift is missing; add it"
        for key in ("start", "end"):
            if data.get("shift") in NAMES.get().flexible and given.get(key) is None:
                yield key, f"{data['shift']} is a flexible shift; add the {key} that was worked"


class _AssignmentsSchema(fields.Part):
    assignments = fields.Parts(StaffingAssignmentSchema, limits.ASSIGNMENTS, required=True)


def load_weeks(problem: Staffing, assignments: Any) -> list[Json]:
    """`[{type, count, days, employee}]`, one for each worker. A role that is left out is the type's first."""
    names = Names(
        shift_ids=frozenset(shift.id for shift in problem.shifts),
        flexible=frozenset(shift.id for shift in problem.shifts if shift.flexible),
        dated=False,
    )
    entries = validate(_AssignmentsSchema(), {"assignments": assignments}, names)["assignments"]
    kinds = {kind.id: kind for kind in problem.worker_types}
    days: dict[tuple[str, str], list[Json]] = defaultdict(list)
    faults = []
    for i, entry in enumerate(entries):
        employee = entry.pop("employee")
        kind = next(iter(kinds)) if len(kinds) == 1 else employee.rpartition("-")[0]
        if kind in kinds:
            days[kind, employee].append(entry | {"role": entry.get("role") or kinds[kind].roles[0]})
        else:
            message = f"a worker is named <type>-<number>: {unknown('worker type', kind or employee, kinds)}"
            faults.append(Fault(f"/assignments/{i}/employee", message))
    if faults:
        raise BadInput(faults)
    return [{"type": kind, "count": 1, "days": week, "employee": name} for (kind, name), week in days.items()]
