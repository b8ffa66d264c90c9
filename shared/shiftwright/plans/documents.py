"""The problem that a plan stands for at one moment: its own, amended by events, tied to what is published."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from shiftwright.plans.absence import absences, with_absences
from shiftwright.plans.amendments import Amendments, people_in
from shiftwright.plans.dates import ONE_DAY, Period, cut_days, date_of, days_touched
from shiftwright.problem.result import Json
from shiftwright.schemas.names import scan
from shiftwright.store.plans import Plan, Version

HISTORY_DAYS = 62  # or the longest rolling window


def first_open_day(plan: Plan, moment: float) -> date:
    """Days before this are past. A period that was over before the plan was made is a trial, and has none."""
    horizon, zone = Period.of(plan.problem), ZoneInfo(plan.problem.get("timezone", "UTC"))
    made, today = (datetime.fromtimestamp(one, zone).date() for one in (plan.created_at, moment))
    return max(today, horizon.first) if plan.freeze_past and made <= horizon.last else horizon.first


def amended_problem(plan: Plan, keep: Iterable[str] = ()) -> Json:
    """With joiners, leavers and leave. Rules, rows and requests keep their places; new ones come last."""
    amendments, horizon = Amendments.of(plan), Period.of(plan.problem)
    employees = amendments.employees(plan.problem)
    people = people_in(employees)
    problem = {"name": plan.name} | plan.problem | {"employees": employees}
    if leave := [request for request in amendments.leave.values() if request["employee"] in people]:
        problem["requests"] = [*problem.get("requests", ()), *leave]
    if "use" in problem:
        problem["use"] = [*problem["use"], *people_in(employees[len(plan.problem["employees"]) :])]
    return with_absences(problem, absences(amendments, people, horizon), set(keep))


def problem_to_solve(plan: Plan, version: Version | None, moment: float, *, freeze: bool = True) -> Json:
    """Without `freeze`, past days may be changed, as by a manager who records what really happened."""
    horizon = Period.of(plan.problem)
    given = plan.problem.get("published", {})
    published = _baseline(plan, version)
    past = Period(horizon.first, first_open_day(plan, moment) - ONE_DAY)
    if version is not None:
        past &= Period(date.min, Period.of(version.problem).last)
    worked = defaultdict(list)
    for one in published or ():
        if (day := date_of(one, horizon)) in past:
            worked[one["employee"]].append(Period(day, day))

    problem = amended_problem(plan, keep=worked)
    problem.pop("published", None)
    if history := _history(problem, [*plan.past, *(version.result["assignments"] if version else ())]):
        problem["history"] = history
    if published is None:
        return problem
    problem["published"] = {
        "assignments": list(_still_readable(published, problem)),
        "change_cost": plan.change_cost,
    }
    frozen = [str(past.last + ONE_DAY)] if past else []
    frozen += [given["frozen_before"]] if "frozen_before" in given else []
    if frozen and freeze:
        problem["published"]["frozen_before"] = max(frozen)
    return _forgiving(problem, past, worked) if past else problem


def _baseline(plan: Plan, version: Version | None) -> list[Json] | None:
    """What is published for the plan's horizon. At first that is the problem's own `published`, if any."""
    horizon = Period.of(plan.problem)
    if version is not None and Period.of(version.problem) & horizon:
        return [one for one in version.result["assignments"] if date_of(one, horizon) in horizon]
    given: list[Json] | None = plan.problem.get("published", {}).get("assignments")
    return given


def _forgiving(problem: Json, past: Period, worked: dict[str, list[Period]]) -> Json:
    """Nothing can be done about the past, so no demand, pin or late leave in it may block a re-plan."""
    horizon = Period.of(problem)

    def forgiven(request: Json) -> Json:
        if request.get("cost") is not None:
            return request
        if request["want"] == "work":
            return cut_days(request, [past], horizon)
        days_worked = worked.get(request["employee"], [])
        if "from" not in request:
            return cut_days(request, days_worked, horizon)
        touched = days_touched(request)
        if not any(day & Period(touched.first - ONE_DAY, touched.last) for day in days_worked):
            return request
        if touched.last <= past.last:
            return {"employee": request["employee"], "want": "off", "days": []}
        return request | {"from": f"{past.last + ONE_DAY}T00:00"} if touched.first in past else request

    return problem | {
        "demand": [cut_days(row, [past], horizon) for row in problem.get("demand", ())],
        "requests": list(map(forgiven, problem.get("requests", ()))),
    }


def _history(problem: Json, published: list[Json]) -> list[Json]:
    """The problem's own history, and then what the plan published from there up to the horizon."""
    if problem["horizon"].get("cyclic") or problem["horizon"].get("rotating"):
        return []
    horizon, own = Period.of(problem), problem.get("history", [])
    reach = max([HISTORY_DAYS, *(rule.get("window_days", 0) for rule in problem.get("rules", ()))])
    first = max([horizon.first - timedelta(days=reach), *(date_of(one, horizon) + ONE_DAY for one in own)])
    recent = [one for one in published if first <= date_of(one, horizon) < horizon.first]
    return [*own, *_still_readable(recent, problem)]


def _still_readable(assignments: list[Json], problem: Json) -> Iterator[Json]:
    """A new problem may have dropped people, shifts and roles, or moved a shift's times."""
    names, horizon = scan(problem)[0], Period.of(problem)
    used = {one for word in problem.get("use", names.employees) for one in names.who[word]}
    for one in assignments:
        if one["employee"] not in used or one["shift"] not in names.shift_ids:
            continue
        entry = {"employee": one["employee"], "date": str(date_of(one, horizon)), "shift": one["shift"]}
        entry |= {"role": one["role"]} if one.get("role") in names.roles else {}
        entry |= {"breaks": one["breaks"]} if one.get("breaks") else {}
        if one["shift"] not in names.flexible:
            yield entry
        elif one.get("start"):
            yield entry | {"start": one["start"], "end": one["end"]}
