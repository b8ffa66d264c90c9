"""From headcount to names: a staffing result as a roster problem for given dates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from marshmallow import fields
from marshmallow.validate import Range

from shiftwright.analysis.settings import read_settings, require_schedule, require_staffing
from shiftwright.checker import check
from shiftwright.checker.staffing import likeliest
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.fields import Part, read_date, read_weekday, text
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.types import Staffing, WorkerType
from shiftwright.problem.words import counted, listed
from shiftwright.schemas import limits, load_problem
from shiftwright.schemas.weeks import load_weeks
from shiftwright.sweeps.axes import apply_settings

WORKDAY = {"id": "day", "minutes": 480}  # for a staffing problem that has no shifts
WISH_COST = 1
EXCEPTION_COST = 1000  # for what the weekly pattern cannot give on these dates

Week = list[Json]  # one worker's days, as the result has them


class NamingSettings(Part):
    start = text(read_date, required=True)
    days = fields.Integer(load_default=28, validate=Range(1, limits.DAYS))
    timezone = fields.String(load_default="UTC")
    outcome = fields.String(metadata={"description": "Whose demand and schedule to take; the likeliest's"})


def roster_problem(document: Json, result: Json, settings: Mapping[str, Any]) -> Json:
    """Its `published` roster is the staffing schedule, week after week, and has passed the checker."""
    chosen = read_settings(NamingSettings(), settings)
    problem = require_staffing(load_problem(document), "naming people")
    require_schedule(result)
    workers = result["metrics"]["workers"]
    document, problem, assignments = _one_outcome(document, problem, result, chosen.get("outcome"))
    weeks = _weeks_by_type(problem, assignments, workers, chosen["days"])
    dates = [chosen["start"] + timedelta(days=day) for day in range(chosen["days"])]
    kept = ("name", "metadata", "week_starts", "demand_scale")
    roster: Json = {"kind": "roster"} | {key: document[key] for key in kept if key in document}
    roster |= {
        "options": {
            key: value for key, value in document.get("options", {}).items() if key != "alternatives"
        },
        "horizon": {"start": dates[0].isoformat(), "days": len(dates)},
        "timezone": chosen["timezone"],
        "employees": list(_employees(document, problem, weeks, len(dates))),
        "shifts": document.get("shifts") or [WORKDAY],
        "demand": list(document["demand"]),
        "rules": list(_rules(problem, weeks)),
        "requests": [],
        "published": {"change_cost": WISH_COST, "assignments": list(_repeated(weeks, dates))},
    }
    if notes := _make_exceptions(roster, dates):
        roster["metadata"] = roster.get("metadata", {}) | {"notes": notes}
    return roster


def _one_outcome(
    document: Json, problem: Staffing, result: Json, name: str | None
) -> tuple[Json, Staffing, Any]:
    names = [outcome.name for outcome in problem.outcomes]
    if name is not None and name not in names:
        raise BadInput([Fault("/outcome", unknown("outcome", name, names))])
    if not names:
        return document, problem, result["assignments"]
    i = likeliest(problem) if name is None else names.index(name)
    schedule = result["outcomes"][i] if result.get("outcomes") else result
    settled = apply_settings(document, document["outcomes"][i].get("set", {}))
    return settled, problem.outcomes[i].problem, schedule["assignments"]


def _weeks_by_type(problem: Staffing, assignments: Any, workers: Json, days: int) -> dict[str, list[Week]]:
    if (headcount := sum(workers.values())) > limits.EMPLOYEES:
        raise BadInput(
            [Fault("", f"hires {headcount:,} people; the limit for a roster is {limits.EMPLOYEES:,}")]
        )
    if len(assignments) * days / 7 > limits.ASSIGNMENTS:
        raise BadInput([Fault("/days", f"makes more than {limits.ASSIGNMENTS:,} shifts, which is the limit")])
    weeks: dict[str, list[Week]] = {kind.id: [] for kind in problem.worker_types}
    for week in load_weeks(problem, assignments):
        weeks[week["type"]].append(week["days"])
    for kind in problem.worker_types:
        weeks[kind.id] += [[]] * (workers[kind.id] - len(weeks[kind.id]))
    if not any(weeks.values()):
        raise BadInput([Fault("", "the result hires nobody, so there is nobody to name")])
    return weeks


def _employees(document: Json, problem: Staffing, weeks: dict[str, list[Week]], days: int) -> Iterator[Json]:
    costs = {kind.id: kind.cost for kind in problem.worker_types}
    for entry in document["worker_types"]:
        kind, roles = entry["id"], entry.get("roles", [entry["id"]])
        if not weeks.get(kind):
            yield {"id": kind, "count": 0, "roles": roles}  # demand may name a role that only this type has
        for n in range(1, len(weeks.get(kind, ())) + 1):
            pay = round(costs[kind] * days / 7, 6)
            yield {
                "id": f"{kind}-{n}",
                "name": f"{kind} {n}",
                "tags": [kind],
                "roles": roles,
                "hire_cost": pay,
            }


def _rules(problem: Staffing, weeks: dict[str, list[Week]]) -> Iterator[Json]:
    for kind in problem.worker_types:
        if weeks[kind.id]:
            yield from ({"who": [kind.id]} | rule for rule in _days_off_rules(kind, weeks[kind.id]))
    if problem.rest_hours:
        yield {"rule": "rest", "name": "rest between shifts", "hours": problem.rest_hours}


def _days_off_rules(kind: WorkerType, weeks: list[Week]) -> Iterator[Json]:
    weekly, full = {"rule": "total", "of": "days", "per": "week"}, 7 - kind.days_off
    if kind.days_off:
        yield weekly | {"name": f"{counted(kind.days_off, 'days')} off a week", "max": full}
    if all(len(week) == full for week in weeks):
        yield weekly | {"name": "a full week", "min": full, "cost": WISH_COST}  # soft, so that leave fits
    if kind.consecutive_days_off and kind.days_off > 1:
        yield {"rule": "run", "name": "days off together", "of": "off", "min": kind.days_off}


def _repeated(weeks: dict[str, list[Week]], dates: list[date]) -> Iterator[Json]:
    on_weekday = defaultdict(list)
    for kind, lines in weeks.items():
        for n, week in enumerate(lines, 1):
            for entry in week:
                given = {key: value for key, value in entry.items() if value and key != "day"}
                on_weekday[entry["day"]].append({"employee": f"{kind}-{n}", "shift": WORKDAY["id"]} | given)
    for day in dates:
        yield from ({"date": day.isoformat()} | entry for entry in on_weekday[WEEKDAYS[day.weekday()]])


def _make_exceptions(roster: Json, dates: list[date]) -> list[str]:
    """Makes soft whatever the repeated week breaks on real dates, and says what that was.

    The first morning lacks the night before it, a clock change shortens a rest, and a spare single day
    off breaks "days off together", which for staffing asks for one such block a week.
    """
    broken = defaultdict(list)
    for miss in check(load_problem(roster), roster["published"]["assignments"]).violations:
        broken[miss.path].append(miss)
    notes = []
    for path, misses in broken.items():
        _, part, place, *_ = [*path.split("/"), "", ""]
        if part == "rules":
            rule = roster["rules"][int(place)]
            rule["cost"] = WISH_COST if rule["rule"] == "run" else EXCEPTION_COST
            notes.append(
                f'The rule "{rule["name"]}" is soft, as the staffing week breaks it: {misses[0].message}.'
            )
        elif part == "demand":
            days = sorted({dates[miss.day or 0] for miss in misses})
            _soften_demand(roster["demand"], int(place), days, dates)
            when = listed(day.isoformat() for day in days)
            notes.append(
                f"Demand row {place} is soft on {when}, as the staffing week misses it: {misses[0].message}."
            )
        else:
            notes.append(f"The published roster needs mending, which a solve will try: {misses[0].message}.")
    return notes


def _soften_demand(rows: list[Json], place: int, days: list[date], dates: list[date]) -> None:
    row = rows[place]
    soft = row | {"days": [day.isoformat() for day in days], "exact": False}
    if row.get("under_cost") is None:
        soft["under_cost"] = EXCEPTION_COST
    if row.get("exact"):
        soft["over_cost"] = EXCEPTION_COST
    selected = {read_weekday(day) for day in row["days"]} if "days" in row else range(7)
    others = [day.isoformat() for day in dates if day.weekday() in selected and day not in days]
    rows[place] = row | {"days": others} if others else soft
    if others:
        rows.append(soft)
