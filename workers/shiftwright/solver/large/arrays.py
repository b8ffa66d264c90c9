"""The problem and the search's state as flat arrays, which is what compiled code can read.

Lists are stored end to end, with a `first_…` array of where each starts. Costs are in the model's unit.
"""

from typing import NamedTuple

import numpy as np

from shiftwright.solver.large.tables import Array

NEVER = 1e30  # the cost of what is barred
HARD = 1e13  # the cost of each unit outside a hard limit, so that a broken line can be told from a worse one
NO_LIMIT = 1e15


def _record(**fields: str) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


# A stage is a layer of the automaton with one person's moves. A move is a set of options that neither the
# automaton nor the counters can tell apart, so that only its cheapest matters.
STAGE = _record(first_node="u4", nodes="u4", first_kind="u4", kinds="u4")
ARC = _record(to="u4", kind="u4", cost="f8")
COUNTER = _record(
    low="f8",
    high="f8",
    under="f8",
    over="f8",
    multiplier="f8",  # the price of one more unit
    grain="f8",  # the most that one day adds
    finest="f8",  # the shortest stride
    stride="f8",  # the multiplier's last step, for one grain
    used="i4",  # by the person's line
    wanted="i4",  # by the cheapest path at the multipliers
    heading="i4",
    person="i4",
    slot="i4",  # counters that are open at the same time have different slots
    guide="?",  # it steers the search toward fairness and is no part of the cost
)
ROW = _record(
    under="f8",
    over="f8",
    pairs="f8",
    need="f8",
    stiffness="f8",
    price="f8",
    surplus="f8",  # of everybody's shares
    staffed="f8",  # by everybody's lines, when they were last scored
)
PERSON = _record(
    hired="f8",
    left_out="f8",
    slots="i8",
    first_counter="i8",
    counters="i8",
    first_end="i8",
    ends="i8",
    first_cost="i8",
    first_share="i8",
    reach="i8",
)
LABEL = _record(
    paid="f8", floor="f8", rank="f8", key="i8", node="u4", arc="u4", move="u4", parent="u4", next="i4"
)
OPEN = _record(counter="u4", closes="?", least="f8", most="f8", urgency="f8")  # a counter, seen from one day


class Graph(NamedTuple):
    """Each person's paths."""

    days: int
    people: Array
    stage: Array  # [person, day]
    stages: Array
    first_arc: Array  # by node
    arcs: Array
    first_move: Array  # by kind
    first_option: Array  # by move
    options: Array  # as numbered within their day
    use: Array  # [move, slot]: what it adds to the counter
    use_range: Array  # [stage, slot, least or most]
    counter_at: Array  # [person, day, slot]; counter 0 has no limits
    day_start: Array  # [person, day]: the day's first option
    ends: Array  # pairs of first and last node


class Cover(NamedTuple):
    """What options cost and which rows they count toward. People who are alike in that share a reach."""

    costs: Array
    rows: Array
    shares: Array  # how much of each person counts toward each row of their reach
    first_row: Array  # by reach
    row: Array
    sign: Array
    first_option: Array  # by reach
    first_entry: Array  # by option
    entries: Array  # places among the reach's rows


class Lines(NamedTuple):
    """Everybody's line. Somebody who is left out keeps theirs, in case they are hired again."""

    choice: Array  # [person, day]: the option
    move: Array
    arc: Array
    node: Array
    drawn: Array  # whether the person has a line yet
    out: Array
    counters: Array
    watched: Array  # [person, slot]: the beam ignores a slot until a line breaks one of its counters

    def copy(self) -> "Lines":
        return Lines(*(array.copy() for array in self))


class Scratch(NamedTuple):
    """Room for one call of `best_line`."""

    costs: Array  # the question: each option's cost
    marginal: Array
    slots: Array  # the watched ones
    open: Array  # [day, watched slot]
    to_go: Array  # [day, node]
    kind_price: Array  # [day, kind]
    kind_move: Array
    move_price: Array  # [day, move]
    ahead: Array  # [day, node, watched slot], flat: what the cheapest way on adds to the open counter
    ahead_known: Array
    labels: Array  # [day, place]
    candidates: Array
    used: Array  # [day's parity, place, watched slot], flat
    buckets: Array
    ranks: Array
    path: Array  # [arc or move, day]: the answer
    trail: Array
    noise: Array


class Effort(NamedTuple):
    """How hard to look for a line."""

    width: int = 4  # of the beam
    tuning: int = 0  # extra steps of the multipliers
    ends: int = 2  # how many ways to close a cycle are tried
    seed: int = 0
