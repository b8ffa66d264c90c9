"""The compact model but for its rules: givens, money, demand, requests and the published roster."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache, partial

from shiftwright.problem.pay import pay_hours
from shiftwright.problem.shifts import Duty, overlap
from shiftwright.problem.types import Assignment, Published, Request
from shiftwright.solver.compact import joint_rules, timing_rules, total_rules  # noqa: F401  (they register)
from shiftwright.solver.compact.grid import Grid, OpenLine, Option, taken
from shiftwright.solver.compact.program import Linear, Program, is_open, total
from shiftwright.solver.compact.rules import constrain
from shiftwright.solver.compact.timing_rules import keep_apart
from shiftwright.solver.roster.cells import Cell, cells_of


def build(grid: Grid, prices: Mapping[Assignment, float]) -> None:
    problem = grid.problem
    hours = cache(partial(pay_hours, problem))
    for line in grid.lines:
        person = line.person
        _one_place_at_a_time(line)
        grid.pay(person.idle_cost + (person.hire_cost - person.idle_cost) * line.used)
        for request in problem.requests_of[person.id]:
            _request(line, request)
        if problem.published:
            _stay_as_published(line, problem.published)
    for assignment, flag in grid.options():
        rate = problem.people[assignment.employee].hourly_rate
        if cost := (rate and rate * hours(assignment.duty)) + prices.get(assignment, 0):
            grid.pay(cost * flag)
    _demand(grid)
    for rule in problem.rules:
        if rule.cost != 0:
            constrain(rule, grid, [line for line in grid.lines if rule.concerns(line.person.id)])


def _one_place_at_a_time(line: OpenLine) -> None:
    for day in line.horizon:
        options = line.on(day)
        if len(options) > line.person.max_shifts_per_day:
            line.grid.at_most(taken(options), line.person.max_shifts_per_day)
        if line.most_on(day) > 1:
            for duty in dict.fromkeys(one.duty for one in options if not one.duty.shift.timed):
                line.grid.at_most(taken(one for one in options if one.duty == duty), 1)
    keep_apart(line, 0)


def _request(line: OpenLine, request: Request) -> None:
    grid = line.grid
    if request.span:
        options = (option for day in line.horizon for option in line.on(day, request.shifts))
        clashes = [
            (minutes, one.taken) for one in options if (minutes := overlap(one.duty.span, request.span))
        ]
        refused = [minutes / 60 * flag for minutes, flag in clashes]
    else:
        worked = [line.works(day, request.shifts) for day in request.days]
        refused = [1 - flag for flag in worked] if request.work else worked
    for amount in refused:
        if request.cost is None:
            grid.at_most(amount, 0)
        else:
            grid.pay(request.cost * amount)


def _stay_as_published(line: OpenLine, published: Published) -> None:
    for day in line.horizon:
        changed = _changed(line, day, line.grid.problem.published_on.get((line.person.id, day), []))
        line.grid.pay(published.change_cost * changed)
        if day < published.frozen_days:
            line.grid.at_most(changed, 0, published.frozen_cost)


def _changed(line: OpenLine, day: int, before: list[Assignment]) -> Linear:
    def keeps(option: Option, old: Assignment) -> bool:
        moved = old.duty.shift.flexible and option.duty.span != old.duty.span
        return option.duty.shift is old.duty.shift and not moved and old.role in (None, option.role)

    options = line.on(day)
    if not before:
        return line.works(day)
    kept = [taken(option for option in options if keeps(option, old)) for old in before]
    if len(before) == 1 and line.most_on(day) <= 1:
        return 1 - kept[0]
    surplus = taken(options) - len(before)
    if not is_open(surplus):
        return int(surplus != 0 or not all(kept))
    changed = line.grid.binary()
    for flag in kept:
        line.grid.at_most(1 - flag - changed, 0)
    line.grid.at_most(surplus - line.most_on(day) * changed, 0)
    line.grid.at_most(-surplus - len(before) * changed, 0)
    return changed


def _demand(grid: Grid) -> None:
    takers: dict[Duty, list[tuple[OpenLine, Option]]] = defaultdict(list)
    for line in grid.lines:
        for day in line.horizon:
            for option in line.on(day):
                takers[option.duty].append((line, option))
    for cell in cells_of(grid.problem):
        if cell.need.people or cell.need.row.exact or cell.need.row.over_cost:
            meet(grid, cell, _staffed(cell, takers))


def meet(program: Program, cell: Cell, staffed: Linear) -> None:
    row, people = cell.need.row, cell.need.people
    if people:
        program.at_most(people - staffed, 0, None if row.under_cost is None else row.under_cost * cell.weight)
    program.at_most(staffed, people, None if row.exact else row.over_cost * cell.weight)


def _staffed(cell: Cell, takers: Mapping[Duty, list[tuple[OpenLine, Option]]]) -> Linear:
    row, theirs = cell.need.row, defaultdict(list)
    for duty in cell.duties:
        for line, option in takers[duty]:
            if row.role in (None, option.role) and line.person.id in row.who:
                theirs[line].append(option)
    # Nobody is present twice at one moment, but somebody with two shifts in a day is still one person.
    return total(taken(options) if cell.span else line.any_of(options) for line, options in theirs.items())
