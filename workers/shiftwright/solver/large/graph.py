"""Lays everybody's automaton and counters out as arrays."""

import heapq
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from shiftwright.solver.large.arrays import ARC, COUNTER, HARD, NEVER, NO_LIMIT, PERSON, STAGE, Graph
from shiftwright.solver.large.automaton import Layer
from shiftwright.solver.large.counters import Amount, Counter, Tally
from shiftwright.solver.large.menu import DayMenu
from shiftwright.solver.large.person import Person
from shiftwright.solver.large.scale import Scale
from shiftwright.solver.large.tables import Array, distinct_rows, joined, starts


class GraphBuilder:
    def __init__(self, by_work: Callable[[Amount | None, DayMenu], Array]) -> None:
        self.by_work = by_work
        self.people: list[Person] = []
        self._amounts: list[Amount | None] = [None]
        self._amount_number, self._feeds = cache(self._number_amount), cache(self._feeds_of)
        self._stage, self._first_node = cache(self._new_stage), cache(self._new_layer)
        self._layers: list[Layer] = []
        self._nodes = self._kinds = 0
        self._stages: list[tuple[int, int, int, int]] = []
        self._moves: list[tuple[Array, Array, Array, Array]] = []  # of each stage
        self._person_stages: list[list[int]] = []
        self._counter_at: list[Array] = []
        self._counters: list[tuple[Counter, int, int]] = []  # each with its person and slot

    def add(self, person: Person) -> None:
        menu, automaton = person.menu, person.automaton
        slots = _slots(person.counters)
        counter_at, feeds = np.zeros((2, len(menu.days), max(slots, default=-1) + 1), np.int32)
        for counter, slot in zip(person.counters, slots, strict=True):
            self._counters.append((counter, len(self.people), slot))
            days = _open_days(counter)
            counter_at[days.start : days.stop, slot] = len(self._counters)
            feeds[days.start : days.stop, slot] = self._feeds(counter.tally)
        allowed, first = (person.costs < np.inf).tobytes(), menu.first.tolist()
        self._person_stages.append(
            [
                self._stage(
                    layer, automaton.marking, day, allowed[first[i] : first[i + 1]], feeds[i].tobytes()
                )
                for i, (layer, day) in enumerate(zip(automaton.layers, menu.days, strict=True))
            ]
        )
        self._counter_at.append(counter_at)
        self.people.append(person)

    def _number_amount(self, amount: Amount) -> int:
        self._amounts.append(amount)
        return len(self._amounts) - 1

    def _feeds_of(self, tally: Tally) -> Array:
        found = (tally.amounts.get(day) for day in tally.days or range(1))
        return np.array([self._amount_number(amount) if amount else 0 for amount in found])

    def _new_layer(self, layer: Layer) -> int:
        self._layers.append(layer)
        self._nodes += len(layer.first_arc) - 1
        return self._nodes - (len(layer.first_arc) - 1)

    def _new_stage(
        self, layer: Layer, marking: Sequence[object], day: DayMenu, allowed: bytes, feeds: bytes
    ) -> int:
        """Sorts the options of each kind into moves, by what they add to the counters."""
        kind, option = np.nonzero(layer.kind_works[:, day.work_of] & np.frombuffer(allowed, bool))
        amounts = [self._amounts[number] for number in np.frombuffer(feeds, np.int32).tolist()]
        use = np.array([self.by_work(amount, day) for amount in amounts], np.int32)
        use = use.reshape(len(amounts), len(day.works)).T[day.work_of[option]]
        for slot, amount in enumerate(amounts):
            if amount and amount.weekend:
                use[:, slot] = layer.kind_marks[kind] >> marking.index(amount.weekend) & 1
        # Big-endian, so that the rows sort by kind.
        kept, move = distinct_rows(np.column_stack([kind, use]).astype(">i4"))
        kinds = len(layer.kind_works)
        self._stages.append((self._first_node(layer), len(layer.first_arc) - 1, self._kinds, kinds))
        self._kinds += kinds
        options = option[np.argsort(move, kind="stable")]
        self._moves.append((np.bincount(kind[kept], minlength=kinds), np.bincount(move), options, use[kept]))
        return len(self._stages) - 1

    def graph(self, scale: Scale) -> tuple[Graph, Array]:
        """The graph, and its counters."""
        unit, slots = scale.unit, max(max(table.shape[1] for table in self._counter_at), 1)
        moves, sizes, options, uses = zip(*self._moves, strict=True)
        uses = tuple(_padded(use, slots) for use in uses)
        arcs = np.zeros(sum(len(layer.arc_to) for layer in self._layers), ARC)
        arcs["to"] = joined((layer.arc_to for layer in self._layers), int)
        arcs["kind"] = joined((layer.arc_kind for layer in self._layers), int)
        arcs["cost"] = joined((layer.arc_cost for layer in self._layers), float) / unit
        graph = Graph(
            days=len(self._person_stages[0]),
            people=self._people(unit),
            stage=np.array(self._person_stages, np.uint32),
            stages=np.array(self._stages, STAGE),
            first_arc=_firsts([np.diff(layer.first_arc) for layer in self._layers]),
            arcs=arcs,
            first_move=_firsts(moves),
            first_option=_firsts(sizes),
            options=joined(options, np.uint32),
            use=np.concatenate(uses),
            use_range=np.array([_extremes(use) for use in uses], np.int32),
            counter_at=np.array([_padded(table, slots) for table in self._counter_at], np.uint32),
            day_start=np.array([person.menu.first for person in self.people]),
            ends=np.array([end for one in self.people for end in one.automaton.ends], np.int64).reshape(
                -1, 2
            ),
        )
        counters = self._counter_array(graph, unit)
        counters["stride"], counters["finest"] = 8, 0.01 * scale.small
        return graph, counters

    def _people(self, unit: float) -> Array:
        people = np.zeros(len(self.people), PERSON)
        people["hired"] = np.minimum([person.hired / unit for person in self.people], NEVER)
        people["left_out"] = np.minimum([person.left_out / unit for person in self.people], NEVER)
        people["slots"] = [table.shape[1] for table in self._counter_at]
        people["counters"] = [len(person.counters) for person in self.people]
        people["first_counter"] = starts(people["counters"])[:-1] + 1
        people["ends"] = [len(person.automaton.ends) for person in self.people]
        people["first_end"] = starts(people["ends"])[:-1]
        return people

    def _counter_array(self, graph: Graph, unit: float) -> Array:
        listed = [(Counter(Tally({})), 0, 0), *self._counters]
        counters = np.zeros(len(listed), COUNTER)
        for limit in ("low", "high"):
            counters[limit] = np.clip([getattr(one, limit) for one, _, _ in listed], -NO_LIMIT, NO_LIMIT)
        for cost in ("under", "over"):
            counters[cost] = np.minimum([getattr(one, cost) / unit for one, _, _ in listed], HARD)
        counters["guide"] = [one.fair is not None for one, _, _ in listed]
        counters["person"], counters["slot"] = np.array([place for _, *place in listed]).T
        grain = np.ones(len(listed), np.int32)
        np.maximum.at(grain, graph.counter_at, graph.use_range[:, :, 1][graph.stage])
        counters["grain"] = grain
        return counters


def _open_days(counter: Counter) -> range:
    return counter.tally.days or range(1)


def _slots(counters: Sequence[Counter]) -> list[int]:
    """A slot is used again once its counter has closed, by one that sums the same thing."""
    slots, count = [0] * len(counters), 0
    busy: dict[object, list[tuple[int, int]]] = {}
    for i in sorted(range(len(counters)), key=lambda i: _open_days(counters[i]).start):
        days, amounts = _open_days(counters[i]), counters[i].tally.amounts.values()
        heap = busy.setdefault(next(((amount.of, amount.shifts) for amount in amounts), None), [])
        if heap and heap[0][0] <= days.start:
            slots[i] = heapq.heappop(heap)[1]
        else:
            slots[i], count = count, count + 1
        heapq.heappush(heap, (days.stop, slots[i]))
    return slots


def _firsts(sizes: Sequence[Array]) -> Array:
    return starts(joined(sizes, int)).astype(np.uint32)


def _padded(table: Array, columns: int) -> Array:
    wider = np.zeros((len(table), columns), np.int32)
    wider[:, : table.shape[1]] = table
    return wider


def _extremes(use: Array) -> Array:
    return np.stack([use.min(axis=0), use.max(axis=0)], axis=1) if len(use) else np.zeros((use.shape[1], 2))
