"""The staffing model. It counts workers by type, duty and role, and never names one."""

import math
from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Staffing, WorkerType
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.crews import Crew, count_days, form_crews, limit_busy
from shiftwright.solver.staffing.program import Program, Terms, plus
from shiftwright.solver.staffing.week import Placing, Post, Week, break_choices

Only = Sequence[Container[Duty]]  # for each outcome, the duties that may be worked


@dataclass
class Schedule:
    """The columns of one outcome's week. Lists run over the worker types, or over the roles of one."""

    week: Week
    work: list[dict[Duty, list[int]]] = field(default_factory=list)
    # The same columns by duty and role, of all types together.
    staff: dict[tuple[Duty, str], list[int]] = field(default_factory=lambda: defaultdict(list))
    crews: list[list[Crew]] = field(default_factory=list)
    breaks: dict[Post, list[dict[Placing, int]]] = field(default_factory=dict)


class Model:
    """`loose` leaves out the crews, so the optimum is a bound and the counts may not be dealable.

    `may_miss` lets hard needs go short, and adds what is missed to `missed`.
    """

    def __init__(
        self,
        problem: Staffing,
        weeks: Sequence[Week],
        budget: Budget,
        *,
        loose: bool = False,
        only: Only | None = None,
        may_miss: bool = False,
    ) -> None:
        self.program = Program()
        self.cost = self.program.objective
        self.missed: Terms = []
        self._budget, self._loose, self._may_miss = budget, loose, may_miss
        # A worker who is the last one needed in no cell can go, so no answer needs more than this.
        self._enough = sum(cell.need.people for week in weeks for cell in week.cells)
        self.hired = [self._hire(kind, problem.options.alternatives) for kind in problem.worker_types]
        self._lead_with_totals(problem.worker_types)
        self.schedules = [Schedule(week) for week in weeks]
        chances = [outcome.probability for outcome in problem.outcomes] or [1]
        for i, schedule in enumerate(self.schedules):
            cover: list[Terms] = [[] for _ in schedule.week.cells]
            self._add_work(schedule, cover, only[i] if only else None)
            self._meet_demand(schedule.week, cover, chances[i])

    def _hire(self, kind: WorkerType, spare: int) -> int:
        most = max(kind.min, self._enough) + spare
        hired = self.program.count(kind.min, most if kind.max is None else min(most, kind.max))
        self.cost.append((hired, kind.cost))
        return hired

    def _lead_with_totals(self, kinds: Sequence[WorkerType]) -> None:
        """In a hierarchy it is "this grade or better" that demand bounds, so that is what to round first."""
        by_rank = sorted(zip(kinds, self.hired, strict=True), key=lambda pair: -len(pair[0].roles))
        totals = self.program.leading
        for _, hired in by_rank:
            if totals:
                totals.append(self.program.count())
                self.program.same([totals[-1]], [totals[-2], hired])
            else:
                totals.append(hired)

    def _add_work(self, schedule: Schedule, cover: list[Terms], only: Container[Duty] | None) -> None:
        week, program, staff = schedule.week, self.program, schedule.staff
        duties = week.duties if only is None else [duty for duty in week.duties if duty in only]
        for i, kind in enumerate(week.problem.worker_types):
            self._budget.check()
            work = {duty: program.counts(len(kind.roles)) for duty in duties}
            for duty, columns in work.items():
                for role, column in zip(kind.roles, columns, strict=True):
                    staff[duty, role].append(column)
            schedule.work.append(work)
            schedule.crews.append(self._keep_weeks_workable(week, kind, self.hired[i], work))
        for (duty, role), columns in staff.items():
            terms = plus(columns)
            for cell in week.covered_by(duty, role):
                cover[cell] += terms
            if week.timed:
                self._budget.check()
                if duty.breaks:
                    self._place_breaks(schedule, Post(duty, role), columns, cover)

    def _keep_weeks_workable(
        self, week: Week, kind: WorkerType, hired: int, work: dict[Duty, list[int]]
    ) -> list[Crew]:
        if week.clashes and not self._loose:
            return form_crews(self.program, week, kind, hired, work, self._budget)
        if week.clashes:
            limit_busy(self.program, week, hired, work)
        return count_days(self.program, kind, hired, work)

    def _place_breaks(self, schedule: Schedule, post: Post, staff: list[int], cover: list[Terms]) -> None:
        duty, pauses = post.duty, post.duty.shift.breaks
        schedule.breaks[post] = []
        for placings in break_choices(pauses, duty.end - duty.start):
            takers = {placing: self.program.count() for placing in placings}
            self.program.same(list(takers.values()), staff)
            schedule.breaks[post].append(takers)
            for placing, column in takers.items():
                for i, at in placing:
                    away = (duty.start + at, duty.start + at + pauses[i].minutes)
                    for cell in schedule.week.during(away, post.role):
                        cover[cell].append((column, -1))

    def _meet_demand(self, week: Week, cover: list[Terms], chance: float) -> None:
        program = self.program
        for (need, weight, _), terms in zip(week.cells, cover, strict=True):
            row, people = need.row, need.people
            if people and (row.under_cost is not None or self._may_miss):
                short = program.count(0, people)
                terms.append((short, 1))
                if row.under_cost is None:
                    self.missed.append((short, weight * max(chance, 0.001)))  # hard in every outcome
                else:
                    self.cost.append((short, row.under_cost * weight * chance))
            if row.over_cost and not row.exact:
                over = program.count()
                terms.append((over, -1))
                self.cost.append((over, row.over_cost * weight * chance))
            if people or row.exact or row.over_cost:
                program.require(terms, people, people if row.exact or row.over_cost else math.inf)
