"""How often each step is taken, with cuts until they form one walk; the walk reads off the lines."""

import math
from collections import defaultdict
from collections.abc import Sequence

from shiftwright.problem.types import Assignment, Roster
from shiftwright.solver import scip
from shiftwright.solver.budget import Budget, OutOfTime
from shiftwright.solver.compact.build import meet
from shiftwright.solver.compact.program import Impossible, Linear, Program, total
from shiftwright.solver.roster.cells import cells_of
from shiftwright.solver.roster.found import IMPOSSIBLE, Found
from shiftwright.solver.rotating.graph import Node, Step


def circulate(problem: Roster, steps: Sequence[Step], budget: Budget) -> Found:
    islands: list[set[Node]] = []
    bound = -math.inf
    while not budget.spent:
        with scip.new_model(problem.options.seed) as model:
            program = Program(model, budget)
            try:
                flows = _build(program, problem, steps, islands)
            except OutOfTime:
                break
            except Impossible:
                return IMPOSSIBLE
            program.set_objective()
            model.setParam("limits/gap", problem.options.gap)
            scip.optimize(model, budget)
            bound = max(bound, program.bound())
            if not model.getNSols():
                break
            walks = _closed_walks(
                [
                    step
                    for step, flow in zip(steps, flows, strict=True)
                    for _ in range(round(model.getVal(flow)))
                ]
            )
            if len(walks) == 1:
                return Found(_lines(problem, walks[0]), program.objective(), bound)
            islands += [{step.source for step in walk} for walk in walks]
    return Found(bound=bound)


def _build(
    program: Program, problem: Roster, steps: Sequence[Step], islands: list[set[Node]]
) -> list[Linear]:
    people, someone = len(problem.employees), problem.employees[0]
    flows = [program.amount(whole=True) for _ in steps]
    balance, working = defaultdict(list), defaultdict(list)
    for step, flow in zip(steps, flows, strict=True):
        balance[step.source].append(-flow)
        balance[step.target].append(flow)
        working[step.duty].append((step.role, flow))
        program.pay(step.cost * flow)
    program.pay(people * someone.hire_cost)
    for terms in balance.values():
        program.exactly(total(terms), 0)
    first_day = [(step, flow) for step, flow in zip(steps, flows, strict=True) if step.source[0] == 0]
    program.exactly(total(flow for _, flow in first_day), people)
    for cell in cells_of(problem):
        row = cell.need.row
        there = (flow for duty in cell.duties for role, flow in working[duty] if row.role in (None, role))
        meet(program, cell, total(there) if someone.id in row.who else 0)
    for island in islands:
        # Somebody leaves the island, unless everybody or nobody is on it.
        on_it = total(flow for step, flow in first_day if step.source in island)
        leaving = (
            f
            for step, f in zip(steps, flows, strict=True)
            if step.source in island and step.target not in island
        )
        everybody = program.binary()
        program.at_most(people * everybody - on_it, 0)
        program.at_most(on_it - people * (everybody + total(leaving)), 0)
    return flows


def _closed_walks(taken: list[Step]) -> list[list[Step]]:
    """One Euler tour of each connected part, from the horizon's first day."""
    onward: dict[Node, list[Step]] = defaultdict(list)
    for step in taken:
        onward[step.source].append(step)
    walks = []
    for start in [node for node in onward if node[0] == 0]:
        trail: list[Step] = []
        walk: list[Step] = []
        while (ways := onward[trail[-1].target if trail else start]) or trail:
            if ways:
                trail.append(ways.pop())
            else:
                walk.append(trail.pop())
        if walk:
            walks.append(walk[::-1])
    return walks


def _lines(problem: Roster, walk: list[Step]) -> tuple[Assignment, ...]:
    return tuple(
        Assignment(problem.employees[index // problem.calendar.days].id, step.duty, step.role)
        for index, step in enumerate(walk)
        if step.duty
    )
