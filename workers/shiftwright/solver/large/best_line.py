"""The best line for one person, at given costs per option. Every method of this package rests on it."""

from shiftwright.solver.large.arrays import NEVER, Graph, Lines, Scratch, Turn
from shiftwright.solver.large.beam import beam
from shiftwright.solver.large.jit import inner
from shiftwright.solver.large.lines import own_cost, penalty, swap_path, watch_breaches
from shiftwright.solver.large.multipliers import adjust, look_back, open_counters, price_moves
from shiftwright.solver.large.tables import Array

CLEARLY = 1e-7  # a line must be this much cheaper to replace another


@inner
def best_line(graph: Graph, lines: Lines, scratch: Scratch, person: int, turn: Turn) -> float:
    """Improves the turn's days of the person's line at `scratch.costs`, and never makes it worse.

    For a turn over the whole horizon, gives a lower bound on the cost of any line of theirs.
    """
    about, node = graph.people[person], lines.node[person]
    if turn.last - turn.first < graph.stage.shape[1]:
        if lines.drawn[person] and not lines.out[person]:
            _between(graph, lines, scratch, person, turn, node[turn.first], node[turn.last])
        return -NEVER
    if about.ends == 1:
        start, end = graph.ends[about.first_end, 0], graph.ends[about.first_end, 1]
        bound = _between(graph, lines, scratch, person, turn, start, end)
    else:
        bound = _around(graph, lines, scratch, person, turn)
    if about.left_out < NEVER:
        working = own_cost(graph, lines, scratch.costs, person, True) if lines.drawn[person] else NEVER
        lines.out[person] = about.left_out <= working
    return float(min(bound + about.hired, about.left_out))


@inner
def _around(graph: Graph, lines: Lines, scratch: Scratch, person: int, turn: Turn) -> float:
    """A cyclic line must end in the state that it starts in, and any state may be that one."""
    about = graph.people[person]
    ends = graph.ends[about.first_end : about.first_end + about.ends]
    if not len(ends):
        return NEVER
    watched = open_counters(graph, lines, scratch, person, turn)
    offset = price_moves(graph, lines, scratch, person, turn, watched)
    look_back(graph, scratch, person, turn, -1)
    cheapest, bound = 0, NEVER
    for i in range(len(ends)):
        if scratch.to_go[0, ends[i, 0]] + offset < bound:
            cheapest, bound = i, scratch.to_go[0, ends[i, 0]] + offset
    # Where the cheapest open path ends is a good guess; the present line's state is tried as well.
    guess = adjust(graph, lines, scratch, person, turn, ends[cheapest, 0], watched)
    present = lines.node[person, turn.last] if lines.drawn[person] else guess
    spare, least, tried = turn.ends - 2, NEVER, 0
    for step in range(len(ends)):
        i = (cheapest + step) % len(ends)
        start, end = ends[i, 0], ends[i, 1]
        likely = end in (guess, present)
        if likely or spare > 0 or not lines.drawn[person]:
            least = min(least, _between(graph, lines, scratch, person, turn, start, end))
            spare, tried = spare - (not likely), tried + 1
    return max(bound, least) if tried == len(ends) else bound


@inner
def _between(
    graph: Graph, lines: Lines, scratch: Scratch, person: int, turn: Turn, start: int, end: int
) -> float:
    """The same for paths between two nodes."""
    bound = -NEVER
    while True:
        watched = open_counters(graph, lines, scratch, person, turn)
        offset = 0.0
        for step in range(turn.tuning + 1 if watched else 1):
            if step:
                adjust(graph, lines, scratch, person, turn, start, watched)
            offset = price_moves(graph, lines, scratch, person, turn, watched)
            look_back(graph, scratch, person, turn, end)
            bound = max(bound, scratch.to_go[turn.first, start] + offset)
            if bound >= NEVER / 2:
                return NEVER
        to_beat = _present_cost(graph, lines, scratch, person, turn, watched) - offset
        to_beat -= CLEARLY + 1e-12 * abs(to_beat)
        price, least = NEVER, to_beat
        if scratch.to_go[turn.first, start] < to_beat:
            price, least = beam(graph, lines, scratch, person, turn, start, watched, to_beat)
        bound = max(bound, least + offset)
        adjust(graph, lines, scratch, person, turn, start, watched)
        if price >= to_beat:
            _choose(
                graph, scratch, person, turn, lines.move[person], lines.choice[person], lines.drawn[person]
            )
            return bound
        _choose(graph, scratch, person, turn, scratch.path[1], scratch.path[2], True)
        drawn, old_start = lines.drawn[person], lines.node[person, turn.first]
        swap_path(graph, lines, scratch.path, person, turn.first, turn.last, start)
        if not watch_breaches(graph, lines, person):
            return bound
        if drawn:
            swap_path(graph, lines, scratch.path, person, turn.first, turn.last, old_start)


@inner
def _present_cost(
    graph: Graph, lines: Lines, scratch: Scratch, person: int, turn: Turn, watched: int
) -> float:
    """What these days of the line cost with the cheapest option of each move."""
    if not lines.drawn[person]:
        return NEVER / 2
    cost = 0.0
    for day in range(turn.first, turn.last):
        move, costs, least = lines.move[person, day], scratch.costs[graph.day_start[person, day] :], NEVER
        for option in range(graph.first_option[move], graph.first_option[move + 1]):
            least = min(least, costs[graph.options[option]])
        cost += least + graph.arcs[lines.arc[person, day]].cost
        for k in range(watched):
            if scratch.open[day, k].closes:
                counter = lines.counters[scratch.open[day, k].counter]
                cost += penalty(counter, counter.used)
    return min(cost, NEVER / 2)


@inner
def _choose(
    graph: Graph, scratch: Scratch, person: int, turn: Turn, moves: Array, choices: Array, drawn: bool
) -> None:
    """Writes each move's cheapest option."""
    for day in range(turn.first, turn.last if drawn else turn.first):
        costs, least = scratch.costs[graph.day_start[person, day] :], 2 * NEVER
        for option in graph.options[graph.first_option[moves[day]] : graph.first_option[moves[day] + 1]]:
            if costs[option] < least:
                least, choices[day] = costs[option], option
