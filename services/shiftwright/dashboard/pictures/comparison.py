"""Two scenarios side by side, and what differs between them."""

from collections import defaultdict
from dataclasses import dataclass, replace

from shiftwright.dashboard.pictures.board import Board, Place, Schedule
from shiftwright.dashboard.words import NOTHING, axis_name, cost, figure, heading, percent, setting, signed
from shiftwright.problem.result import Json
from shiftwright.store.records import Job

DAYS_ON_VIEW = 14
PEOPLE_ON_VIEW = 50
_METRICS = {
    "headcount": "People",
    "hours": "Hours",
    "wages": "Wages",
    "penalty": "Penalties",
    "short": "Short of need",
    "over": "Above need",
}
_MONEY = ("Cost", "Wages", "Penalties")


@dataclass(frozen=True)
class Line:
    label: str
    left: str
    right: str
    difference: str  # empty where they are the same


@dataclass(frozen=True)
class Comparison:
    settings: list[Line]
    figures: list[Line]
    boards: list[Board | None]
    cut_short: bool


def compare(jobs: tuple[Job, Job], schedules: tuple[Schedule | None, Schedule | None]) -> Comparison:
    left, right = schedules
    if left and right:
        # Staffing lines have no identity: senior-3 of one answer is nobody in the other.
        same_people = left.dated and left.days == right.days
        left, right = (
            replace(left, was={}),
            replace(right, was=_differences(left, right) if same_people else {}),
        )
    return Comparison(
        _settings(*(job.params or {} for job in jobs)),
        _figures(*map(_figures_of, jobs)),
        [
            one.board(one.days[:DAYS_ON_VIEW], one.people[:PEOPLE_ON_VIEW]) if one else None
            for one in (left, right)
        ],
        any(one.days[DAYS_ON_VIEW:] or one.people[PEOPLE_ON_VIEW:] for one in (left, right) if one),
    )


def _settings(left: Json, right: Json) -> list[Line]:
    lines = []
    for axis in left | right:
        first, second = (setting(side[axis], axis) if axis in side else "as given" for side in (left, right))
        lines.append(Line(heading(axis_name(axis)), first, second, "differs" if first != second else ""))
    return lines


def _figures_of(job: Job) -> dict[str, float]:
    if job.objective is None or not job.metrics:
        return {}
    workers = {f"People: {kind}": count for kind, count in job.metrics.get("workers", {}).items()}
    metrics = {label: job.metrics.get(key, 0) for key, label in _METRICS.items()}
    return (
        {"Cost": job.objective, "People": metrics["People"]} | (workers if len(workers) > 1 else {}) | metrics
    )


def _figures(left: dict[str, float], right: dict[str, float]) -> list[Line]:
    lines = []
    for label in left | right:
        first, second = left.get(label, 0), right.get(label, 0)
        words, difference = cost if label in _MONEY else figure, ""
        if left and right and first != second:
            share = f" ({percent(abs(second - first) / first)})" if first else ""
            difference = signed(second - first, words) + share
        if first or second or label == "Cost":
            sides = words(first) if left else NOTHING, words(second) if right else NOTHING
            lines.append(Line(label, *sides, difference))
    return lines


def _differences(left: Schedule, right: Schedule) -> dict[Place, list[Json]]:
    """Where the second differs from the first on the days on view, and what the first has there."""
    first: dict[Place, list[Json]] = defaultdict(list)
    second: dict[Place, list[Json]] = defaultdict(list)
    for places, schedule in ((first, left), (second, right)):
        for assignment in schedule.found["assignments"]:
            if assignment["day"] < DAYS_ON_VIEW:
                places[assignment["employee"], assignment["day"]].append(assignment)
    return {at: first[at] for at in {*first, *second} if left.codes(first[at]) != right.codes(second[at])}
