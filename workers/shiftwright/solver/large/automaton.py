"""A person's trackers multiplied together and unrolled over the days: a line is a path through the layers."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from shiftwright.solver.budget import Budget
from shiftwright.solver.large.menu import DayMenu, Menu
from shiftwright.solver.large.tables import Array, distinct_rows, starts
from shiftwright.solver.large.trackers import Past, Tracker

STEPS_A_DAY = 400_000  # states x kinds of work, before like states are merged
STEPS_IN_ALL = 3_000_000  # the same over all days that differ
ARCS_A_LINE = 2_000_000


class TooManyStates(Exception):
    def __init__(self, tracker: Tracker) -> None:
        self.tracker = tracker  # the one with the most


@dataclass(frozen=True, eq=False)
class Layer:
    """One day's nodes and the arcs that leave them. A kind is a set of works that the rules treat alike."""

    first_arc: Array  # by node
    arc_to: Array
    arc_kind: Array
    arc_cost: Array
    kind_works: Array  # [kind, work]: whether it is one of them
    kind_marks: Array  # bit n is set if the n-th marking tracker counts the step


class Automaton(NamedTuple):
    layers: list[Layer]
    ends: list[tuple[int, int]]  # the first and last node of a path; several where the horizon is cyclic
    marking: tuple[Tracker, ...]


class _Table(NamedTuple):
    """One tracker's steps, by state and column."""

    to: Array
    cost: Array
    counts: Array
    column_of: Array  # by work


@dataclass(frozen=True, eq=False)
class _States:
    table: Array  # [state, tracker]


@dataclass(frozen=True, eq=False)
class _Steps:
    """One day of the product, by state and column."""

    to: Array  # -1 where a hard rule forbids the step
    cost: Array
    marks: Array
    column_of: Array
    reached: _States


class _Machine:
    """A tracker with numbered states, and its steps remembered."""

    def __init__(self, tracker: Tracker) -> None:
        self.tracker = tracker
        self.states: list[Hashable] = []
        self.contexts = [tracker.context(day) for day in range(tracker.calendar.days)]
        self.number, self.table = cache(self._number), cache(self._table)
        self.row, self.symbols = cache(self._row), cache(self._symbols)

    def _number(self, state: Hashable) -> int:
        self.states.append(state)
        return len(self.states) - 1

    def _symbols(self, day: DayMenu) -> tuple[list[Hashable], Array]:
        numbers: dict[Hashable, int] = {}
        which = [numbers.setdefault(self.tracker.reads(work), len(numbers)) for work in day.works]
        return list(numbers), np.array(which)

    def _row(self, state: int, context: Hashable, day: DayMenu) -> Array:
        steps = (self.tracker.step(self.states[state], context, seen) for seen in self.symbols(day)[0])
        priced = ((to, breaches and breaches * self.tracker.cost, counts) for to, breaches, counts in steps)
        return np.array(
            [
                (self.number(to), cost, counts) if cost < math.inf else (0, cost, 0)
                for to, cost, counts in priced
            ],
            float,
        )

    def _table(self, states: tuple[int, ...], context: Hashable, day: DayMenu) -> _Table:
        steps = np.array([self.row(state, context, day) for state in states])
        kept, column = distinct_rows(steps.transpose(1, 0, 2).reshape(steps.shape[1], -1))
        to, cost, counts = steps[:, kept].transpose(2, 0, 1)
        return _Table(to.astype(int), cost, counts.astype(int), column[self.symbols(day)[1]])


class Automata:
    """Days and people are much alike, so each layer is worked out once."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._machine, self._product = cache(_Machine), cache(_Product)

    def of(self, trackers: Sequence[Tracker], past: Past, menu: Menu) -> Automaton:
        """Raises TooManyStates, but never for the first tracker."""
        machines = tuple(map(self._machine, trackers))
        start = tuple(machine.number(machine.tracker.start(past)) for machine in machines)
        return self._product(machines, self.budget).unroll(start, menu)


class _Product:
    def __init__(self, machines: tuple[_Machine, ...], budget: Budget) -> None:
        self.machines, self.budget = machines, budget
        self.calendar = machines[0].tracker.calendar
        self.contexts = list(zip(*(machine.contexts for machine in machines), strict=True))
        self.unroll, self.steps, self.layer = cache(self._unroll), cache(self._steps), cache(_layer)
        self._known: dict[bytes, _States] = {}
        self._effort = 0
        self._refused: TooManyStates | None = None

    def _states(self, table: Array) -> _States:
        return self._known.setdefault(table.tobytes(), _States(table))

    def _too_many(self) -> TooManyStates:
        self._refused = TooManyStates(max(self.machines[1:], key=lambda one: len(one.states)).tracker)
        return self._refused

    def _unroll(self, start: tuple[int, ...], menu: Menu) -> Automaton:
        if self._refused:
            raise self._refused
        self._effort = 0
        first = self._states(np.array([start]))
        days = self._lap(first, menu)
        while self.calendar.wraps and (wider := self._either(first, days[-1].reached)) is not first:
            first, days = wider, self._lap(wider, menu)
        last = days[-1].reached.table
        nodes = np.arange(len(last)) if self.calendar.wraps else np.zeros(len(last), int)
        layers = []
        for steps in reversed(days):
            layer, nodes = self.layer(steps, nodes.tobytes())
            layers.append(layer)
        if self.machines[1:] and sum(len(layer.arc_to) for layer in layers) > ARCS_A_LINE:
            raise self._too_many()
        if self.calendar.wraps:
            node_of = {state.tobytes(): int(node) for state, node in zip(first.table, nodes, strict=True)}
            ends = [(node_of[state.tobytes()], end) for end, state in enumerate(last)]
        else:
            ends = [(int(nodes[0]), 0)]
        marking = tuple(machine.tracker for machine in self.machines if machine.tracker.marks)
        return Automaton(layers[::-1], [pair for pair in ends if pair[0] >= 0], marking)

    def _either(self, some: _States, others: _States) -> _States:
        table = np.concatenate([some.table, others.table])
        return self._states(table[distinct_rows(table)[0]])

    def _lap(self, states: _States, menu: Menu) -> list[_Steps]:
        days = []
        for contexts, day in zip(self.contexts, menu.days, strict=True):
            days.append(self.steps(states, contexts, day))
            states = days[-1].reached
        return days

    def _steps(self, states: _States, contexts: tuple[Hashable, ...], day: DayMenu) -> _Steps:
        self.budget.check()
        if not len(states.table):
            nothing = np.zeros((0, 1), int)
            return _Steps(nothing, nothing, nothing, np.zeros(len(day.works), int), states)
        tables, rows = [], []
        for machine, context, own in zip(self.machines, contexts, states.table.T, strict=True):
            present = np.flatnonzero(np.bincount(own))
            if machine in self.machines[1:] and len(present) * len(machine.symbols(day)[0]) > STEPS_A_DAY:
                raise self._too_many()
            tables.append(machine.table(tuple(present.tolist()), context, day))
            rows.append(np.searchsorted(present, own)[:, None])
        works, column_of = distinct_rows(np.stack([table.column_of for table in tables], axis=1))
        shape = len(states.table), len(works)
        self._effort += math.prod(shape)
        if self.machines[1:] and (math.prod(shape) > STEPS_A_DAY or self._effort > STEPS_IN_ALL):
            raise self._too_many()
        cost, marks, after, bit = np.zeros(shape), np.zeros(shape, int), [], 0
        for machine, table, row in zip(self.machines, tables, rows, strict=True):
            at = row, table.column_of[works]
            cost += table.cost[at]
            after.append(table.to[at])
            if machine.tracker.marks:
                marks, bit = marks | table.counts[at] << bit, bit + 1
        allowed = cost < math.inf
        reached = np.stack([part[allowed] for part in after], axis=1)
        kept, which = distinct_rows(reached)
        to = np.full(shape, -1)
        to[allowed] = which
        return _Steps(to, cost, marks, column_of, self._states(reached[kept]))


def _layer(steps: _Steps, next_nodes: bytes) -> tuple[Layer, Array]:
    """Merges the states that have the same future and drops those with none. Gives each state's node too."""
    to = np.append(np.frombuffer(next_nodes, int), -1)[steps.to]
    arcs = np.stack([to, np.where(to < 0, 0, steps.cost), np.where(to < 0, 0, steps.marks)], axis=2).astype(
        float
    )
    alive = np.flatnonzero((to >= 0).any(axis=1))
    kept, which = distinct_rows(arcs[alive].reshape(len(alive), 3 * to.shape[1]))
    # Numbering nodes in the order of their states lets days that are alike come out the same.
    order = np.argsort(kept)
    nodes = np.full(len(to), -1)
    nodes[alive] = np.argsort(order)[which]
    arcs = arcs[alive[kept[order]]]
    columns, merged = distinct_rows(arcs.transpose(1, 0, 2).reshape(to.shape[1], 3 * len(arcs)))
    arcs = arcs[:, columns]
    node, column = np.nonzero(arcs[:, :, 0] >= 0)
    target, cost, marks = arcs[node, column].T
    firsts, kind = distinct_rows(np.stack([column, marks.astype(int)], axis=1))
    layer = Layer(
        first_arc=starts(np.bincount(node, minlength=len(arcs))),
        arc_to=target.astype(int),
        arc_kind=kind,
        arc_cost=cost,
        kind_works=column[firsts, None] == merged[steps.column_of],
        kind_marks=marks[firsts].astype(int),
    )
    return layer, nodes
