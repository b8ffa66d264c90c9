"""The best line for one person, at given costs per option. Every method of this package rests on it."""

from shiftwright.solver.large.arrays import NEVER, Effort, Graph, Lines, Scratch
from shiftwright.solver.large.beam import beam
from shiftwright.solver.large.jit import inner
from shiftwright.solver.large.lines import own_cost, swap_path, watch_breaches
from shiftwright.solver.large.multipliers import (
    adjust,
    follow_cheapest,
    look_back,
    open_counters,
    price_moves,
)
from shiftwright.solver.large.tables import Array

CLEARLY = 1e-7  # a line must be this much cheaper to replace another


@inner
def best_line(graph: Graph, lines: Lines, scratch: Scratch, person: int, effort: Effort) -> float:
    """Improves the person's line at `scratch.costs`, and gives a lower bound on the cost of any of theirs."""
    about = graph.people[person]
    if about.hired >= NEVER:  # their past alone breaks a hard rule
        lines.out[person] = about.left_out < NEVER
        return float(about.left_out)
    if lines.drawn[person]:
        _choose(graph, scratch, person, lines.move[person], lines.choice[person])
    if about.ends == 1:
        bound = _between(graph, lines, scratch, person, effort, graph.ends[about.first_end])
    else:
        bound = _around(graph, lines, scratch, person, effort)
    if about.left_out < NEVER:
        lines.out[person] = about.left_out <= own_cost(graph, lines, scratch.costs, person, True)
    return float(min(bound + about.hired, about.left_out))


@inner
def _around(graph: Graph, lines: Lines, scratch: Scratch, person: int, effort: Effort) -> float:
    """A cyclic line must end in the state that it starts in, and any state may be that one."""
    about = graph.people[person]
    ends = graph.ends[about.first_end : about.first_end + about.ends]
    watched = open_counters(graph, lines, scratch, person)
    offset = price_moves(graph, lines, scratch, person, watched)
    look_back(graph, scratch, person, -1)
    cheapest, bound = 0, NEVER
    for i in range(len(ends)):
        if scratch.to_go[0, ends[i, 0]] + offset < bound:
            cheapest, bound = i, scratch.to_go[0, ends[i, 0]] + offset
    if bound >= NEVER / 2:
        return NEVER
    # Likely states: the present line's, and that in which the cheapest open path ends. Others take turns.
    follow_cheapest(graph, lines, scratch, person, ends[cheapest, 0], watched)
    guess, present = graph.arcs[scratch.path[0, graph.days - 1]].to, lines.node[person, graph.days]
    spare, least, tried = effort.ends - 2, NEVER, 0
    for step in range(len(ends)):
        pair = ends[(effort.seed + step) % len(ends)]
        likely = pair[1] == guess or pair[1] == present
        if likely or spare > 0 or not lines.drawn[person]:
            least = min(least, _between(graph, lines, scratch, person, effort, pair))
            spare, tried = spare - (not likely), tried + 1
    return max(bound, least) if tried == len(ends) else bound


@inner
def _between(graph: Graph, lines: Lines, scratch: Scratch, person: int, effort: Effort, ends: Array) -> float:
    """The same for paths between two nodes, and without the cost of hiring."""
    bound, start = -NEVER, ends[0]
    while True:
        watched = open_counters(graph, lines, scratch, person)
        offset = wasted = 0.0
        for step in range(effort.tuning + 1):
            if step:
                adjust(graph, lines, person)
            offset = price_moves(graph, lines, scratch, person, watched)
            look_back(graph, scratch, person, ends[1])
            bound = max(bound, scratch.to_go[0, start] + offset)
            if bound >= NEVER / 2:
                return NEVER
            wasted = follow_cheapest(graph, lines, scratch, person, start, watched)
            if not wasted:
                break
        present = own_cost(graph, lines, scratch.costs, person, True) - graph.people[person].hired
        to_beat = min(present, NEVER / 2) - offset
        to_beat -= CLEARLY + 1e-12 * abs(to_beat)
        price = scratch.to_go[0, start]
        if wasted and price < to_beat:
            price, least = beam(graph, lines, scratch, person, start, watched, effort.width, to_beat)
            bound = max(bound, least + offset)
        adjust(graph, lines, person)
        if price >= to_beat:
            return bound
        _choose(graph, scratch, person, scratch.path[1], scratch.path[2])
        drawn, old_start = lines.drawn[person], lines.node[person, 0]
        swap_path(graph, lines, scratch.path, person, start)
        if not watch_breaches(graph, lines, person):
            return bound
        if drawn:
            swap_path(graph, lines, scratch.path, person, old_start)


@inner
def _choose(graph: Graph, scratch: Scratch, person: int, moves: Array, choices: Array) -> None:
    """Writes each move's cheapest option."""
    for day in range(graph.days):
        costs, least = scratch.costs[graph.day_start[person, day] :], 2 * NEVER
        for i in range(graph.first_option[moves[day]], graph.first_option[moves[day] + 1]):
            if costs[graph.options[i]] < least:
                least, choices[day] = costs[graph.options[i]], graph.options[i]
