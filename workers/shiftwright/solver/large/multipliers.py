"""The cheapest way on from every node, when counters are not kept but priced by multipliers.

That is a relaxation: it bounds the best line from below at any multipliers, and it guides the beam.
"""

from shiftwright.solver.large.arrays import NEVER, Graph, Lines, Scratch
from shiftwright.solver.large.jit import inlined, inner
from shiftwright.solver.large.lines import penalty
from shiftwright.solver.large.tables import Record

PATIENCE = 10.0  # days; a counter that heads for a miss matters less the more days are left to mend it
LONG_STRIDE = 30.0


@inlined
def pressed_limit(counter: Record) -> float:
    return float(counter.high if counter.multiplier > 0 else counter.low)


@inlined
def waste(counter: Record, total: float) -> float:
    """What ending at this total costs beyond what the multiplier has charged. Never negative."""
    return float(penalty(counter, total) - counter.multiplier * (total - pressed_limit(counter)))


@inner
def open_counters(graph: Graph, lines: Lines, scratch: Scratch, person: int) -> int:
    """Notes each watched slot's counter on each day, and what later days can add to it. Gives their count."""
    count = 0
    for slot in range(graph.people[person].slots):
        if not lines.watched[person, slot]:
            continue
        current, least, most, left = -1, 0.0, 0.0, 0
        for day in range(graph.days - 1, -1, -1):
            entry, number = scratch.open[day, count], graph.counter_at[person, day, slot]
            entry.counter, entry.closes = number, number != current
            if entry.closes:
                current, least, most, left = number, 0.0, 0.0, 0
            entry.least, entry.most, entry.urgency = least, most, PATIENCE / (PATIENCE + left)
            least += graph.use_range[graph.stage[person, day], slot, 0]
            most += graph.use_range[graph.stage[person, day], slot, 1]
            left += 1
        scratch.slots[count] = slot
        count += 1
    return count


@inner
def price_moves(graph: Graph, lines: Lines, scratch: Scratch, person: int, watched: int) -> float:
    """Gives what must be added to a path's price to make it a bound."""
    offset = 0.0
    for day in range(graph.days):
        stage = graph.stages[graph.stage[person, day]]
        moves = graph.first_move[stage.first_kind : stage.first_kind + stage.kinds + 1]
        first_move, costs = moves[0], scratch.costs[graph.day_start[person, day] :]
        prices = scratch.move_price[day]
        for move in range(first_move, moves[-1]):
            least = NEVER
            for option in range(graph.first_option[move], graph.first_option[move + 1]):
                least = min(least, costs[graph.options[option]])
            prices[move - first_move] = least
        for k in range(watched):
            counter, slot = lines.counters[scratch.open[day, k].counter], scratch.slots[k]
            multiplier = counter.multiplier
            if multiplier:
                for move in range(first_move, moves[-1]):
                    prices[move - first_move] += multiplier * graph.use[move, slot]
                if scratch.open[day, k].closes:
                    offset -= multiplier * pressed_limit(counter)
        for kind in range(stage.kinds):
            least, best = NEVER, first_move
            for move in range(moves[kind], moves[kind + 1]):
                price = prices[move - first_move]
                best, least = move if price < least else best, min(price, least)
            scratch.kind_price[day, kind], scratch.kind_move[day, kind] = least, best
    return offset


@inner
def look_back(graph: Graph, scratch: Scratch, person: int, end: int) -> None:
    """Fills in `to_go`, for paths to the node `end` or, if that is -1, to any."""
    scratch.to_go[graph.days, :] = NEVER if end >= 0 else 0.0
    scratch.to_go[graph.days, max(end, 0)] = 0.0
    for day in range(graph.days - 1, -1, -1):
        stage = graph.stages[graph.stage[person, day]]
        first_arc, prices = graph.first_arc[stage.first_node :], scratch.kind_price[day]
        today, tomorrow = scratch.to_go[day], scratch.to_go[day + 1]
        for node in range(stage.nodes):
            least = NEVER
            for i in range(first_arc[node], first_arc[node + 1]):
                arc = graph.arcs[i]
                least = min(least, arc.cost + prices[arc.kind] + tomorrow[arc.to])
            today[node] = least
        scratch.ahead_known[day, : stage.nodes] = False


@inlined
def best_arc(graph: Graph, scratch: Scratch, person: int, day: int, node: int) -> int:
    at = graph.stages[graph.stage[person, day]].first_node + node
    prices, tomorrow = scratch.kind_price[day], scratch.to_go[day + 1]
    least, best = NEVER, graph.first_arc[at]
    for i in range(graph.first_arc[at], graph.first_arc[at + 1]):
        arc = graph.arcs[i]
        price = arc.cost + prices[arc.kind] + tomorrow[arc.to]
        best, least = i if price < least else best, min(price, least)
    return int(best)


@inlined
def look_ahead(graph: Graph, scratch: Scratch, person: int, day: int, node: int, watched: int) -> int:
    """Where `ahead` tells of the cheapest way on from a node. Ways soon meet, so most is known already."""
    nodes, trail, stop = scratch.to_go.shape[1], scratch.trail, day
    while stop < graph.days and not scratch.ahead_known[stop, node]:
        arc = graph.arcs[best_arc(graph, scratch, person, stop, node)]
        trail[0, stop], trail[1, stop] = node, scratch.kind_move[stop, arc.kind]
        stop, node = stop + 1, arc.to
    place = (stop * nodes + node) * watched
    for back in range(stop - 1, day - 1, -1):
        after, place = place, (back * nodes + trail[0, back]) * watched
        for k in range(watched):
            rest = 0 if scratch.open[back, k].closes else scratch.ahead[after + k]
            scratch.ahead[place + k] = rest + graph.use[trail[1, back], scratch.slots[k]]
        scratch.ahead_known[back, trail[0, back]] = True
    return int(place)


@inner
def follow_cheapest(
    graph: Graph, lines: Lines, scratch: Scratch, person: int, start: int, watched: int
) -> float:
    """Leaves the cheapest path in `scratch.path`. Gives its waste: with none, it is the best line."""
    node, used, wasted = start, scratch.used[:watched], 0.0
    used[:] = 0
    for day in range(graph.days):
        arc = best_arc(graph, scratch, person, day, node)
        node, move = graph.arcs[arc].to, scratch.kind_move[day, graph.arcs[arc].kind]
        scratch.path[0, day], scratch.path[1, day] = arc, move
        for k in range(watched):
            used[k] += graph.use[move, scratch.slots[k]]
            if scratch.open[day, k].closes:
                counter = lines.counters[scratch.open[day, k].counter]
                counter.wanted, used[k] = used[k], 0
                wasted += waste(counter, counter.wanted)
    return wasted


@inner
def adjust(graph: Graph, lines: Lines, person: int) -> None:
    """Moves each watched multiplier against the miss of the path that was last followed."""
    about = graph.people[person]
    for counter in lines.counters[about.first_counter : about.first_counter + about.counters]:
        if lines.watched[person, counter.slot]:
            _step(counter)


@inlined
def _step(counter: Record) -> None:
    """The stride grows while the heading holds and shrinks when it turns, so it needs no scale."""
    multiplier, heading = counter.multiplier, 0
    if counter.wanted > (counter.low if multiplier < 0 else counter.high):
        heading = 1
    elif counter.wanted < (counter.high if multiplier > 0 else counter.low):
        heading = -1
    if heading * counter.heading > 0:
        counter.stride = min(counter.stride * 1.4, max(LONG_STRIDE, abs(multiplier) * counter.grain / 4))
    elif heading * counter.heading < 0:
        counter.stride = max(counter.stride * 0.5, counter.finest)
    moved = multiplier + heading * counter.stride / counter.grain
    kept = min(max(moved, -counter.under), counter.over)
    counter.multiplier = 0.0 if moved * multiplier < 0 else kept
    counter.heading = heading if kept == moved else 0
