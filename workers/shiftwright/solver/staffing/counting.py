"""Shortfalls that counting alone shows, in a planner's words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from shiftwright.problem.calendar import WEEK
from shiftwright.problem.demand import Demand, Need
from shiftwright.problem.types import Staffing, WorkerType
from shiftwright.problem.words import DAY_NAMES, counted, listed, post_words
from shiftwright.solver.staffing.week import Week


class Shortfall(NamedTuple):
    members: list[str]  # paths that cannot hold together, a demand row first
    message: str  # about that row


def count_out(problem: Staffing) -> Shortfall | None:
    for lead, case in _cases(problem):
        week = Week(case)
        for members, message in chain(_out_of_reach(week), _too_few(case)):
            return Shortfall(members, _sentence(lead + message))
    return None


def row_words(problem: Staffing, path: str) -> str:
    """What a demand row asks, in the outcome where it asks most."""
    asked = [
        (lead, needs)
        for lead, case in _cases(problem)
        if (needs := [n for n in case.needs if n.row.path == path])
    ]
    if not asked:
        return "This row asks for nobody"
    lead, needs = max(asked, key=lambda case: sum(need.people for need in case[1]))
    row, peak = needs[0].row, max(needs, key=lambda need: need.people)
    how = "exactly" if row.under_cost is None else "at most"
    wanted = f"{f'{how} ' * row.exact}{counted(peak.people, 'people')}{post_words(WEEK, row, peak.span)}"
    if all((need.people, len(row.clocks) > 2) == (peak.people, False) for need in needs):
        days = "every day" if len(needs) == 7 else listed(DAY_NAMES[need.day] for need in needs)
        return _sentence(f"{lead}{days} {'needs' if len(needs) in (1, 7) else 'each need'} {wanted}")
    if row.timed:
        return _sentence(f"{lead}{DAY_NAMES[peak.day]} needs {wanted}, the most that this row asks")
    figures = ", ".join(f"{DAY_NAMES[need.day][:3]} {need.people}" for need in needs)
    return _sentence(
        f"{lead}the week needs {f'{how} ' * row.exact}these people{post_words(WEEK, row)}: {figures}"
    )


def _cases(problem: Staffing) -> list[tuple[str, Staffing]]:
    return [(f"in {outcome.name}, ", outcome.problem) for outcome in problem.outcomes] or [("", problem)]


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]


def _asks(need: Need) -> str:
    return (
        f"{DAY_NAMES[need.day]} needs {counted(need.people, 'people')}{post_words(WEEK, need.row, need.span)}"
    )


def _able(problem: Staffing, row: Demand) -> list[WorkerType]:
    return [kind for kind in problem.worker_types if row.role is None or row.role in kind.roles]


def _out_of_reach(week: Week) -> Iterator[tuple[list[str], str]]:
    roles = {role for kind in week.problem.worker_types for role in kind.roles}
    reached = {cell for duty in week.duties for role in roles for cell in week.covered_by(duty, role)}
    for i, (need, _, span) in enumerate(week.cells):
        if i not in reached and need.people and need.row.under_cost is None:
            why = "no shift runs then" if _able(week.problem, need.row) else "no type in use has that role"
            yield [need.row.path], f"{_asks(need._replace(span=span))}, but {why}"


def _too_few(problem: Staffing) -> Iterator[tuple[list[str], str]]:
    by_row: dict[Demand, list[Need]] = defaultdict(list)
    for need in problem.needs:
        if need.row.under_cost is None:
            by_row[need.row].append(need)
    for row, needs in by_row.items():
        able = _able(problem, row)
        if any(kind.max is None for kind in able):
            continue
        members = [row.path, *(f"{kind.path}/max" for kind in able)]
        peak, heads = max(needs, key=lambda need: need.people), sum(kind.max or 0 for kind in able)
        if peak.people > heads:
            yield members, f"{_asks(peak)}, but only {heads} who can do it may be hired"
        elif not row.timed and (days := sum(need.people for need in needs)) > _working_days(able):
            asks = f"the week needs {days} working days{post_words(WEEK, row)}"
            yield members, f"{asks}, but {counted(heads, 'people')} can work only {_working_days(able)}"


def _working_days(kinds: Sequence[WorkerType]) -> int:
    return sum((kind.max or 0) * (7 - kind.days_off) for kind in kinds)
