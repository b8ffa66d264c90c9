"""A roster problem as the large method sees it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from shiftwright.problem.types import Assignment, Roster, Rule
from shiftwright.rules.fair import Fair
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.arrays import HARD, LABEL, NEVER, OPEN, ROW, Cover, Graph, Lines, Scratch
from shiftwright.solver.large.graph import GraphBuilder
from shiftwright.solver.large.person import People, Person
from shiftwright.solver.large.rows import Reach, Rows
from shiftwright.solver.large.scale import Scale, ceiling_of, scale_of
from shiftwright.solver.large.tables import Array, joined, starts

WIDEST = 4096  # labels in a beam


@dataclass(frozen=True, eq=False)
class Model:
    problem: Roster
    people: list[Person]
    scale: Scale
    graph: Graph
    cover: Cover
    counters: Array
    fair: list[Fair]
    ceiling: float  # no valid roster costs more, so a bound above it proves that there is none
    unread: list[Rule]  # rules that it goes without, so that it allows more than the problem does

    @property
    def days(self) -> int:
        return self.problem.calendar.days

    @cached_property
    def breadth(self) -> int:
        """About how many steps it takes to look at one day of one person."""
        first_arc, stages = self.graph.first_arc, self.graph.stages
        arcs = first_arc[stages["first_node"] + stages["nodes"]] - first_arc[stages["first_node"]]
        reach = (len(self.cover.entries) + 4 * len(self.cover.first_entry)) / (len(self.cover.first_row) - 1)
        return int(arcs[self.graph.stage].mean() + reach / self.days) + 1

    @cached_property
    def ends(self) -> int:
        return max(int(self.graph.people["ends"].max()), 1)

    @cached_property
    def complete(self) -> bool:
        """Whether it allows all that the problem does, without which it bounds nothing."""
        return all(day.complete for menu in {person.menu for person in self.people} for day in menu.days)

    def assignments(self, choices: Array) -> tuple[Assignment, ...]:
        lines = zip(self.people, choices.tolist(), strict=True)
        return tuple(
            one for person, line in lines for one in person.menu.assignments(person.employee.id, line)
        )

    def without_costs(self) -> "Model":
        """The same paths and hard limits, all free of charge."""

        def freed(table: Array, *fields: str) -> Array:
            table = table.copy()
            for field in fields:
                table[field][table[field] < HARD] = 0
            return table

        people, arcs = freed(self.graph.people, "hired", "left_out"), freed(self.graph.arcs, "cost")
        costs = self.cover.costs * (self.cover.costs >= NEVER)
        rows = freed(self.cover.rows, "under", "over", "pairs")
        return replace(
            self,
            scale=self.scale._replace(small=1, step=0),
            graph=self.graph._replace(people=people, arcs=arcs),
            cover=self.cover._replace(costs=costs, rows=rows),
            counters=freed(self.counters, "under", "over"),
            fair=[rule for rule in self.fair if rule.cost is None],
            ceiling=0,
        )

    def blank_lines(self) -> Lines:
        people, days, slots = self.graph.counter_at.shape
        choice, move, arc = np.zeros((3, people, days), np.int64)
        drawn, out = np.zeros((2, people), bool)
        node, watched = np.zeros((people, days + 1), np.int64), np.zeros((people, slots), bool)
        return Lines(choice, move, arc, node, drawn, out, self.counters.copy(), watched)

    def scratch(self, random: np.random.Generator) -> Scratch:
        graph, stages, days = self.graph, self.graph.stages, self.days + 1
        slots, options = graph.use.shape[1], int(graph.day_start.max())
        nodes = (
            int(max(stages["nodes"].max(), graph.arcs["to"].max(initial=0), graph.ends.max(initial=0))) + 1
        )
        kinds, first_kind = int(stages["kinds"].max()), stages["first_kind"]
        moves = graph.first_move[first_kind + stages["kinds"]] - graph.first_move[first_kind]
        return Scratch(
            costs=np.zeros(options),
            marginal=np.zeros(len(self.cover.rows)),
            slots=np.zeros(slots, np.uint32),
            open=np.zeros((days, slots), OPEN),
            to_go=np.zeros((days, nodes)),
            kind_price=np.zeros((days, kinds)),
            kind_move=np.zeros((days, kinds), np.uint32),
            move_price=np.zeros((days, int(moves.max()))),
            ahead=np.zeros(days * nodes * slots, np.int32),
            ahead_known=np.zeros((days, nodes), bool),
            labels=np.zeros((days, 2 * self.widest + 1), LABEL),
            candidates=np.zeros(16 * self.widest, LABEL),
            used=np.zeros(2 * (2 * self.widest + 1) * slots, np.int32),
            buckets=np.zeros(8 * self.widest, np.int32),
            ranks=np.zeros(self.widest),
            path=np.zeros((3, days), np.int64),
            trail=np.zeros((2, days), np.int64),
            noise=random.random(options + 65_521, np.float32),
        )

    @property
    def widest(self) -> int:
        """The widest beam, which must not take long over one line."""
        return min(WIDEST, 50 * WIDEST // self.days)


def build_model(problem: Roster, budget: Budget, arcs_a_day: float = 0) -> Model:
    """Counters are folded into each automaton as long as it stays within `arcs_a_day`."""
    reader = People(problem, budget, arcs_a_day)
    builder = GraphBuilder(reader.by_work)
    for employee in problem.employees:
        budget.check()
        builder.add(reader.of(employee))
    people, rows, reaches = builder.people, Rows(problem, budget), []
    for person in people:
        budget.check()
        reaches.append(rows.reach(person.employee.id, person.menu))
    scale = scale_of(problem, people, rows.rows)
    graph, counters = builder.graph(scale)
    cover = _cover(graph, people, reaches, rows, scale.unit)
    unread = list(dict.fromkeys([*rows.unread, *(rule for person in people for rule in person.unread)]))
    fair = [rule for rule in problem.rules if isinstance(rule, Fair) and rule not in unread]
    ceiling = ceiling_of(problem, people, cover.rows, scale.unit)
    return Model(problem, people, scale, graph, cover, counters, fair, ceiling, unread)


def _cover(
    graph: Graph, people: Sequence[Person], reaches: Sequence[Reach], rows: Rows, unit: float
) -> Cover:
    number = {reach: i for i, reach in enumerate(dict.fromkeys(reaches))}
    first_share = starts([len(reach.rows) for reach in reaches])
    graph.people["reach"] = [number[reach] for reach in reaches]
    graph.people["first_share"] = first_share[:-1]
    graph.people["first_cost"] = starts([len(person.costs) for person in people])[:-1]
    table = np.zeros(len(rows.rows), ROW)
    for cost in ("under", "over", "pairs"):
        table[cost] = np.minimum([getattr(row, cost) / unit for row in rows.rows], HARD)
    table["need"] = [row.need for row in rows.rows]
    table["surplus"] = -table["need"]
    table["stiffness"] = [row.hours for row in rows.rows]
    return Cover(
        costs=np.minimum(joined((person.costs for person in people), float) / unit, NEVER),
        rows=table,
        shares=np.zeros(first_share[-1]),
        first_row=starts([len(reach.rows) for reach in number]),
        row=joined((reach.rows for reach in number), np.uint32),
        sign=joined((reach.signs for reach in number), float),
        first_option=starts([len(reach.first_entry) - 1 for reach in number]),
        first_entry=starts(joined((np.diff(reach.first_entry) for reach in number), int)).astype(np.uint32),
        entries=joined((reach.entries for reach in number), np.uint32),
    )
