"""People taking their best lines one after another, and the score of them all."""

from typing import NamedTuple

from shiftwright.solver.large.arrays import HARD, NEVER, Cover, Graph, Lines, Scratch, Turn
from shiftwright.solver.large.best_line import best_line
from shiftwright.solver.large.jit import inlined, inner, kernel
from shiftwright.solver.large.lines import is_broken, own_cost
from shiftwright.solver.large.tables import Array


class Pull(NamedTuple):
    """How a row's price answers to what the others do."""

    strength: float = 0.0  # per person of surplus; with none, lines are taken at the prices as they stand
    loyalty: float = 1.0  # how far a person's own share is left out of the surplus, which holds them to it
    blend: float = 1.0  # how much of a person's share the new line replaces
    noise: float = 0.0
    scale: float = 1.0  # of all costs by option; below 1, keeping to the counters counts for more
    seed: int = 0


@kernel
def take_turns(
    graph: Graph,
    cover: Cover,
    lines: Lines,
    scratch: Scratch,
    people: Array,
    turn: Turn,
    pull: Pull,
    bounds: Array,
) -> None:
    """Each of `people` takes their best line, and leaves a bound on its cost in `bounds`."""
    for person in people:
        reach = graph.people[person].reach
        low, high = cover.row_range[reach, turn.first, 0], cover.row_range[reach, turn.last, 1]
        _price_rows(graph, cover, scratch.marginal, person, low, high, pull)
        _price_options(graph, cover, scratch, person, turn, pull)
        bounds[person] = best_line(graph, lines, scratch, person, turn)
        if pull.blend:
            _blend(graph, cover, lines, scratch.marginal, person, low, high, pull.blend)


@inner
def _price_rows(
    graph: Graph, cover: Cover, marginal: Array, person: int, low: int, high: int, pull: Pull
) -> None:
    about = graph.people[person]
    first = cover.first_row[about.reach]
    rows, signs = cover.row[first + low : first + high], cover.sign[first + low : first + high]
    shares, marginal = cover.shares[about.first_share + low :], marginal[low:]
    for i in range(len(rows)):
        row, sign = cover.rows[rows[i]], signs[i]
        surplus = row.surplus - pull.loyalty * sign * (shares[i] - 0.5)
        price = row.price + pull.strength * row.stiffness * surplus
        marginal[i] = sign * min(max(price, -row.under), row.over)
        if row.pairs and pull.strength:
            marginal[i] += row.pairs * max(row.surplus - shares[i], 0.0)


@inner
def _price_options(graph: Graph, cover: Cover, scratch: Scratch, person: int, turn: Turn, pull: Pull) -> None:
    about = graph.people[person]
    low, high = graph.day_start[person, turn.first], graph.day_start[person, turn.last]
    own, costs = cover.costs[about.first_cost + low :], scratch.costs[low:high]
    first_entry = cover.first_entry[cover.first_option[about.reach] + low :]
    spare = len(scratch.noise) - len(costs)
    noise = scratch.noise[(pull.seed + person * 7919) % spare :]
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
def _blend(
    graph: Graph, cover: Cover, lines: Lines, target: Array, person: int, low: int, high: int, blend: float
) -> None:
    about = graph.people[person]
    target[low:high] = 0.0
    for day in range(graph.stage.shape[1]):
        if cover.row_range[about.reach, day, 0] < high and cover.row_range[about.reach, day + 1, 1] > low:
            start, end = _entries(graph, cover, lines, person, day)
            for place in cover.entries[start:end]:
                target[place] = 1.0
    first = cover.first_row[about.reach]
    rows, signs = cover.row[first + low : first + high], cover.sign[first + low : first + high]
    shares, target = cover.shares[about.first_share + low :], target[low:]
    for i in range(len(rows)):
        gap = target[i] - shares[i]
        if gap:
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
        high = cover.row_range[graph.people[person].reach, graph.stage.shape[1], 1]
        _blend(graph, cover, lines, scratch.marginal, person, 0, high, 1.0)


@kernel
def score(graph: Graph, cover: Cover, lines: Lines, own: Array) -> tuple[float, float]:
    """The cost of everybody's lines, fairness aside, and by how many people hard rows are missed.

    Leaves each person's own cost in `own`: NEVER for one without a valid line.
    """
    cost, missed = 0.0, 0.0
    for row in cover.rows:
        row.staffed = 0.0
    for person in range(len(graph.people)):
        own[person] = _valid_cost(graph, cover, lines, person)
        cost += own[person]
        first = cover.first_row[graph.people[person].reach]
        for day in range(graph.stage.shape[1]):
            start, end = _entries(graph, cover, lines, person, day)
            for place in cover.entries[start:end]:
                cover.rows[cover.row[first + place]].staffed += cover.sign[first + place]
    for row in cover.rows:
        surplus = row.staffed - row.need
        rate = row.over if surplus > 0 else row.under
        if rate >= HARD:
            missed += abs(surplus)
        else:
            cost += rate * abs(surplus) + (row.pairs * surplus * (surplus - 1) / 2 if surplus > 0 else 0.0)
    return cost, missed


@inner
def _valid_cost(graph: Graph, cover: Cover, lines: Lines, person: int) -> float:
    about = graph.people[person]
    if lines.out[person]:
        return float(about.left_out)
    for counter in lines.counters[about.first_counter : about.first_counter + about.counters]:
        if is_broken(counter) and not counter.guide:
            return NEVER
    return (
        own_cost(graph, lines, cover.costs[about.first_cost :], person, False)
        if lines.drawn[person]
        else NEVER
    )


@kernel
def column(graph: Graph, cover: Cover, lines: Lines, person: int, found: Array) -> tuple[float, int]:
    """The cost of the person's line and how many rows it meets. Leaves those in `found`, each with its sign."""
    about, count = graph.people[person], 0
    first = cover.first_row[about.reach]
    for day in range(graph.stage.shape[1]):
        start, end = _entries(graph, cover, lines, person, day)
        for place in cover.entries[start:end]:
            found[0, count], found[1, count] = cover.row[first + place], cover.sign[first + place]
            count += 1
    if lines.out[person]:
        return about.left_out, count
    return own_cost(graph, lines, cover.costs[about.first_cost :], person, True), count
