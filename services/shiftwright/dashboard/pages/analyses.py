"""From results to decisions: a batch's findings; a job's room to grow, stress test and named roster."""

from datetime import date, timedelta

from flask import Blueprint, redirect, request, url_for
from werkzeug import Response
from werkzeug.datastructures import MultiDict

from shiftwright.analysis.naming import roster_problem
from shiftwright.analysis.room import room_problem
from shiftwright.analysis.stress import stress_test
from shiftwright.api.context import service
from shiftwright.api.intake import accept_job
from shiftwright.dashboard.forms.question import read_number
from shiftwright.dashboard.forms.sweep import Sweep
from shiftwright.dashboard.pages.jobs import Answer
from shiftwright.dashboard.pages.start import editor_page, text_of
from shiftwright.dashboard.pictures.costs import frontier_chart
from shiftwright.dashboard.web import Pager, download_problem, faults_by_field, page
from shiftwright.formats.view import days_of
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.store.reads import get_batch_status
from shiftwright.store.summaries import batch_summary

blueprint = Blueprint("analyses", __name__)

STRESS_DEFAULTS = {"absence": "5", "demand_spread": "10", "draws": "2000", "seed": "0"}
STRESS_DAYS = 14


@blueprint.get("/batches/<batch_id>/findings")
def findings(batch_id: str) -> Response:
    with service().database.read() as connection:
        status, summary = get_batch_status(connection, batch_id), batch_summary(connection, batch_id)
    return page("findings.html", status=status, summary=summary, frontier=frontier_chart(summary["frontier"]))


@blueprint.route("/jobs/<job_id>/room", methods=["GET", "POST"])
def room(job_id: str) -> Response:
    answer = Answer.of(job_id)
    if request.method == "GET":
        return page("room.html", answer=answer)
    accepted = accept_job(room_problem(answer.document, answer.solved_result()))
    return redirect(url_for(".room", job_id=accepted["id"]), 303)


@blueprint.get("/jobs/<job_id>/stress")
def stress(job_id: str) -> Response:
    answer, form = Answer.of(job_id), STRESS_DEFAULTS | request.args.to_dict()
    try:
        report = stress_test(load_problem(answer.document), answer.solved_result(), _stress_settings(form))
    except BadInput as error:
        return page("stress.html", answer=answer, form=form, faults=faults_by_field(error, form))
    by_shift: dict[str, dict[int | str, Json]] = {"Any shift": {one["day"]: one for one in report["days"]}}
    for one in report["shifts"]:
        if one["shift"]:
            by_shift.setdefault(one["shift"], {})[one["day"]] = one
    if len(by_shift) == 2 and len(report["shifts"]) == len(report["days"]):  # one shift says it all
        by_shift.popitem()
    days = days_of(answer.document)
    pager = Pager.of("day", STRESS_DAYS, len(days))
    shown = {"report": report, "by_shift": by_shift, "days": days[pager.window], "pager": pager}
    return page("stress.html", answer=answer, form=form, faults={}, **shown)


def _stress_settings(form: dict[str, str]) -> Json:
    """The form asks for percentages, and the analysis takes shares."""
    shares = {}
    for field in ("absence", "demand_spread"):
        level = read_number(form[field].strip().removesuffix("%"))
        if isinstance(level, str) or not 0 <= level <= 100:
            raise BadInput([Fault(f"/{field}", "must be from 0 to 100")])
        shares[field] = level / 100
    return shares | {"draws": form["draws"], "seed": form["seed"]}


@blueprint.get("/jobs/<job_id>/names")
def names(job_id: str) -> Response:
    answer, today = Answer.of(job_id), date.today()
    monday = today + timedelta(days=7 - today.weekday())
    defaults = {"start": str(monday), "days": "28", "timezone": "UTC", "outcome": ""}
    form = {field: request.args.get(field, default) for field, default in defaults.items()}
    if "as" not in request.args:
        return page("names.html", answer=answer, form=form, faults={})
    try:
        roster = roster_problem(answer.document, answer.solved_result(), form)
    except BadInput as error:
        return page("names.html", answer=answer, form=form, faults=faults_by_field(error, form))
    if request.args["as"] == "xlsx":
        return download_problem(roster, f"roster-{job_id}", "xlsx")
    notes = roster.get("metadata", {}).get("notes")
    return editor_page(Sweep(MultiDict(), roster), text_of(roster), notes if isinstance(notes, list) else ())
