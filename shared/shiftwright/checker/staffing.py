"""Scores a staffing schedule, given as `weeks: [{type, count, days}]` or as named assignments."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from shiftwright.checker.coverage import Cover, covers, demand_misses
from shiftwright.checker.report import Miss, Report, tidy
from shiftwright.checker.staffing_weeks import Staff, read_staff
from shiftwright.problem.calendar import WEEK
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.problem.types import Staffing
from shiftwright.problem.words import counted
from shiftwright.schemas.weeks import load_weeks

Weeks = Sequence[Json]


def check(problem: Staffing, assignments: Any, outcomes: Any = None) -> Report:
    """`outcomes` is that field of a result. Without it, the one schedule is judged in every outcome.

    A worker with no shift is in no assignment, so a type's `min` is taken to be hired and paid in any case.
    """
    if not problem.outcomes:
        return score(problem, _with_idle(problem, load_weeks(problem, assignments)))
    if outcomes is not None and not (
        isinstance(outcomes, list)
        and len(outcomes) == len(problem.outcomes)
        and all(isinstance(outcome, dict) for outcome in outcomes)
    ):
        wanted = f"must list the assignments of each of the problem's {len(problem.outcomes)} outcomes"
        raise BadInput([Fault("/outcomes", wanted)])
    schedules = []
    for i, outcome in enumerate(problem.outcomes):
        try:
            weeks = load_weeks(outcome.problem, outcomes[i].get("assignments") if outcomes else assignments)
        except BadInput as error:
            raise error.under(f"/outcomes/{i}" if outcomes else "") from None
        schedules.append(_with_idle(problem, weeks))
    return score_outcomes(problem, schedules)


def score(problem: Staffing, weeks: Weeks) -> Report:
    """One week, whatever the problem's outcomes."""
    staff = read_staff(problem, weeks)
    return _report(problem, staff, staff.workers)


def score_outcomes(problem: Staffing, schedules: Sequence[Weeks]) -> Report:
    """Figures are expected values. The coverage at the top is that of the likeliest outcome."""
    staffs = [read_staff(o.problem, weeks) for o, weeks in zip(problem.outcomes, schedules, strict=True)]
    workers = {kind.id: max(staff.workers[kind.id] for staff in staffs) for kind in problem.worker_types}
    misses = list(_hiring_misses(problem, workers))
    expected = dict.fromkeys(("hours", "penalty", "short", "over"), 0.0)
    parts: list[Json] = []
    for outcome, staff in zip(problem.outcomes, staffs, strict=True):
        report, chance = _report(outcome.problem, staff, workers, hiring=False), outcome.probability
        for key in expected:
            expected[key] += chance * report.metrics[key]
        misses += [
            replace(miss, message=f"In {outcome.name}: {miss.message}", cost=miss.cost and miss.cost * chance)
            for miss in report.misses
        ]
        head = {"name": outcome.name, "probability": chance, "objective": report.objective}
        parts.append(head | {"metrics": report.metrics} | report.findings())
    shown = parts[likeliest(problem)]
    metrics = shown["metrics"] | {key: tidy(figure) for key, figure in expected.items()}
    details = {"coverage": shown["coverage"], "outcomes": parts}
    return Report(WEEK, tidy(metrics["wages"] + expected["penalty"]), metrics, misses, details)


def likeliest(problem: Staffing) -> int:
    """The position of the outcome whose schedule a result shows first."""
    return max(range(len(problem.outcomes)), key=lambda i: problem.outcomes[i].probability, default=0)


def _report(problem: Staffing, staff: Staff, workers: dict[str, int], *, hiring: bool = True) -> Report:
    cover = list(covers(WEEK, problem.needs, staff.posts, staff.heads))
    misses = [*staff.misses, *demand_misses(WEEK, cover)]
    if hiring:
        misses += _hiring_misses(problem, workers)
    wages = sum(kind.cost * workers[kind.id] for kind in problem.worker_types)
    penalty = sum(miss.cost or 0 for miss in misses)
    metrics = {
        "headcount": sum(workers.values()),
        "workers": workers,
        "hours": tidy(sum(post.duty.minutes * staff.heads[post.employee] for post in staff.posts) / 60),
        "wages": tidy(wages),
        "penalty": tidy(penalty),
        "short": tidy(sum(part.short for part in cover if part.staffed < part.need.people)),
        "over": tidy(sum(part.over for part in cover if part.staffed > part.need.people)),
    }
    coverage = [_coverage(problem, part) for part in cover]
    return Report(WEEK, tidy(wages + penalty), metrics, misses, {"coverage": coverage})


def _coverage(problem: Staffing, part: Cover) -> Json:
    entry, need = part.to_json(WEEK), part.need
    if need.row.queue and need.span:
        calls, minutes = need.figure * problem.demand_scale, need.span[1] - need.span[0]
        entry["service_level"] = round(need.row.queue.level_reached(calls, minutes, part.staffed), 6)
    return entry


def _hiring_misses(problem: Staffing, workers: dict[str, int]) -> list[Miss]:
    misses = []
    for kind in problem.worker_types:
        hired = workers[kind.id]
        if hired < kind.min:
            message = f"{kind.id} has {counted(hired, 'workers')}; at least {kind.min} must be hired"
            misses.append(Miss(f"{kind.path}/min", message, kind.min - hired))
        if kind.max is not None and hired > kind.max:
            message = f"{kind.id} has {counted(hired, 'workers')}; at most {kind.max} may be hired"
            misses.append(Miss(f"{kind.path}/max", message, hired - kind.max))
    return misses


def _with_idle(problem: Staffing, weeks: list[Json]) -> list[Json]:
    def idle() -> Iterator[Json]:
        for kind in problem.worker_types:
            if (missing := kind.min - sum(week["type"] == kind.id for week in weeks)) > 0:
                yield {"type": kind.id, "count": missing, "days": []}

    return [*weeks, *idle()]
