"""A forward search that keeps the counters exactly, and only the most promising few starts of a line each day.

A label is such a start. Its `floor` is the least that any line through it can cost, and its `rank` adds a guess
at what mending the counters will. The lowest floor that is ever dropped bounds what the search has missed.
"""

from shiftwright.solver.large.arrays import NEVER, Graph, Lines, Scratch, Turn
from shiftwright.solver.large.jit import inlined, inner
from shiftwright.solver.large.lines import penalty
from shiftwright.solver.large.multipliers import look_ahead, pressed_limit
from shiftwright.solver.large.tables import Array, Record

CAUTION = 10.0  # the guessed cost of mending a miss of one grain, beyond the multiplier
_MIX = 6364136223846793005  # spreads a label's counters over its 64-bit key


@inlined
def _waste(counter: Record, total: float) -> float:
    """What ending at this total costs beyond what the multiplier has charged. Never negative."""
    return float(penalty(counter, total) - counter.multiplier * (total - pressed_limit(counter)))


@inlined
def _judge(
    graph: Graph, lines: Lines, scratch: Scratch, day: int, used: Array, move: int, ahead: int
) -> tuple[float, float, float, int]:
    """After a move: the waste of the counters that close, the least of the others', a guess at it, and a key."""
    settled, sure, guess, key = 0.0, 0.0, 0.0, 0
    for k in range(len(used)):
        entry = scratch.open[day, k]
        counter = lines.counters[entry.counter]
        whole = used[k] + graph.use[move, scratch.slots[k]] + counter.outside
        total, key = float(whole), key * _MIX
        if entry.closes:
            settled += _waste(counter, total)
            continue
        least, most = total + entry.least, total + entry.most
        if not counter.multiplier and counter.low <= least and most <= counter.high:
            continue  # it cannot matter any more, so it need not tell labels apart
        key += whole + 2**31
        limit, likely = pressed_limit(counter), total + scratch.ahead[ahead + k]
        sure += _waste(counter, min(max(limit, least), most))
        mending = abs(counter.multiplier) + CAUTION / counter.grain
        above, below = max(likely - counter.high, 0.0), max(counter.low - likely, 0.0)
        unused = max(-counter.multiplier * (likely - limit), 0.0)
        above *= min(counter.over - counter.multiplier, mending)
        below *= min(counter.under + counter.multiplier, mending)
        guess += entry.urgency * (above + below + unused)
    return settled, sure, guess, key


@inlined
def _replace_worst(ranks: Array, rank: float) -> None:
    """`ranks` is a heap with the worst on top."""
    at = 0
    while 2 * at + 1 < len(ranks):
        child = 2 * at + 1
        if child + 1 < len(ranks) and ranks[child + 1] > ranks[child]:
            child += 1
        if ranks[child] <= rank:
            break
        ranks[at], at = ranks[child], child
    ranks[at] = rank


@inlined
def _place_of(candidates: Array, buckets: Array, count: int, key: int) -> int:
    """The candidate with this key. If there is none, `count` becomes it."""
    bucket = (key * _MIX >> 40) & (len(buckets) - 1)
    place = buckets[bucket]
    while place >= 0 and candidates[place].key != key:
        place = candidates[place].next
    if place < 0:
        new, place = candidates[count], count
        new.key, new.paid, new.rank, new.next = key, NEVER, NEVER, buckets[bucket]
        buckets[bucket] = count
    return int(place)


@inner
def beam(
    graph: Graph,
    lines: Lines,
    scratch: Scratch,
    person: int,
    turn: Turn,
    start: int,
    watched: int,
    to_beat: float,
) -> tuple[float, float]:
    """The price of the best path found below `to_beat`, which it leaves in `scratch.path`, and a bound on any.

    The person's present line stays in the beam, so that a better end can be found for its start.
    """
    candidates, ranks, room = scratch.candidates, scratch.ranks[: turn.width], 2 * turn.width + 1
    buckets = scratch.buckets[: _power_of_two(4 * turn.width)]
    root = scratch.labels[turn.first, 0]
    root.paid, root.node, labels, missed = 0.0, start, 1, to_beat
    nodes = lines.node[person]
    same_ends = nodes[turn.first] == start and scratch.to_go[turn.last, nodes[turn.last]] < NEVER
    present = 0 if lines.drawn[person] and same_ends else -1
    used, next_used = scratch.used[: room * watched], scratch.used[room * watched :]
    used[:watched] = 0
    for day in range(turn.first, turn.last):
        stage = graph.stages[graph.stage[person, day]]
        first_move = graph.first_move[stage.first_kind :]
        to_go, kind_price, move_price = (
            scratch.to_go[day + 1],
            scratch.kind_price[day],
            scratch.move_price[day],
        )
        ranks[:], buckets[:], count = NEVER, -1, 0
        for parent in range(labels):
            label, so_far = scratch.labels[day, parent], used[parent * watched : (parent + 1) * watched]
            at = stage.first_node + label.node
            for i in range(graph.first_arc[at], graph.first_arc[at + 1]):
                arc = graph.arcs[i]
                onward = label.paid + arc.cost + to_go[arc.to]
                stays = parent == present and i == lines.arc[person, day]
                if onward + kind_price[arc.kind] >= min(ranks[0], to_beat) and not stays:
                    missed = min(missed, onward + kind_price[arc.kind])
                    continue
                ahead = look_ahead(graph, scratch, person, day + 1, arc.to, turn.last, watched)
                for move in range(first_move[arc.kind], first_move[arc.kind + 1]):
                    price, kept = move_price[move - first_move[0]], stays and move == lines.move[person, day]
                    if onward + price >= min(ranks[0], to_beat) and not kept:
                        missed = min(missed, onward + price)
                        continue
                    settled, sure, guess, key = _judge(graph, lines, scratch, day, so_far, move, ahead)
                    floor = onward + price + settled + sure
                    full = count >= len(candidates) - 1
                    if (floor >= to_beat or floor + guess >= ranks[0] or full) and not kept:
                        missed = min(missed, floor)
                        continue
                    place = _place_of(candidates, buckets, count, key * _MIX + arc.to)
                    new, paid = candidates[place], label.paid + arc.cost + price + settled
                    if place == count and not kept:
                        _replace_worst(ranks, floor + guess)
                    count += place == count
                    if paid < new.paid:
                        new.paid, new.floor, new.rank = paid, floor, min(new.rank, floor + guess)
                        new.node, new.arc, new.move, new.parent = arc.to, i, move, parent
                    if kept:
                        new.rank = -NEVER
        labels, present = 0, -1
        for new in candidates[:count]:
            if new.rank == -NEVER and new.paid < NEVER:
                present = labels
            elif new.rank > ranks[0] or new.paid >= NEVER or labels >= room - 1 + (present >= 0):
                missed = min(missed, new.floor if new.paid < NEVER else NEVER)
                continue
            scratch.labels[day + 1, labels] = new
            for k in range(watched):
                total = used[new.parent * watched + k] + graph.use[new.move, scratch.slots[k]]
                next_used[labels * watched + k] = 0 if scratch.open[day, k].closes else total
            labels += 1
        used, next_used = next_used, used
    price = _trace(scratch, turn, labels)
    return price, min(price, missed)


@inlined
def _power_of_two(least: int) -> int:
    power = 1
    while power < least:
        power *= 2
    return power


@inlined
def _trace(scratch: Scratch, turn: Turn, labels: int) -> float:
    """All paths end in one node with every counter closed, so at most one label is left."""
    if not labels:
        return NEVER
    place = 0
    for day in range(turn.last - 1, turn.first - 1, -1):
        label = scratch.labels[day + 1, place]
        scratch.path[0, day], scratch.path[1, day], place = label.arc, label.move, label.parent
    return float(scratch.labels[turn.last, 0].paid)
