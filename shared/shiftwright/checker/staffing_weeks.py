"""Whether each worker's week can be worked: days off, roles, shifts, breaks, overlap and rest."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from shiftwright.checker.report import Miss
from shiftwright.problem.calendar import DAY, WEEK
from shiftwright.problem.fields import read_clock
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.shifts import Duty, Shift, Span, spans_on
from shiftwright.problem.types import Assignment, Staffing, WorkerType
from shiftwright.problem.words import DAY_NAMES, counted, duty_words, number
from shiftwright.schemas.assignments import make_duty

_NO_SHIFT = Shift("", None, range(1))
_DAYS = {name: day for day, name in enumerate(WEEKDAYS)}
_WHOLE_DAYS = {name: Duty(day, _NO_SHIFT, day * DAY, day * DAY) for name, day in _DAYS.items()}

Finding = tuple[str, str, int | None]  # a path, what the worker does wrong, and the day


@dataclass
class Staff:
    """Like assignments are one post, whose `employee` is its key in `heads`."""

    workers: dict[str, int]
    posts: list[Assignment] = field(default_factory=list)
    heads: dict[str, int] = field(default_factory=dict)
    misses: list[Miss] = field(default_factory=list)


def read_staff(problem: Staffing, weeks: Sequence[Json]) -> Staff:
    kinds = {kind.id: kind for kind in problem.worker_types}
    staff = Staff(dict.fromkeys(kinds, 0))
    known: dict[object, tuple[Assignment, list[Finding]]] = {}
    for week in weeks:
        kind, count = kinds[week["type"]], week["count"]
        line: list[Assignment] = []
        findings: list[Finding] = []
        for entry in week["days"]:
            key = repr(entry) if problem.shifts else (entry["day"], entry["role"])
            if key not in known:
                duty, wrong = _read_duty(problem, entry)
                known[key] = Assignment(str(len(known)), duty, entry["role"]), wrong
                staff.posts.append(known[key][0])
                staff.heads[known[key][0].employee] = 0
            post, wrong = known[key]
            staff.heads[post.employee] += count
            line.append(post)
            findings += wrong
        findings += _judge_days(kind, line)
        if problem.shifts:
            findings += _judge_rest(problem, [post.duty for post in line if post.duty.shift.timed])
        for path, what, day in findings:
            worker = week.get("employee") or f"{kind.id}-{staff.workers[kind.id] + 1}"
            staff.misses.append(Miss(path, f"{worker} {what}", count, employee=worker, day=day))
        staff.workers[kind.id] += count
    return staff


def _read_duty(problem: Staffing, entry: Json) -> tuple[Duty, list[Finding]]:
    if not problem.shifts:
        return _WHOLE_DAYS[entry["day"]], []
    place, shift = next((i, shift) for i, shift in enumerate(problem.shifts) if shift.id == entry["shift"])
    day = _DAYS[entry["day"]]
    breaks = [_clocks(pause) for pause in entry.get("breaks") or ()]
    duty = make_duty(_clocks(entry) | {"day": day, "breaks": breaks}, WEEK, shift)
    if duty.span not in _spans(shift, day):
        what = f"works {duty_words(WEEK, duty)}, but the shift does not run at that time"
        return duty, [(f"/shifts/{place}", what, day)]
    if len(duty.breaks) != len(shift.breaks) or (shift.timed and breaks and not shift.breaks):
        what = f"does not take the breaks of {duty_words(WEEK, duty)} within their windows"
        return duty, [(f"/shifts/{place}/breaks", what, day)]
    return duty, []


@lru_cache(maxsize=256)
def _spans(shift: Shift, day: int) -> frozenset[Span]:
    return frozenset(spans_on(WEEK, shift, day))


def _clocks(entry: Json) -> Json:
    return {key: read_clock(entry[key]) for key in ("start", "end") if entry.get(key)}


def _judge_days(kind: WorkerType, line: list[Assignment]) -> Iterator[Finding]:
    worked = set()
    for _, duty, role in line:
        if role not in kind.roles:
            what = f"works as {role} on {DAY_NAMES[duty.day]}, which is not a role of {kind.id}"
            yield f"{kind.path}/roles", what, duty.day
        if duty.day in worked:
            yield kind.path, f"has more than one shift on {DAY_NAMES[duty.day]}", duty.day
        worked.add(duty.day)
    if 7 - len(worked) < kind.days_off:
        yield kind.path, f"has {counted(7 - len(worked), 'days')} off and is due {kind.days_off}", None
    elif kind.consecutive_days_off and worked:
        longest = max(later - day - 1 for day, later in pairwise([*sorted(worked), min(worked) + 7]))
        if longest < kind.days_off:
            yield kind.path, f"does not have {kind.days_off} days off in a row", None


def _judge_rest(problem: Staffing, duties: list[Duty]) -> Iterator[Finding]:
    duties = sorted(duties, key=lambda duty: duty.span)
    for duty, later in pairwise(duties + [first.lapped(WEEK, 1) for first in duties[:1]]):
        gap = later.start - duty.end
        if gap < problem.rest_hours * 60 - 1e-6:
            pair = f"{duty_words(WEEK, duty)} and {duty_words(WEEK, later)}"
            if gap < 0:
                yield "/shifts", f"works {pair}, which overlap", later.day % 7
            else:
                due = f"and is due {number(problem.rest_hours)}"
                yield "/rest_hours", f"has {number(gap / 60)} h between {pair}, {due}", later.day % 7
