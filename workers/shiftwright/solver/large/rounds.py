"""People taking their best lines one after another, and the score of them all."""

from typing import NamedTuple

from shiftwright.solver.large.arrays import HARD, NEVER, Cover, Effort, Graph, Lines, Scratch
from shiftwright.solver.large.best_line import best_line
from shiftwright.solver.large.jit import inlined, inner, kernel
from shiftwright.solver.large.lines import is_valid, own_cost
from shiftwright.solver.large.tables import Array


class Pull(NamedTuple):
    """How a row's price answers to what the others do."""

    strength: float = 0.0  # per person of surplus; with none, lines are taken at the prices as they stand
    loyalty: float = 1.0  # how far a person's own share is left out of the surplus, which holds them to it
    blend: float = 1.0  # how much of a person's share the new line replaces
    noise: float = 0.0
    scale: float = 1.0  # of all costs by option; below 1, keeping to the counters counts for more


@kernel
def take_turns(
    graph: Graph,
    cover: Cover,
    lines: Lines,
    scratch: Scratch,
    people: Array,
    effort: Effort,
    pull: Pull,
    bounds: Array,
) -> None:
    """Each of `people` takes their best line, and leaves a bound on its cost in `bounds`."""
    for person in people:
        _price_rows(graph, cover, scratch.marginal, person, pull)
        _price_options(graph, cover, scratch, person, pull, effort.seed)
        bounds[person] = best_line(graph, lines, scratch, person, effort)
        if pull.blend:
            _blend(graph, cover, lines, scratch.marginal, person, pull.blend)


@inner
def _price_rows(graph: Graph, cover: Cover, marginal: Array, person: int, pull: Pull) -> None:
    about = graph.people[person]
    first, end = cover.first_row[about.reach], cover.first_row[about.reach + 1]
    rows, signs, shares = cover.row[first:end], cover.sign[first:end], cover.shares[about.first_share :]
    for i in range(len(rows)):
        row, sign = cover.rows[rows[i]], signs[i]
        surplus = row.surplus - pull.loyalty * sign * (shares[i] - 0.5)
        price = row.price + pull.strength * row.stiffness * surplus
        marginal[i] = sign * min(max(price, -row.under), row.over)
        if row.pairs and pull.strength:
            marginal[i] += row.pairs * max(row.surplus - shares[i], 0.0)


@inner
def _price_options(graph: Graph, cover: Cover, scratch: Scratch, person: int, pull: Pull, seed: int) -> None:
    about = graph.people[person]
    own, costs = cover.costs[about.first_cost :], scratch.costs[: graph.day_start[person, graph.days]]
    first_entry = cover.first_entry[cover.first_option[about.reach] :]
    noise = scratch.noise[(seed + person * 7919) % (len(scratch.noise) - len(costs)) :]
    for option in range(len(costs)):
        cost = own[option] + pull.noise * noise[option]
        for entry in range(first_entry[option], first_entry[option + 1]):
            cost += scratch.marginal[cover.entries[entry]]
        costs[option] = cost * pull.scale if cost < NEVER else NEVER


@inlined
def _entries(graph: Graph, cover: Cover, lines: Lines, person: int, day: int) -> tuple[int, int]:
    """Where the entries of this day's work start and end."""
    if lines.out[person] or not lines.drawn[person]:
        return 0, 0
    first = cover.first_option[graph.people[person].reach]
    option = first + graph.day_start[person, day] + lines.choice[person, day]
    return cover.first_entry[option], cover.first_entry[option + 1]


@inner
def _blend(graph: Graph, cover: Cover, lines: Lines, target: Array, person: int, blend: float) -> None:
    about = graph.people[person]
    first, end = cover.first_row[about.reach], cover.first_row[about.reach + 1]
    rows, signs, shares = cover.row[first:end], cover.sign[first:end], cover.shares[about.first_share :]
    target[: len(rows)] = 0.0
    for day in range(graph.days):
        start, stop = _entries(graph, cover, lines, person, day)
        for entry in range(start, stop):
            target[cover.entries[entry]] = 1.0
    for i in range(len(rows)):
        gap = target[i] - shares[i]
        step = gap if abs(gap) < 1e-3 else blend * gap
        shares[i] += step
        cover.rows[rows[i]].surplus += signs[i] * step


@kernel
def commit(graph: Graph, cover: Cover, lines: Lines, scratch: Scratch) -> None:
    """Makes everybody's shares those of their line."""
    cover.shares[:] = 0.0
    for row in cover.rows:
        row.surplus = -row.need
    for person in range(len(graph.people)):
        _blend(graph, cover, lines, scratch.marginal, person, 1.0)


@kernel
def column(graph: Graph, cover: Cover, lines: Lines, person: int, met: Array) -> tuple[float, int]:
    """What the person's line costs, NEVER if it is invalid, and how many rows it meets.

    Leaves those rows in `met[0]` and their signs in `met[1]`.
    """
    about, count = graph.people[person], 0
    first = cover.first_row[about.reach]
    for day in range(graph.days):
        start, stop = _entries(graph, cover, lines, person, day)
        for place in cover.entries[start:stop]:
            met[0, count], met[1, count] = cover.row[first + place], cover.sign[first + place]
            count += 1
    if lines.out[person]:
        return about.left_out, count
    cost = own_cost(graph, lines, cover.costs[about.first_cost :], person, False)
    return cost if is_valid(graph, lines, person) else NEVER, count


@kernel
def score(graph: Graph, cover: Cover, lines: Lines, met: Array, own: Array) -> float:
    """The cost of everybody's lines, fairness aside, or NEVER. Leaves each person's part in `own`."""
    for row in cover.rows:
        row.staffed = 0.0
    cost = 0.0
    for person in range(len(graph.people)):
        own[person], count = column(graph, cover, lines, person, met)
        cost += own[person]
        for i in range(count):
            cover.rows[met[0, i]].staffed += met[1, i]
    for row in cover.rows:
        surplus = row.staffed - row.need
        rate = row.over if surplus > 0 else row.under
        cost += (NEVER if rate >= HARD else rate) * abs(surplus)
        if surplus > 1:
            cost += row.pairs * surplus * (surplus - 1) / 2
    return min(cost, NEVER)
