"""Plans: the roster in force, a proposal to decide on, versions, events and calendar feeds."""

from datetime import date

from flask import Blueprint, redirect, request, url_for
from sqlalchemy import Connection
from werkzeug import Response

from shiftwright.api.context import service
from shiftwright.dashboard.pages.jobs import Answer
from shiftwright.dashboard.pages.viewing import cover_page, view_of
from shiftwright.dashboard.pictures.board import Schedule
from shiftwright.dashboard.web import Pager, page
from shiftwright.formats.view import Team, clock_of
from shiftwright.plans import actions, edits
from shiftwright.plans.documents import problem_to_solve
from shiftwright.plans.feeds import create_feed
from shiftwright.plans.intake import accept_event
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.store import plans
from shiftwright.store.database import Conflict, new_id, now
from shiftwright.store.plan_events import list_events
from shiftwright.store.plans import Plan, Version
from shiftwright.store.workers import live_workers

blueprint = Blueprint("plans", __name__, url_prefix="/plans")

PAGE_SIZE = 25
CHANGES_ON_VIEW = 12


@blueprint.get("")
def every() -> Response:
    with service().database.read() as connection:
        return page("plans.html", plans=plans.list_plans(connection))


@blueprint.post("")
def create() -> Response:
    """From a finished job, whose roster the plan starts from."""
    name, answer = request.form.get("name", "").strip(), Answer.of(request.form.get("job", ""))
    published = answer.document.get("published", {}) | {"assignments": answer.solved_result()["assignments"]}
    settings = {"problem": answer.document | {"published": published}, "publish": request.form.get("publish")}
    with service().database.write() as tx:
        if any(plan.name == name for plan in plans.list_plans(tx)):
            raise Conflict(f"there is already a plan called {name}; go back and choose another name")
        actions.put_plan(tx, name, settings)
    return _back_to(name)


@blueprint.get("/<name>")
def show(name: str) -> Response:
    """The version asked for, or else the proposal if one waits, or else the roster in force."""
    with service().database.read() as connection:
        plan = plans.get_plan(connection, name)
        if number := request.args.get("version", type=int):
            version: Version | None = plans.get_version(connection, name, number)
        else:
            proposal = plans.get_proposal(connection, plan) if plan.state == "proposed" else None
            version = proposal or plans.in_force(connection, plan)
        changes = version.result["changes"] if version else []
        return page(
            "plan.html",
            plan=plan,
            version=version,
            view=version
            and view_of(Schedule.with_changes(version.problem, version.result), _day_of(version)),
            changes=changes,
            changes_pager=Pager.of("changes", CHANGES_ON_VIEW, len(changes)),
            unmatched=list_events(connection, name, "unmatched", limit=1),
            workers=live_workers(connection, service().settings.lease_seconds),
        )


def _day_of(version: Version) -> int:
    """Where the grid opens: at a proposal's first change, or else today."""
    if version.published_at is None and version.result["changes"]:
        return int(version.result["changes"][0]["day"])
    return (date.today() - date.fromisoformat(version.problem["horizon"]["start"])).days


@blueprint.get("/<name>/versions")
def versions(name: str) -> Response:
    with service().database.read() as connection:
        plan = plans.get_plan(connection, name)
        found = plans.list_versions(connection, name, _before(), PAGE_SIZE + 1)
    older = found[PAGE_SIZE - 1].number if found[PAGE_SIZE:] else None
    return page("plan_versions.html", plan=plan, versions=found[:PAGE_SIZE], older=older)


@blueprint.get("/<name>/events")
def events(name: str) -> Response:
    with service().database.read() as connection:
        plan = plans.get_plan(connection, name)
        found = list_events(connection, name, request.args.get("state"), _before(), PAGE_SIZE + 1)
        team = _team(connection, plan)
    older = found[PAGE_SIZE - 1].number if found[PAGE_SIZE:] else None
    return page("plan_events.html", plan=plan, events=found[:PAGE_SIZE], older=older, team=team)


@blueprint.post("/<name>/events")
def record_leave(name: str) -> Response:
    first = request.form.get("first", "")
    days = [f"{first}..{request.form.get('last') or first}"]
    leave = {"id": new_id(), "type": "leave.approved", "employee": request.form.get("employee"), "days": days}
    with service().database.write() as tx:
        accept_event(tx, name, leave)
    return _back_to(name)


@blueprint.route("/<name>/calendars", methods=["GET", "POST"])
def calendars(name: str) -> Response:
    address = None
    if request.method == "POST":
        with service().database.write() as tx:
            token = create_feed(tx, name, request.form.get("employee", ""))
        address = url_for("feeds.get_feed", token=token, _external=True)
    with service().database.read() as connection:
        plan = plans.get_plan(connection, name)
        return page("plan_calendars.html", plan=plan, team=_team(connection, plan), address=address)


@blueprint.get("/<name>/cover")
def cover(name: str) -> Response:
    """Judged by the problem as it stands now, with any leave that came in after the roster was published."""
    with service().database.read() as connection:
        plan = plans.get_plan(connection, name)
        document = problem_to_solve(plan, plans.in_force(connection, plan), now(connection), freeze=False)
    if not plan.version or "published" not in document:
        raise Conflict("no roster is published for this period yet")
    return cover_page(Schedule(document, document["published"]), url_for(".show", name=name), plan=plan)


@blueprint.post("/<name>/cover")
def hand_over(name: str) -> Response:
    """Give a shift to one of those who can cover it. That is a manager's change, published at once."""
    form, taker = request.form, request.form["taker"]
    with service().database.write() as tx:
        current = plans.in_force(tx, plans.lock_plan(tx, name))
        that_day = [
            one for one in (current.result["assignments"] if current else ()) if one["date"] == form["date"]
        ]
        given_up = next((one for one in that_day if _is_wanted(one)), None)
        taken = (given_up or {"shift": form["shift"]}) | {"employee": taker, "role": form.get("role") or None}
        after = [*(one for one in that_day if one is not given_up), taken]
        changes = [
            {"employee": who, "date": form["date"], "after": [one for one in after if one["employee"] == who]}
            for who in (taker, form.get("replacing"))
            if who
        ]
        verdict = edits.change(tx, name, {"changes": changes, "version": form.get("version", 0, type=int)})
    if not verdict["valid"]:
        raise BadInput(Fault("", violation["message"]) for violation in verdict["violations"])
    return _back_to(name)


def _is_wanted(assignment: Json) -> bool:
    has = assignment["employee"], assignment["shift"], clock_of(assignment["start"] or "")
    return has == tuple(request.form.get(field, "") for field in ("replacing", "shift", "start"))


@blueprint.post("/<name>/<any(approve, reject):decision>")
def decide(name: str, decision: str) -> Response:
    with service().database.write() as tx:
        (actions.approve if decision == "approve" else actions.reject)(tx, name, request.form["proposal"])
    return _back_to(name)


@blueprint.post("/<name>/<any(replan, roll):step>")
def solve_again(name: str, step: str) -> Response:
    with service().database.write() as tx:
        (actions.replan if step == "replan" else actions.roll)(tx, name)
    return _back_to(name)


@blueprint.post("/<name>/delete")
def delete(name: str) -> Response:
    with service().database.write() as tx:
        plans.delete_plan(tx, name)
    return redirect(url_for(".every"), 303)


def _team(connection: Connection, plan: Plan) -> Team:
    """With those who have joined or left since the problem was sent."""
    return Team(problem_to_solve(plan, None, now(connection)))


def _before() -> int:
    return min(max(request.args.get("before", 0, type=int), 0), 2**31 - 1)


def _back_to(name: str) -> Response:
    service().broker.nudge()
    return redirect(url_for(".show", name=name), 303)
