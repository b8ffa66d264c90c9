"""A job: its answer, who can cover a shift of it, and its print layout."""

from dataclasses import dataclass

from flask import Blueprint, url_for
from werkzeug import Response

from shiftwright.api.context import service
from shiftwright.checker import check
from shiftwright.dashboard.pages.viewing import cover_page, view_of
from shiftwright.dashboard.pictures.board import Schedule
from shiftwright.dashboard.pictures.costs import cost_parts, progress_chart
from shiftwright.dashboard.web import Pager, download_problem, go_on, index_argument, page
from shiftwright.dashboard.words import cost, percent
from shiftwright.formats.view import headline
from shiftwright.problem.result import Json
from shiftwright.problem.types import Options
from shiftwright.schemas import load_problem
from shiftwright.store import jobs, reads
from shiftwright.store.database import Conflict, now
from shiftwright.store.records import Job
from shiftwright.store.workers import live_workers
from shiftwright.sweeps.axes import apply_settings

blueprint = Blueprint("jobs", __name__, url_prefix="/jobs/<job_id>")

FINDINGS_ON_VIEW = 15
CELLS_TO_PRINT = 6000


@dataclass(frozen=True)
class Answer:
    """A job with its problem and, once there is one, its result."""

    job: Job
    document: Json
    result: Json

    @classmethod
    def of(cls, job_id: str) -> "Answer":
        with service().database.read() as connection:
            job = reads.get_job(connection, job_id)
            return cls(job, reads.get_problem(connection, job_id), reads.get_result(connection, job_id) or {})

    @property
    def headline(self) -> str:
        return headline(self.result) if self.result else ""

    @property
    def solved(self) -> bool:
        return self.result.get("status") in ("optimal", "feasible")

    @property
    def variants(self) -> list[str]:
        """The schedules to choose from: one for each outcome, or the best and its alternatives."""
        if outcomes := self.result.get("outcomes"):
            return [f"{one['name']} ({percent(one['probability'])})" for one in outcomes]
        others = enumerate(self.result.get("alternatives") or (), 1)
        return ["Best", *(f"Alternative {rank} (cost {cost(one['objective'])})" for rank, one in others)]

    def schedule(self) -> Schedule | None:
        variant = self.variant
        document, found = self.document, self.result if self.solved else self.result.get("closest")
        if outcomes := self.result.get("outcomes"):
            found = outcomes[variant]
            document = apply_settings(document, document["outcomes"][variant].get("set", {}))
        elif variant:
            assignments = self.result["alternatives"][variant - 1]["assignments"]
            found = check(load_problem(document), assignments).to_json() | {"assignments": assignments}
        return Schedule.with_changes(document, found) if found else None

    @property
    def variant(self) -> int:
        """The one asked for, or else the best, or the likeliest outcome's."""
        chances = [outcome["probability"] for outcome in self.result.get("outcomes", ())] or [1]
        return index_argument("variant", len(self.variants), chances.index(max(chances)))

    def solved_result(self) -> Json:
        if not self.solved:
            raise Conflict("the job has no schedule to work from")
        return self.result

    def chosen_schedule(self) -> Schedule:
        if schedule := self.schedule():
            return schedule
        raise Conflict("the job has no schedule")


@blueprint.get("")
def show(job_id: str) -> Response:
    answer = Answer.of(job_id)
    schedule = answer.schedule()
    found = schedule.found if schedule else {}
    dearest = sorted(found.get("penalties", ()), key=lambda penalty: -penalty["cost"])
    findings = [*found.get("violations", ()), *dearest]
    with service().database.read() as connection:
        return page(
            "job.html",
            answer=answer,
            view=schedule and view_of(schedule),
            costs=cost_parts(schedule.document, found) if schedule else [],
            findings=findings,
            findings_pager=Pager.of("findings", FINDINGS_ON_VIEW, len(findings)),
            progress=progress_chart(reads.get_progress(connection, job_id)),
            limit=answer.document.get("options", {}).get("time_limit_s", Options.time_limit_s),
            now=now(connection),
            workers=live_workers(connection, service().settings.lease_seconds),
        )


@blueprint.get("/cover")
def cover(job_id: str) -> Response:
    answer = Answer.of(job_id)
    return cover_page(answer.chosen_schedule(), url_for(".show", job_id=job_id))


@blueprint.get("/print")
def print_layout(job_id: str) -> Response:
    answer = Answer.of(job_id)
    schedule = answer.chosen_schedule()
    size = schedule.days_on_view
    sheets = max(CELLS_TO_PRINT // (size * len(schedule.people) or 1), 1)
    pager = Pager.of("day", size * sheets, len(schedule.days))
    starts = range(pager.first, pager.stop, size)
    boards = [schedule.board(schedule.days[first : first + size], schedule.people) for first in starts]
    return page("print.html", answer=answer, boards=boards, pager=pager)


@blueprint.get("/problem.<any(json, xlsx):ending>")
def problem(job_id: str, ending: str) -> Response:
    with service().database.read() as connection:
        document = reads.get_problem(connection, job_id)
    return download_problem(document, f"problem-{job_id}", ending)


@blueprint.post("/<any(cancel, retry):change>")
def change(job_id: str, change: str) -> Response:
    with service().database.write() as tx:
        (jobs.cancel_job if change == "cancel" else jobs.retry_job)(tx, job_id)
    service().broker.nudge()
    return go_on(url_for(".show", job_id=job_id))


@blueprint.post("/delete")
def delete(job_id: str) -> Response:
    with service().database.write() as tx:
        jobs.delete_job(tx, job_id)
    return go_on(url_for("dashboard.overview.show"))
