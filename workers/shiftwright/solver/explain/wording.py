"""A conflict in the user's own terms, with people, dates and figures."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from shiftwright.checker.report import Miss
from shiftwright.checker.requests import time_off_words
from shiftwright.checker.roster import score
from shiftwright.problem.calendar import Calendar
from shiftwright.problem.demand import Demand
from shiftwright.problem.result import Json
from shiftwright.problem.types import Request, Roster, Rule
from shiftwright.problem.words import counted, day_words, listed, number, on, period_words, post_words, titled
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.counting import Headcount, tightest
from shiftwright.solver.explain.members import FROZEN
from shiftwright.solver.roster.parts import serves
from shiftwright.solver.roster.search import find


def conflict_words(conflict: Roster, budget: Budget) -> list[Json]:
    busiest = tightest(conflict)
    counted_out = busiest if busiest and busiest.load > 1 else None
    shortfall = None if counted_out or not conflict.demand else _shortfall(conflict, budget)
    messages = {row.path: _demand_words(conflict, row, counted_out, shortfall) for row in conflict.demand}
    messages |= {rule.path: _rule_words(conflict, rule) for rule in conflict.rules}
    messages |= {request.path: _request_words(conflict, request) for request in conflict.requests}
    if conflict.published:
        day = day_words(conflict.calendar, conflict.published.frozen_days)
        messages[FROZEN] = f"Nothing in the published roster may move before {day}"
    return [{"path": path, "message": message} for path, message in messages.items()]


def _shortfall(conflict: Roster, budget: Budget) -> tuple[float, Sequence[Miss]] | None:
    """How much of the conflict's demand must go unmet at the least, and one way in which it does."""
    rows = tuple(replace(row, under_cost=1) if row.under_cost is None else row for row in conflict.demand)
    found = find(replace(conflict, demand=rows), budget)
    return None if found.assignments is None else (found.bound, score(conflict, found.assignments).violations)


def _demand_words(
    conflict: Roster,
    row: Demand,
    counted_out: Headcount | None,
    shortfall: tuple[float, Sequence[Miss]] | None,
) -> str:
    calendar = conflict.calendar
    if counted_out and counted_out.cell.need.row is row:
        return _too_few_words(calendar, counted_out)
    needs = [need for need in conflict.needs if need.row is row]
    figures = sorted({need.people for need in needs if need.people or row.exact}) or [0]
    people = counted(figures[0], "people") if len(figures) == 1 else f"{figures[0]} to {figures[-1]} people"
    kind = "at most " if row.under_cost is not None else "exactly " * row.exact
    span = (
        (needs[0].span[0], needs[0].span[0] + row.clocks[-1] - row.clocks[0])
        if needs and needs[0].span
        else None
    )
    days = _days_words(calendar, sorted({need.day for need in needs if need.people or row.exact}))
    staff = [person.label for person in conflict.employees if serves(person, row)]
    words = (
        f"Demand is {kind}{people}{post_words(calendar, row, span)} {days}, from {listed(staff) or 'nobody'}"
    )
    missed = [miss for miss in shortfall[1] if miss.path == row.path] if shortfall else []
    if not shortfall or not missed:
        return words
    least = shortfall[0] if row.timed else math.ceil(shortfall[0] - 1e-6)
    unmet = (
        f"at least {counted(round(least, 2), 'hours' if row.timed else 'places')} must stay unfilled"
        if least > 0
        else "it cannot be met"
    )
    return f"{words}; {unmet}. At best, for example, {missed[0].message}"


def _too_few_words(calendar: Calendar, count: Headcount) -> str:
    need = count.cell.need
    wanted = f"{counted(need.people, 'people')}{post_words(calendar, need.row, count.cell.span)}"
    if not count.cell.duties:
        reason = "no shift covers that time" if count.cell.span else "there is no such shift that day"
    elif len(count.able) > 7:
        reason = f"only {number(len(count.able))} can work then"
    else:
        reason = (
            f"only {listed(person.label for person in count.able)} can work then"
            if count.able
            else "nobody can work then"
        )
    return f"{day_words(calendar, need.day)} needs {wanted}, but {reason}"


def _rule_words(conflict: Roster, rule: Rule) -> str:
    people = [person.label for person in conflict.employees if person.id in rule.who]
    return f"The rule for {listed(people)} is {titled(rule.name, rule.words())}"


def _request_words(conflict: Roster, request: Request) -> str:
    calendar, person = conflict.calendar, conflict.people[request.employee].label
    period = time_off_words(calendar, request) if request.span else _days_words(calendar, request.days)
    wish = "must work" if request.work else "is away" if request.shifts.is_all else "may not work"
    credit = f", credited with {request.credit_hours:g} h a day" if request.credit_hours else ""
    return titled(request.name, f"{person} {wish}{on(request.shifts)} {period}{credit}")


def _days_words(calendar: Calendar, days: Sequence[int]) -> str:
    runs = [[day for _, day in run] for _, run in groupby(enumerate(days), lambda pair: pair[1] - pair[0])]
    return listed((period_words(calendar, run[0], run[-1]) for run in runs), most=3)
