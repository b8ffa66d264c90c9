"""From a roster to a proposal, and from a proposal to the version in force."""

from collections import defaultdict
from datetime import date, timedelta

from sqlalchemy import Connection

from shiftwright.plans.dates import Period, date_of
from shiftwright.problem.result import Json
from shiftwright.store import plans
from shiftwright.store.database import new_id, now
from shiftwright.store.outbox import add_event
from shiftwright.store.plans import Plan, Version

KEPT_PAST = timedelta(days=400)  # of earlier periods, for history and calendar feeds


def changes_between(current: Version | None, problem: Json, result: Json) -> list[Json]:
    """Every published person-day that differs, also for people and shifts that the problem no longer has."""
    horizon = Period.of(problem)
    if current is None or not Period.of(current.problem) & horizon:
        return list(result.get("changes", ()))
    judged = Period(horizon.first, date.max) & Period.of(current.problem)
    before, after = _by_day(current.result["assignments"]), _by_day(result["assignments"])
    return [
        {"employee": employee, "day": (day - horizon.first).days, "date": str(day)}
        | {"before": before[day, employee], "after": after[day, employee]}
        for day, employee in sorted(before.keys() | after.keys())
        if day in judged and _gist(before[day, employee]) != _gist(after[day, employee])
    ]


def draft_version(
    tx: Connection, plan: Plan, problem: Json, result: Json, cause: str, job_id: str | None = None
) -> Version:
    """Store the roster as the plan's proposal."""
    changes = changes_between(plans.in_force(tx, plan), problem, result)
    without_baseline = {key: value for key, value in problem.items() if key != "published"}
    version = Version(
        new_id(), plan.version + 1, cause, without_baseline, result | {"changes": changes}, job_id, now(tx)
    )
    plans.add_proposal(tx, plan, version)
    return version


def propose(tx: Connection, plan: Plan, version: Version) -> Plan:
    news = _news(plan, plans.in_force(tx, plan), version) | {"proposal": version.id}
    add_event(tx, "plan.proposed", news, plan=plan.name)
    return plans.update_plan(tx, plan, state="proposed")


def publish(tx: Connection, plan: Plan, version: Version) -> Plan:
    current, horizon = plans.in_force(tx, plan), Period.of(version.problem)
    earlier = [*plan.past, *(current.result["assignments"] if current else ())]
    past = [one for one in earlier if horizon.first - KEPT_PAST <= date_of(one, horizon) < horizon.first]
    plans.mark_published(tx, plan, version)
    add_event(tx, "plan.published", _news(plan, current, version), plan=plan.name)
    settled = {"state": "published", "conflict": None, "error": None}
    return plans.update_plan(tx, plan, version=version.number, past=past, **settled)


def _news(plan: Plan, current: Version | None, version: Version) -> Json:
    """`changes` and `added` together keep a receiver's copy of the roster right."""
    horizon = Period.of(version.problem)
    known = Period.of(current.problem) if current else ()
    return {
        "id": plan.name,
        "version": version.number,
        "cause": version.cause,
        "start": str(horizon.first),
        "days": len(horizon),
        "changes": version.result["changes"],
        "added": [one for one in version.result["assignments"] if date_of(one, horizon) not in known],
        "objective": version.result["objective"],
        "metrics": version.result["metrics"],
        "metadata": version.problem.get("metadata"),
    }


def _by_day(assignments: list[Json]) -> dict[tuple[date, str], list[Json]]:
    found = defaultdict(list)
    for one in assignments:
        found[date.fromisoformat(one["date"]), one["employee"]].append(one)
    return found


def _gist(assignments: list[Json]) -> set[tuple[str | None, ...]]:
    return {(one["shift"], one["role"], one["start"], one["end"]) for one in assignments}
