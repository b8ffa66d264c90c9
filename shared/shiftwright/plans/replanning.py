"""Apply waiting events, start the solve that they call for, and take up its result.

Each step is one transaction under the plan's lock, so a crash leaves it either done or still to do. Only
the plan's latest job counts, and only while no event waits: an older solve cannot overwrite a newer one.
"""

import contextlib
import time

from sqlalchemy import Connection

from shiftwright.plans.dates import Period
from shiftwright.plans.documents import problem_to_solve
from shiftwright.plans.events import apply_event, describe
from shiftwright.plans.versions import changes_between, draft_version, propose, publish
from shiftwright.problem.result import Json
from shiftwright.store import plan_events, plans, reads
from shiftwright.store.database import NotFound, now, storable
from shiftwright.store.jobs import cancel_job, create_job
from shiftwright.store.outbox import add_event
from shiftwright.store.plans import Plan, Version
from shiftwright.store.records import Job

TURN_SECONDS = 0.5  # a long burst is applied in turns, so that its sender is not kept waiting for the lock
_LONGEST_CAUSE = 300


def start_solve(tx: Connection, plan: Plan, cause: str) -> Plan:
    """Whatever was being solved or waited for approval is out of date."""
    if plan.state == "planning" and plan.job_id:
        with contextlib.suppress(NotFound):
            cancel_job(tx, plan.job_id)
    plans.drop_proposal(tx, plan)
    job_id = create_job(tx, problem_to_solve(plan, plans.in_force(tx, plan), now(tx)), plan=plan.name)
    unanswered = plan.cause.split(", ") if plan.state != "published" and plan.cause else []
    causes = ", ".join(dict.fromkeys([*unanswered, *cause.split(", ")]))
    causes = causes if len(causes) <= _LONGEST_CAUSE else causes[:_LONGEST_CAUSE] + "..."
    fresh = {"state": "planning", "conflict": None, "error": None}
    return plans.update_plan(tx, plan, job_id=job_id, cause=storable(causes), **fresh)


def advance(tx: Connection, name: str) -> None:
    """Safe to call at any time, from any number of workers."""
    plan = _apply_events(tx, plans.lock_plan(tx, name))
    if plan.state != "planning" or plan_events.next_pending(tx, name):
        return
    try:
        job = reads.get_job(tx, plan.job_id or "")
    except NotFound:
        start_solve(tx, plan, plan.cause)  # somebody deleted it
        return
    if job.ended:
        _take_up(tx, plan, job)


def _apply_events(tx: Connection, plan: Plan) -> Plan:
    deadline, causes = time.monotonic() + TURN_SECONDS, []
    while time.monotonic() < deadline and (event := plan_events.next_pending(tx, plan.name)):
        effect = apply_event(plan, event.body, now(tx))
        plan_events.settle_event(tx, plan.name, event.id, effect.state, effect.message)
        if effect.state == "applied":
            plan = effect.plan
            causes.append(describe(event.body))
            if event.type == "employee.joined" and event.employee:
                plan_events.reopen_leave(tx, plan.name, [event.employee])
    if not causes:
        return plan
    plan = plans.update_plan(tx, plan, problem=plan.problem, amendments=plan.amendments)
    return start_solve(tx, plan, ", ".join(causes))


def _take_up(tx: Connection, plan: Plan, job: Job) -> None:
    result = reads.get_result(tx, job.id) if job.state == "done" else None
    about = {"id": plan.name, "version": plan.version, "cause": plan.cause, "job_id": job.id}
    if result is None or result["status"] == "no_solution":
        error = _why_no_roster(job)
        plans.update_plan(tx, plan, state="failed", error=error)
        add_event(tx, "plan.failed", about | {"error": error}, plan=plan.name)
    elif result["status"] == "infeasible":
        conflict = result.get("conflict") or []
        plans.update_plan(tx, plan, state="infeasible", conflict=conflict)
        add_event(tx, "plan.infeasible", about | {"conflict": conflict}, plan=plan.name)
    else:
        _offer(tx, plan, job, result)


def _offer(tx: Connection, plan: Plan, job: Job, result: Json) -> None:
    problem, current = reads.get_problem(tx, job.id), plans.in_force(tx, plan)
    same_period = current is not None and Period.of(current.problem) == Period.of(problem)
    if (
        current
        and same_period
        and not changes_between(current, problem, result)
        and _same_breaks(current, result)
    ):
        plans.update_plan(tx, plan, state="published")  # nobody needs to hear of it
        return
    version = draft_version(tx, plan, problem, result, plan.cause, job.id)
    (propose if plan.publish == "review" else publish)(tx, plan, version)


def _same_breaks(current: Version, result: Json) -> bool:
    def breaks(assignments: list[Json]) -> set[tuple[str, str]]:
        return {(one["employee"], pause["start"]) for one in assignments for pause in one["breaks"]}

    return breaks(current.result["assignments"]) == breaks(result["assignments"])


def _why_no_roster(job: Job) -> str:
    if job.state == "done":
        return "no roster was found in the time allowed; raise options.time_limit_s, or re-plan"
    return f"the solve failed: {job.error}" if job.state == "failed" else "the solve was cancelled"
