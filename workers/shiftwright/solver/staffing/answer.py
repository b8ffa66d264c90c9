"""Lines as the result stores them, scored by the checker."""

from collections.abc import Sequence
from typing import NamedTuple

from shiftwright.checker.report import Report
from shiftwright.checker.staffing import likeliest, score, score_outcomes
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.types import Staffing
from shiftwright.problem.words import clock
from shiftwright.solver.faults import SolverFault
from shiftwright.solver.staffing.deal import Line
from shiftwright.solver.staffing.week import WORKDAY, Post


class Answer(NamedTuple):
    report: Report
    fields: Json  # `weeks`, `coverage`, `penalties` and perhaps `outcomes`


def scored(problem: Staffing, dealt: Sequence[Sequence[Line]]) -> Answer:
    schedules = [_weeks(problem, lines) for lines in dealt]
    report = score_outcomes(problem, schedules) if problem.outcomes else score(problem, schedules[0])
    fields = report.findings() | {"weeks": schedules[likeliest(problem)]}
    if problem.outcomes:
        parts = zip(fields["outcomes"], schedules, strict=True)
        fields["outcomes"] = [part | {"weeks": weeks} for part, weeks in parts]
    return Answer(report, fields)


def checked(problem: Staffing, dealt: Sequence[Sequence[Line]], promised: float) -> Answer:
    """Filling up weeks may make a schedule better than the model `promised`, but never worse."""
    answer = scored(problem, dealt)
    report = answer.report
    if report.violations:
        raise SolverFault(f"the checker rejected the schedule: {report.violations[0].message}")
    if report.objective > promised + 1e-6 * (1 + promised):
        raise SolverFault(f"the model scored the schedule {promised}, the checker {report.objective}")
    return answer


def _weeks(problem: Staffing, lines: Sequence[Line]) -> list[Json]:
    spelled: dict[Post, Json] = {}
    by_type: dict[str, dict[tuple[int, ...], Json]] = {kind.id: {} for kind in problem.worker_types}
    order = [(problem.week_starts + i) % 7 for i in range(7)]
    for line in sorted(lines, key=lambda line: -len(line.posts)):
        posts = [line.posts[day] for day in order if day in line.posts]
        days = [spelled.get(post) or spelled.setdefault(post, _spell(post)) for post in posts]
        alike = {"type": line.kind.id, "count": 0, "days": days}
        by_type[line.kind.id].setdefault(tuple(map(id, days)), alike)["count"] += line.count
    return [week for weeks in by_type.values() for week in weeks.values()]


def _spell(post: Post) -> Json:
    duty = post.duty
    entry: Json = {"day": WEEKDAYS[duty.day], "role": post.role}  # what is null is not stored
    if duty.shift is WORKDAY:
        return entry
    entry["shift"] = duty.shift.id
    if not duty.shift.timed:
        return entry
    breaks = [{"start": clock(start), "end": clock(end)} for start, end in duty.break_spans()]
    return entry | {"start": clock(duty.start), "end": clock(duty.end), "breaks": breaks}
