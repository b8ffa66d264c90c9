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
from shiftwright.problem.words import (
    clock,
    counted,
    day_words,
    listed,
    number,
    on,
    period_words,
    post_words,
    titled,
)
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.counting import Headcount, tightest
from shiftwright.solver.explain.members import FROZEN
from shiftwright.solver.roster.parts import serves
from shiftwright.solver.roster.relaxations import with_soft_demand
from shiftwright.solver.roster.search import find_briefly


def conflict_words(conflict: Roster, budget: Budget) -> list[Json]:
    messages = {row.path: _demand_words(conflict, row) for row in conflict.demand}
    busiest = tightest(conflict, Budget.of(math.inf))
    if busiest and busiest.load > 1:
        messages[busiest.cell.need.row.path] = _too_few_words(conflict.calendar, busiest)
    elif conflict.demand and (shortfall := _shortfall(conflict, budget)):
        messages[shortfall.path] += f". {shortfall.message}"
    messages |= {rule.path: _rule_words(conflict, rule) for rule in conflict.rules}
    messages |= {request.path: _request_words(conflict, request) for request in conflict.requests}
    if conflict.published:
        day = day_words(conflict.calendar, conflict.published.frozen_days)
        messages[FROZEN] = f"Nothing in the published roster may move before {day}"
    return [{"path": path, "message": message} for path, message in messages.items()]


def _shortfall(conflict: Roster, budget: Budget) -> Miss | None:
    """How much of the conflict's demand must go unmet at the least, and one way in which it does."""
    found = find_briefly(with_soft_demand(conflict, 1), budget)
    if found.assignments is None:
        return None
    example = score(conflict, found.assignments).violations[0]
    timed = any(row.timed for row in conflict.demand)
    least = (
        math.floor(max(found.bound, 0) * 100 + 1e-4) / 100 if timed else math.ceil(max(found.bound, 0) - 1e-6)
    )
    unfilled = (
        f"At least {counted(least, 'hours' if timed else 'places')} must stay unfilled. " if least > 0 else ""
    )
    return replace(example, message=f"{unfilled}In the nearest roster, {example.message}")


def _demand_words(conflict: Roster, row: Demand) -> str:
    calendar = conflict.calendar
    needs = [need for need in conflict.needs if need.row is row and (need.people or row.exact)]
    figures = sorted({need.people for need in needs}) or [0]
    people = counted(figures[0], "people") if len(figures) == 1 else f"{figures[0]} to {figures[-1]} people"
    kind = "at most " if row.under_cost is not None else "exactly " * row.exact
    hours = f" between {clock(row.clocks[0])} and {clock(row.clocks[-1])}" if row.timed else ""
    days = _days_words(calendar, sorted({need.day for need in needs}))
    staff = listed(person.label for person in conflict.employees if serves(person, row)) or "nobody"
    return f"Demand is {kind}{people}{post_words(calendar, row)}{hours} {days}; it falls to {staff}"


def _too_few_words(calendar: Calendar, count: Headcount) -> str:
    need = count.cell.need
    wanted = f"{counted(need.people, 'people')}{post_words(calendar, need.row, count.cell.span)}"
    if not len(count.cell.numbers):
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
