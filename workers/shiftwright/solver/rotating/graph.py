"""Every step that one person can take from one day to the next."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from shiftwright.problem.pay import pay_hours
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Roster
from shiftwright.rules.rest import Rest
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.parts import like_people
from shiftwright.solver.rotating.memory import recall_for

MOST_STEPS = 100_000

Node = tuple[int, tuple[Hashable, ...]]  # a day, and each rule's memory on its morning

NO_OVERLAP = Rest(path="", hours=0)


class Step(NamedTuple):
    source: Node
    target: Node
    duty: Duty | None
    role: str | None
    cost: float


def steps_of(problem: Roster, budget: Budget) -> list[Step] | None:
    """None where the lines are not interchangeable, or the rules remember too much."""
    if len(like_people(problem)) != 1 or problem.requests or problem.published:
        return None
    person, calendar = problem.employees[0], problem.calendar
    rules = [NO_OVERLAP, *(rule for rule in problem.rules if rule.concerns(person.id) and rule.cost != 0)]
    recalls = [recall for rule in rules if (recall := recall_for(rule, calendar))]
    if person.max_shifts_per_day != 1 or len(recalls) < len(rules):
        return None
    wages = {
        duty: person.hourly_rate * pay_hours(problem, duty) for duties in problem.duties for duty in duties
    }
    steps: list[Step] = []
    nodes: list[Node] = [(0, (None,) * len(rules))]
    seen = set(nodes)
    for node in nodes:
        budget.check()
        day, memories = node
        for duty in [None, *problem.duties[day]]:
            after: list[tuple[Any, float]] = [
                go(old, day, duty) for go, old in zip(recalls, memories, strict=True)
            ]
            broken = [(rule, units) for rule, (_, units) in zip(rules, after, strict=True) if units > 1e-6]
            if any(rule.cost is None for rule, _ in broken):
                continue
            target = (day + 1) % calendar.days, tuple(memory for memory, _ in after)
            cost = sum((rule.cost or 0) * units for rule, units in broken) + (wages[duty] if duty else 0)
            steps += [Step(node, target, duty, role, cost) for role in (person.roles if duty else [None])]
            if target not in seen:
                seen.add(target)
                nodes.append(target)
        if len(steps) > MOST_STEPS:
            return None
    return _on_cycles(steps)


def _on_cycles(steps: list[Step]) -> list[Step]:
    """Without dead ends, and without the first days, whose memory was blank."""
    while True:
        alive = {step.source for step in steps} & {step.target for step in steps}
        kept = [step for step in steps if step.source in alive and step.target in alive]
        if len(kept) == len(steps):
            return kept
        steps = kept
