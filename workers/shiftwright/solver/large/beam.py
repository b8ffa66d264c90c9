"""A forward search that keeps the counters exactly, and each day only the most promising starts of a line.

A label is such a start. Its `floor` is the least that any line through it can cost, and its `rank` adds a
guess at what mending the counters will. The lowest floor ever dropped bounds what the search has missed.
"""

from shiftwright.solver.large.arrays import NEVER, Graph, Lines, Scratch
from shiftwright.solver.large.jit import inlined, inner
from shiftwright.solver.large.multipliers import look_ahead, pressed_limit, waste
from shiftwright.solver.large.tables import Array

CAUTION = 10.0  # the guessed cost of mending a miss of one grain, beyond the multiplier
_MIX = 6364136223846793005  # spreads a label's counters over its 64-bit key


@inner
def beam(
    graph: Graph,
    lines: Lines,
    scratch: Scratch,
    person: int,
    start: int,
    watched: int,
    width: int,
    to_beat: float,
) -> tuple[float, float]:
    """The price of the best path found below `to_beat`, left in `scratch.path`, and a bound on any path's.

    The person's present line stays in the beam, so that a better end can be found for its start.
    """
    root, nodes = scratch.labels[0, 0], lines.node[person]
    root.paid, root.node, scratch.used[:watched] = 0.0, start, 0
    same_ends = nodes[0] == start and scratch.to_go[graph.days, nodes[graph.days]] < NEVER
    labels, present, missed = 1, 0 if lines.drawn[person] and same_ends else -1, to_beat
    for day in range(graph.days):
        count, refused = _extend(graph, lines, scratch, person, day, labels, present, watched, width, to_beat)
        labels, present, dropped = _select(graph, scratch, day, count, watched, width)
        missed = min(missed, refused, dropped)
    if not labels:
        return NEVER, missed
    place = 0  # all paths end in one node with every counter closed, so they have become one label
    for day in range(graph.days - 1, -1, -1):
        label = scratch.labels[day + 1, place]
        scratch.path[0, day], scratch.path[1, day], place = label.arc, label.move, label.parent
    price = scratch.labels[graph.days, 0].paid
    return price, min(price, missed)


@inlined
def _used_at(scratch: Scratch, day: int, place: int, watched: int) -> int:
    """Where a label's counters stand in `scratch.used`. Even and odd days take turns with its halves."""
    return day % 2 * (len(scratch.used) // 2) + place * watched


@inlined
def _extend(
    graph: Graph,
    lines: Lines,
    scratch: Scratch,
    person: int,
    day: int,
    labels: int,
    present: int,
    watched: int,
    width: int,
    to_beat: float,
) -> tuple[int, float]:
    """Makes candidates of each label's moves. Gives their count, and the lowest floor that it refused."""
    stage = graph.stages[graph.stage[person, day]]
    first_move, candidates = graph.first_move[stage.first_kind :], scratch.candidates
    to_go, kind_price, move_price = scratch.to_go[day + 1], scratch.kind_price[day], scratch.move_price[day]
    ranks, buckets = scratch.ranks[:width], scratch.buckets[: 4 * width]
    ranks[:], buckets[:], count, refused = NEVER, -1, 0, NEVER
    for parent in range(labels):
        label, used = scratch.labels[day, parent], _used_at(scratch, day, parent, watched)
        at = stage.first_node + label.node
        for i in range(graph.first_arc[at], graph.first_arc[at + 1]):
            arc = graph.arcs[i]
            onward = label.paid + arc.cost + to_go[arc.to]
            stays = parent == present and i == lines.arc[person, day]
            if onward + kind_price[arc.kind] >= min(ranks[0], to_beat) and not stays:
                refused = min(refused, onward + kind_price[arc.kind])
                continue
            ahead = look_ahead(graph, scratch, person, day + 1, arc.to, watched)
            for move in range(first_move[arc.kind], first_move[arc.kind + 1]):
                price, kept = move_price[move - first_move[0]], stays and move == lines.move[person, day]
                if onward + price >= min(ranks[0], to_beat) and not kept:
                    refused = min(refused, onward + price)
                    continue
                settled, sure, guess, key = _judge(graph, lines, scratch, day, used, move, ahead, watched)
                floor, full = onward + price + settled + sure, count >= len(candidates) - 1
                if (floor >= to_beat or floor + guess >= ranks[0] or full) and not kept:
                    refused = min(refused, floor)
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
    return count, refused


@inlined
def _select(
    graph: Graph, scratch: Scratch, day: int, count: int, watched: int, width: int
) -> tuple[int, int, float]:
    """Makes labels of the best candidates. Gives how many, the present line's, and the lowest floor lost."""
    labels, present, dropped = 0, -1, NEVER
    for new in scratch.candidates[:count]:
        if new.paid >= NEVER:
            continue
        if new.rank == -NEVER:
            present = labels
        elif new.rank > scratch.ranks[0] or labels >= 2 * width + (present >= 0):
            dropped = min(dropped, new.floor)
            continue
        scratch.labels[day + 1, labels] = new
        before, after = (
            _used_at(scratch, day, new.parent, watched),
            _used_at(scratch, day + 1, labels, watched),
        )
        for k in range(watched):
            total = scratch.used[before + k] + graph.use[new.move, scratch.slots[k]]
            scratch.used[after + k] = 0 if scratch.open[day, k].closes else total
        labels += 1
    return labels, present, dropped


@inlined
def _judge(
    graph: Graph, lines: Lines, scratch: Scratch, day: int, used: int, move: int, ahead: int, watched: int
) -> tuple[float, float, float, int]:
    """After a move: the waste of the counters that close, the others' least and guessed waste, and a key."""
    settled, sure, guess, key = 0.0, 0.0, 0.0, 0
    for k in range(watched):
        entry = scratch.open[day, k]
        counter = lines.counters[entry.counter]
        whole = scratch.used[used + k] + graph.use[move, scratch.slots[k]]
        total, key = float(whole), key * _MIX
        if entry.closes:
            settled += waste(counter, total)
            continue
        least, most = total + entry.least, total + entry.most
        if not counter.multiplier and counter.low <= least and most <= counter.high:
            continue  # it cannot matter any more, so it need not tell labels apart
        key += whole + 2**31
        limit, likely = pressed_limit(counter), total + scratch.ahead[ahead + k]
        sure += waste(counter, min(max(limit, least), most))
        mending = abs(counter.multiplier) + CAUTION / counter.grain
        above = max(likely - counter.high, 0.0) * min(counter.over - counter.multiplier, mending)
        below = max(counter.low - likely, 0.0) * min(counter.under + counter.multiplier, mending)
        unused = max(-counter.multiplier * (likely - limit), 0.0)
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
    bucket = (key * _MIX >> 32 & 0xFFFFFFFF) * len(buckets) >> 32
    place = buckets[bucket]
    while place >= 0 and candidates[place].key != key:
        place = candidates[place].next
    if place < 0:
        new, place = candidates[count], count
        new.key, new.paid, new.rank, new.next = key, NEVER, NEVER, buckets[bucket]
        buckets[bucket] = count
    return int(place)
