"""What each type of event does to a plan's problem and amendments."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

from shiftwright.plans.amendments import Amendments
from shiftwright.plans.dates import ONE_DAY, Period, cut_days, days_touched, read_days, without, write_days
from shiftwright.plans.demand import with_need
from shiftwright.plans.documents import amended_problem, first_open_day
from shiftwright.plans.shapes import read_event
from shiftwright.problem.faults import BadInput, unknown
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.schemas import load_problem
from shiftwright.store.plans import Plan


@dataclass(frozen=True)
class Effect:
    plan: Plan
    state: str
    message: str | None = None


@dataclass
class Draft:
    """A plan while one event changes it."""

    problem: Json
    amendments: Amendments
    horizon: Period
    first_open_day: date


def apply_event(plan: Plan, body: Json, moment: float) -> Effect:
    event = read_event(body)
    draft = Draft(plan.problem, Amendments.of(plan), Period.of(plan.problem), first_open_day(plan, moment))
    people = draft.amendments.people(plan.problem)
    if "employee" in event and event["type"] != "employee.joined" and event["employee"] not in people:
        return Effect(plan, "unmatched", unknown("employee", event["employee"], people))
    try:
        remark = _HANDLERS[event["type"]](draft, event)
        changed = replace(plan, problem=draft.problem, amendments=vars(draft.amendments))
        if event.keys() & {"details", "demand", "need", "opens"}:  # only these can spoil a valid problem
            load_problem(amended_problem(changed))
    except BadInput as error:
        return Effect(plan, "rejected", "; ".join(map(str, error.faults[:5])))
    if changed.problem is plan.problem and draft.amendments == Amendments.of(plan):
        return Effect(plan, "ignored", remark or "the plan already says so")
    return Effect(changed, "applied", remark)


def describe(body: Json) -> str:
    """An event as the cause of a version."""
    return f"{body['type']} for {body['employee']}" if "employee" in body else str(body["type"])


def _approve_leave(draft: Draft, event: Json) -> str | None:
    """A second approval of the same leave replaces the first."""
    leave_id: str = event.get("leave") or event["id"]
    if leave_id in draft.amendments.cancelled_early:
        draft.amendments.cancelled_early.remove(leave_id)
        return "this leave was cancelled by an event that arrived first"
    if "days" in event:
        periods = read_days(event["days"], draft.horizon)
        when: Json = {"days": write_days(periods)}
    else:
        periods = [Period(event["opens"].date(), event["closes"].date())]
        when = {"from": event["opens"].isoformat(), "to": event["closes"].isoformat()}
    extras: Json = {key: event[key] for key in ("name", "credit_hours") if key in event}
    draft.amendments.leave[leave_id] = {"employee": event["employee"], "want": "off", **when, **extras}
    if any(period.first < draft.first_open_day for period in periods):
        return f"shifts before {draft.first_open_day} stay as they were published"
    if periods and all(period.first > draft.horizon.last for period in periods):
        return "kept for a later period"
    return None


def _cancel_leave(draft: Draft, event: Json) -> str | None:
    """By its id if the plan knows it; else these days go out of all of the person's dated leave."""
    leave, leave_id = draft.amendments.leave, event.get("leave")
    if leave_id is not None and leave.get(leave_id, {}).get("employee") == event["employee"]:
        del leave[leave_id]
        return None
    cuts = read_days(event.get("days", ()), draft.horizon)

    def shortened(request: Json) -> Json:
        hard_off = request["want"] == "off" and request.get("cost") is None
        if request["employee"] != event["employee"] or not hard_off:
            return request
        if "from" in request:
            gone = not without([days_touched(request)], cuts)
            return {"employee": request["employee"], "want": "off", "days": []} if gone else request
        standing = "days" not in request or any(word in WEEKDAYS for word in request["days"])
        return request if standing else cut_days(request, cuts, draft.horizon)

    requests = draft.problem.get("requests", [])
    draft.amendments.leave = {
        key: rest for key, one in leave.items() if (rest := shortened(one)).get("days", 1)
    }
    if (remaining := list(map(shortened, requests))) != requests:
        draft.problem = draft.problem | {"requests": remaining}
    elif draft.amendments.leave == leave:
        if leave_id is not None and leave_id not in draft.amendments.cancelled_early:
            draft.amendments.cancelled_early.append(leave_id)
        return f"{event['employee']} has no such leave"
    return None


def _join(draft: Draft, event: Json) -> str | None:
    """Somebody whom the plan knows is back, or has a new first day."""
    amendments, employee = draft.amendments, event["employee"]
    known = employee in amendments.people(draft.problem)
    listed = known and employee not in amendments.joined
    if not known or (not listed and "details" in event):
        amendments.joined[employee] = {"id": employee, **event.get("details", {})}
    was_gone = amendments.last_days.pop(employee, None)
    if "first_day" in event or was_gone or not known:
        amendments.first_days[employee] = str(event.get("first_day", draft.first_open_day))
    if listed and "details" in event:
        return f"the problem lists {employee}, and its entry is used in place of details"
    return None


def _leave_team(draft: Draft, event: Json) -> str | None:
    last_days, employee = draft.amendments.last_days, event["employee"]
    at_once = str(draft.first_open_day - ONE_DAY)
    last_days[employee] = str(event.get("last_day") or min(at_once, last_days.get(employee, at_once)))
    return None


def _change_demand(draft: Draft, event: Json) -> str | None:
    rows = draft.problem.get("demand", [])
    changed = event["demand"] if "demand" in event else with_need(rows, event, draft.horizon)
    if changed != rows:
        draft.problem = draft.problem | {"demand": changed}
    return None


_HANDLERS: dict[str, Callable[[Draft, Json], str | None]] = {
    "leave.approved": _approve_leave,
    "leave.cancelled": _cancel_leave,
    "employee.joined": _join,
    "employee.left": _leave_team,
    "demand.changed": _change_demand,
}
