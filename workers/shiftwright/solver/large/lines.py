"""Keeping one person's line: what it costs, and putting another in its place."""

from shiftwright.solver.large.arrays import HARD, NEVER, Graph, Lines, Scratch
from shiftwright.solver.large.jit import inlined, inner, kernel
from shiftwright.solver.large.tables import Array, Record


@inlined
def penalty(counter: Record, total: float) -> float:
    return float(
        counter.over * max(total - counter.high, 0.0) + counter.under * max(counter.low - total, 0.0)
    )


@inner
def is_valid(graph: Graph, lines: Lines, person: int) -> bool:
    about = graph.people[person]
    for counter in lines.counters[about.first_counter : about.first_counter + about.counters]:
        too_many = counter.over >= HARD and counter.used > counter.high
        too_few = counter.under >= HARD and counter.used < counter.low
        if (too_many or too_few) and not counter.guide:
            return False
    return bool(lines.drawn[person])


@inner
def own_cost(graph: Graph, lines: Lines, costs: Array, person: int, guided: bool) -> float:
    """The cost of the person's working line at these costs by option. `guided` adds the pull to fairness."""
    if not lines.drawn[person]:
        return NEVER
    about = graph.people[person]
    cost: float = about.hired
    for day in range(graph.days):
        cost += costs[graph.day_start[person, day] + lines.choice[person, day]]
        cost += graph.arcs[lines.arc[person, day]].cost
    for counter in lines.counters[about.first_counter : about.first_counter + about.counters]:
        if guided or not counter.guide:
            cost += penalty(counter, counter.used)
    return cost


@inner
def swap_path(graph: Graph, lines: Lines, path: Array, person: int, start: int) -> None:
    """Exchanges the line with `path`, so that a second call undoes the first."""
    drawn = lines.drawn[person]
    lines.node[person, 0] = start
    for day in range(graph.days):
        old, new = lines.move[person, day], path[1, day]
        if new != old or not drawn:
            for slot in range(graph.people[person].slots):
                change = graph.use[new, slot] - (graph.use[old, slot] if drawn else 0)
                lines.counters[graph.counter_at[person, day, slot]].used += change
        lines.move[person, day], path[1, day] = new, old
        lines.arc[person, day], path[0, day] = path[0, day], lines.arc[person, day]
        lines.choice[person, day], path[2, day] = path[2, day], lines.choice[person, day]
        lines.node[person, day + 1] = graph.arcs[lines.arc[person, day]].to
    lines.drawn[person] = True


@inner
def watch_breaches(graph: Graph, lines: Lines, person: int) -> bool:
    """Watches each counter that the line is outside of, and tells whether any was not watched before."""
    about, found = graph.people[person], False
    for counter in lines.counters[about.first_counter : about.first_counter + about.counters]:
        if not lines.watched[person, counter.slot] and penalty(counter, counter.used) > 0:
            lines.watched[person, counter.slot] = found = True
    return found


@inner
def _follow(graph: Graph, path: Array, person: int, choices: Array, node: int) -> int:
    """Writes the path that makes these choices from a first node. Gives its last node, or -1."""
    for day in range(len(choices)):
        stage = graph.stages[graph.stage[person, day]]
        at, node = stage.first_node + node, -1
        for arc in range(graph.first_arc[at], graph.first_arc[at + 1]):
            kind = stage.first_kind + graph.arcs[arc].kind
            for move in range(graph.first_move[kind], graph.first_move[kind + 1]):
                for option in graph.options[graph.first_option[move] : graph.first_option[move + 1]]:
                    if option == choices[day]:
                        path[0, day], path[1, day], path[2, day] = arc, move, option
                        node = graph.arcs[arc].to
        if node < 0:
            break
    return node


@kernel
def place(graph: Graph, lines: Lines, scratch: Scratch, person: int, choices: Array) -> bool:
    """Gives the person the line that makes these choices, if their automaton allows it."""
    about = graph.people[person]
    if about.left_out < HARD and not choices.any():
        lines.out[person] = True
        return True
    for end in range(about.first_end, about.first_end + about.ends):
        if _follow(graph, scratch.path, person, choices, graph.ends[end, 0]) == graph.ends[end, 1]:
            swap_path(graph, lines, scratch.path, person, graph.ends[end, 0])
            watch_breaches(graph, lines, person)
            lines.out[person] = False
            return True
    return False
