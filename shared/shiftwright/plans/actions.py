"""What a user can do to a plan, other than edit its roster."""

import re
from datetime import timedelta
from typing import Any

from sqlalchemy import Connection

from shiftwright.plans.amendments import Amendments
from shiftwright.plans.dates import ONE_DAY, Period, date_of, days_touched, read_days
from shiftwright.plans.documents import first_open_day, problem_to_solve
from shiftwright.plans.replanning import start_solve
from shiftwright.plans.shapes import PlanSettingsSchema, read_shape
from shiftwright.plans.versions import publish
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.store import plan_events, plans
from shiftwright.store.database import Conflict, now
from shiftwright.store.plans import Plan, Version

NAME_PATTERN = r"\w[\w .-]{0,99}"


def put_plan(tx: Connection, name: str, body: Any) -> bool:
    """Create the plan, or give it a new problem; True if it is new. Settings that are left out stay."""
    settings = _read_settings(name, body)
    created = plans.create_plan(tx, name, settings["problem"])
    plan = plans.lock_plan(tx, name)
    if "change_cost" in (given := settings["problem"].get("published", {})):
        settings.setdefault("change_cost", given["change_cost"])
    unchanged = all(getattr(plan, key) == value for key, value in settings.items())
    if unchanged and not created and plan.state != "failed":
        return False
    plan = plans.update_plan(tx, plan, **settings)
    if not created:
        _validate(problem_to_solve(plan, plans.in_force(tx, plan), now(tx)))
        plan_events.reopen_leave(tx, name, Amendments.of(plan).people(plan.problem))
    start_solve(tx, plan, "the first solve" if created else "a new problem")
    return created


def replan(tx: Connection, name: str) -> None:
    start_solve(tx, plans.lock_plan(tx, name), "a request to re-plan")


def approve(tx: Connection, name: str, proposal_id: str | None = None) -> None:
    plan = plans.lock_plan(tx, name)
    proposal = _proposal(tx, plan, proposal_id)
    passed = Period(first_open_day(plan, proposal.created_at), first_open_day(plan, now(tx)) - ONE_DAY)
    if any(date_of(change, passed) in passed for change in proposal.result["changes"]):
        raise Conflict("the proposal changes days that have passed since it was made; re-plan for a new one")
    publish(tx, plan, proposal)


def reject(tx: Connection, name: str, proposal_id: str | None = None) -> None:
    """The roster in force stays, though it may break what the events asked for."""
    plan = plans.lock_plan(tx, name)
    _proposal(tx, plan, proposal_id)
    plans.drop_proposal(tx, plan)
    plans.update_plan(tx, plan, state="rejected")


def roll(tx: Connection, name: str, days: int | None = None) -> None:
    """Move on to the period that follows. The one that is published becomes its history."""
    plan = plans.lock_plan(tx, name)
    current, horizon = plans.in_force(tx, plan), Period.of(plan.problem)
    if current is None or Period.of(current.problem) != horizon:
        raise Conflict(f"no roster is published for {horizon} yet, so there is nothing to roll on from")
    if plan.state == "proposed" or plans.is_planning(tx, name):
        raise Conflict(f"a change to {horizon} is being planned or waits for approval; roll on after that")
    start = horizon.last + ONE_DAY
    problem = {key: value for key, value in plan.problem.items() if key != "published"}
    problem["horizon"] = problem["horizon"] | {"start": str(start), "days": days or len(horizon)}
    if "history" in problem:
        dated = [_dated(entry, horizon) for entry in problem["history"]]
        problem["history"] = [one for one in dated if date_of(one, horizon) > start - timedelta(days=732)]
    amendments = Amendments.of(plan)
    amendments.leave = {key: one for key, one in amendments.leave.items() if _outlasts(one, horizon)}
    plan = plans.update_plan(tx, plan, problem=problem, amendments=vars(amendments), cause="")
    _validate(problem_to_solve(plan, current, now(tx)))
    start_solve(tx, plan, "a new period")


def _read_settings(name: str, body: Any) -> Json:
    faults: list[Fault] = []
    settings: Json = {}
    if not re.fullmatch(NAME_PATTERN, name):
        faults.append(Fault("", "a plan's name is up to 100 letters, digits, spaces, dots, - and _"))
    try:
        settings = read_shape(PlanSettingsSchema(), body)
    except BadInput as error:
        faults += error.faults
    if isinstance(body, dict) and isinstance(problem := body.get("problem"), dict):
        try:
            _validate(problem)
        except BadInput as error:
            faults += error.faults
    if faults:
        raise BadInput(faults)
    return settings


def _validate(problem: Json) -> None:
    if problem.get("kind") == "staffing":
        raise BadInput([Fault("/problem/kind", 'a plan is about named people, so its kind is "roster"')])
    try:
        load_problem(problem)
    except BadInput as error:
        raise error.under("/problem") from None


def _proposal(tx: Connection, plan: Plan, proposal_id: str | None) -> Version:
    if plans.is_planning(tx, plan.name):
        raise Conflict("the plan has changed and is being re-planned; wait for the new proposal")
    proposal = plans.get_proposal(tx, plan)
    if proposal is None:
        raise Conflict("no proposal waits for a decision")
    if proposal_id not in (None, proposal.id):
        raise Conflict(f"that proposal has been replaced; look at the new one, {proposal.id}")
    return proposal


def _dated(entry: Json, horizon: Period) -> Json:
    return {key: value for key, value in entry.items() if key != "day"} | {
        "date": str(date_of(entry, horizon))
    }


def _outlasts(leave: Json, horizon: Period) -> bool:
    periods = read_days(leave["days"], horizon) if "days" in leave else [days_touched(leave)]
    return any(period.last > horizon.last for period in periods)
