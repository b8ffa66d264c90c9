"""A manager's change, or a swap: the checker judges it, and it is published at once."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from sqlalchemy import Connection

from shiftwright.checker.roster import score
from shiftwright.plans.dates import Period, read_days
from shiftwright.plans.documents import problem_to_solve
from shiftwright.plans.replanning import start_solve
from shiftwright.plans.shapes import ChangeSchema, SwapSchema, read_shape
from shiftwright.plans.versions import changes_between, draft_version, publish
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json, about
from shiftwright.problem.types import Assignment, Roster
from shiftwright.schemas import load_problem
from shiftwright.schemas.assignments import dump_assignment, load_assignments
from shiftwright.store import plans
from shiftwright.store.database import Conflict, now
from shiftwright.store.plans import Plan, Version

NewDays = dict[tuple[str, int], list[Assignment]]  # what a person now works on a day of the horizon


@dataclass(frozen=True)
class _Desk:
    plan: Plan
    current: Version
    document: Json
    problem: Roster
    assignments: list[Assignment]


def change(tx: Connection, name: str, body: Any) -> Json:
    """Each change says what one person works on one date; nothing means a day off."""
    edit = read_shape(ChangeSchema(), body)
    desk, days, faults = _open(tx, name, edit), NewDays(), []
    for i, entry in enumerate(edit["changes"]):
        path, who_and_when = f"/changes/{i}", {"employee": entry["employee"], "date": str(entry["date"])}
        found = _unknown_people(desk, {f"{path}/employee": entry["employee"]})
        found += _outside(desk, f"{path}/date", [entry["date"]])
        try:
            after = (
                []
                if found
                else load_assignments(desk.problem, [one | who_and_when for one in entry["after"]])
            )
            days[entry["employee"], desk.problem.calendar.day_of(entry["date"])] = after
        except BadInput as error:
            found = [
                Fault(one.path.replace("/assignments", f"{path}/after"), one.message) for one in error.faults
            ]
        faults += found
    if faults:
        raise BadInput(faults)
    return _judge(tx, desk, days, "a manager's change", dry_run=edit.get("dry_run", False))


def swap(tx: Connection, name: str, body: Any) -> Json:
    """On each of the days, either person takes what the other had."""
    edit = read_shape(SwapSchema(), body)
    desk = _open(tx, name, edit)
    periods = read_days(edit["days"], Period.of(desk.document))
    faults = _unknown_people(desk, {f"/employees/{i}": one for i, one in enumerate(edit["employees"])})
    if faults := faults + _outside(desk, "/days", [end for one in periods for end in (one.first, one.last)]):
        raise BadInput(faults)
    first, second = edit["employees"]
    days: NewDays = {
        (taker, day): [
            one._replace(employee=taker)
            for one in desk.assignments
            if (one.employee, one.duty.day) == (giver, day)
        ]
        for day in {desk.problem.calendar.day_of(day) for period in periods for day in period}
        for giver, taker in ((first, second), (second, first))
    }
    return _judge(tx, desk, days, f"a swap between {first} and {second}", dry_run=edit.get("dry_run", False))


def _open(tx: Connection, name: str, edit: Json) -> _Desk:
    plan = plans.lock_plan(tx, name)
    current, horizon = plans.in_force(tx, plan), Period.of(plan.problem)
    if current is None or Period.of(current.problem) != horizon:
        raise Conflict(f"no roster is published for {horizon} yet, so there is nothing to change")
    if edit.get("version", plan.version) != plan.version:
        raise Conflict(f"the plan has moved on to version {plan.version}; look at that one first")
    document = problem_to_solve(plan, current, now(tx), freeze=False)
    problem = load_problem(document)
    assert isinstance(problem, Roster)
    return _Desk(
        plan, current, document, problem, load_assignments(problem, document["published"]["assignments"])
    )


def _unknown_people(desk: _Desk, named: dict[str, str]) -> list[Fault]:
    people = desk.problem.people
    return [Fault(path, unknown("employee", one, people)) for path, one in named.items() if one not in people]


def _outside(desk: _Desk, path: str, dates: list[date]) -> list[Fault]:
    horizon = Period.of(desk.document)
    strays = [day for day in dates if day not in horizon]
    return [Fault(path, f"{day} is outside the plan's period, {horizon}") for day in strays[:1]]


def _judge(tx: Connection, desk: _Desk, days: NewDays, cause: str, *, dry_run: bool) -> Json:
    """What the roster in force already breaks, such as leave that nobody can cover, does not stop an edit."""
    plan, problem = desk.plan, desk.problem
    assignments = [one for one in desk.assignments if (one.employee, one.duty.day) not in days]
    assignments += [one for day in days.values() for one in day]
    places = {employee: place for place, employee in enumerate(problem.people)}
    assignments.sort(key=lambda one: (places[one.employee], one.duty.day, one.duty.start))
    report = score(problem, assignments)
    broken = {
        (miss.path, miss.employee, miss.day): miss.amount
        for miss in score(problem, desk.assignments).violations
    }
    violations = [
        miss.to_json(problem.calendar)
        for miss in report.violations
        if miss.amount > broken.get((miss.path, miss.employee, miss.day), 0)
    ]
    result = {
        "status": "feasible",
        "objective": report.objective,
        "bound": None,
        "gap": None,
        "metrics": report.metrics,
        "assignments": [dump_assignment(problem.calendar, one) for one in assignments],
        **report.findings(),
        **about(problem),
    }
    changes = changes_between(desk.current, desk.document, result)
    if changes and not violations and not dry_run:
        published = publish(tx, plan, draft_version(tx, plan, desk.document, result, cause))
        if plan.state in ("planning", "proposed") or not report.valid:
            start_solve(tx, replace(published, state=plan.state), plan.cause)  # against the new version
        plan = published
    verdict = {"valid": not violations, "violations": violations, "changes": changes, "version": plan.version}
    return verdict | {"objective": report.objective, "penalties": result["penalties"]}
