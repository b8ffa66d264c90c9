"""The usual compact model in CP-SAT, for the rules that the benchmark's rosters use.

One Boolean per person, duty and role; runs and sequences are clauses, and rest is cliques.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from typing import Any

from ortools.sat.python import cp_model

from shiftwright.problem.pay import pay_hours
from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.shifts import Duty, overlap
from shiftwright.problem.types import Assignment, Employee, Request, Roster
from shiftwright.rules.accompanied import Accompanied
from shiftwright.rules.apart import Apart
from shiftwright.rules.fair import Fair
from shiftwright.rules.measure import MINUTES_PER, Measure
from shiftwright.rules.rest import Rest
from shiftwright.rules.run import Run
from shiftwright.rules.sequence import Sequence as SequenceRule
from shiftwright.rules.total import Total
from shiftwright.solver.roster.cells import cells_of

Flag = Any  # a Boolean variable or its negation
Sum = Any
LARGEST_SUM = 10**7

total = cp_model.LinearExpr.sum


class Rival:
    def __init__(self, problem: Roster, seconds: float) -> None:
        """Raises TimeoutError if building takes longer than `seconds`."""
        plain = all(one.max_shifts_per_day == 1 and not one.optional for one in problem.employees)
        if not plain or problem.history or problem.published or problem.calendar.wraps:
            raise NotImplementedError("the rival takes only plain rosters")
        self.problem, self.model, self.days = problem, cp_model.CpModel(), range(problem.calendar.days)
        self.costs: list[Sum] = []
        self.options: dict[tuple[str, int], list[tuple[Assignment, Flag]]] = {}
        self._works: dict[tuple[str, int, Selection], Flag] = {}
        deadline = time.monotonic() + seconds
        for person in problem.employees:
            if time.monotonic() > deadline:
                raise TimeoutError
            self._person(person)
        self._demand()
        for rule in (rule for rule in problem.rules if rule.joint):
            getattr(self, f"_{rule.kind}")(rule, [one for one in problem.employees if one.id in rule.who])
        self.model.minimize(total(self.costs))

    def solve(self, seconds: float, better: Callable[[float], None]) -> tuple[list[Assignment] | None, float]:
        """The best roster, and a bound."""

        class Watch(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                better(self.objective_value)

        solver = cp_model.CpSolver()
        # Eight workers bring in its whole portfolio, which beats two even on two cores.
        solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 8, seconds
        if solver.solve(self.model, Watch()) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return None, solver.best_objective_bound
        chosen = [one for day in self.options.values() for one, flag in day if solver.boolean_value(flag)]
        return chosen, solver.best_objective_bound

    def _person(self, person: Employee) -> None:
        problem = self.problem
        rules = [rule for rule in problem.rules if not rule.joint and rule.concerns(person.id)]
        barred = [rule.shifts for rule in rules if isinstance(rule, Total) and _bars(rule)]
        for day, duties in enumerate(problem.duties):
            self.options[person.id, day] = options = [
                (Assignment(person.id, duty, role), self.model.new_bool_var(""))
                for duty in duties
                if not any(duty.shift.id in shifts for shifts in barred)
                for role in person.roles
            ]
            if rate := person.hourly_rate:
                self.costs += [rate * pay_hours(problem, one.duty) * flag for one, flag in options]
            self.works(person, day)
        for request in problem.requests_of[person.id]:
            self._request(request, person)
        if any(shift.timed for shift in problem.shifts):
            self._rest(Rest(path="", hours=0), person)
        for rule in rules:
            getattr(self, f"_{rule.kind}")(rule, person)

    def flags(
        self, person: Employee, days: Iterable[int], shifts: Selection = ALL
    ) -> list[tuple[Duty, Flag]]:
        options = (option for day in days for option in self.options.get((person.id, day), ()))
        return [(one.duty, flag) for one, flag in options if one.duty.shift.id in shifts]

    def works(self, person: Employee, day: int, shifts: Selection = ALL) -> Flag:
        if (key := (person.id, day, shifts)) not in self._works:
            flags = [flag for _, flag in self.flags(person, [day], shifts)]
            self._works[key] = flags[0] if len(flags) == 1 else self.model.new_bool_var("")
            if len(flags) != 1:
                self.model.add_exactly_one(~self._works[key], *flags)
        return self._works[key]

    def never(self, flags: Sequence[Flag], cost: float | None) -> None:
        allowed = [] if cost is None else [self.model.new_bool_var("")]
        self.model.add_bool_or(*allowed, *(~flag for flag in flags))
        self.costs += [cost * flag for flag in allowed]

    def at_most(self, value: Sum, limit: float, cost: float | None) -> None:
        excess = 0 if cost is None else self.model.new_int_var(0, LARGEST_SUM, "")
        self.model.add(value <= int(limit) + excess)
        self.costs.append((cost or 0) * excess)

    def _request(self, request: Request, person: Employee) -> None:
        if not request.span:
            for day in request.days:
                flag = self.works(person, day, request.shifts)
                self._refuse(~flag if request.work else flag, request.cost)
            return
        for duty, flag in self.flags(person, self.days, request.shifts):
            if hours := overlap(duty.span, request.span) / 60:
                self._refuse(flag, request.cost and request.cost * hours)

    def _refuse(self, flag: Flag, cost: float | None) -> None:
        if cost is None:
            self.model.add_bool_or(~flag)
        else:
            self.costs.append(cost * flag)

    def _takers(self) -> dict[Duty, list[tuple[Assignment, Flag]]]:
        takers = defaultdict(list)
        for one, flag in (option for options in self.options.values() for option in options):
            takers[one.duty].append((one, flag))
        return takers

    def _demand(self) -> None:
        takers, people = self._takers(), len(self.problem.employees)
        for cell in cells_of(self.problem):
            row, need = cell.need.row, cell.need.people
            present = (option for duty in cell.duties for option in takers[duty])
            flags = [
                flag for one, flag in present if row.role in (None, one.role) and one.employee in row.who
            ]
            short = self.model.new_int_var(0, 0 if row.under_cost is None else need, "")
            over = self.model.new_int_var(0, 0 if row.exact else people, "")
            self.model.add(total(flags) + short - over == need)
            self.costs.append(cell.weight * ((row.under_cost or 0) * short + row.over_cost * over))

    def _sum(self, rule: Measure, person: Employee, period: range) -> Sum:
        calendar = self.problem.calendar
        days = [day for day in period if day in self.days and calendar.matches(rule.days, day)]
        if rule.of != "weekends":
            flags = self.flags(person, days, rule.shifts)
            credits = self.problem.credits(person.id) if rule.takes_credit else {}
            leave = round(60 * sum(credits.get(day, 0) for day in days))
            return leave + total(
                [flag * (duty.minutes if rule.of in MINUTES_PER else 1) for duty, flag in flags]
            )
        worked = []
        for weekend in calendar.weekends(range(max(period.start, 0), min(period.stop, calendar.days))):
            worked.append(self.model.new_bool_var(""))
            flags = [self.works(person, day, rule.shifts) for day in weekend if day in days]
            self.model.add_max_equality(worked[-1], [0, *flags])
        return total(worked)

    def _total(self, rule: Total, person: Employee) -> None:
        unit = MINUTES_PER.get(rule.of, 1)
        for period, whole in rule.periods(self.problem.calendar, 0):
            value, cost = self._sum(rule, person, period), rule.cost and rule.cost / unit
            if rule.max is not None:
                self.at_most(value, rule.max * unit, cost)
            if rule.min and whole:
                self.at_most(-value, -rule.min * unit, cost)

    def _run(self, rule: Run, person: Employee) -> None:
        flags = [self.works(person, day, rule.shifts) for day in self.days]
        flags = flags if rule.of == "work" else [~flag for flag in flags]
        for first in range(len(flags) - rule.max) if rule.max is not None else ():
            self.never(flags[first : first + rule.max + 1], rule.cost)
        for length in range(1, rule.min or 0):
            for first in range(1, len(flags) - length):
                run = [~flags[first - 1], *flags[first : first + length], ~flags[first + length]]
                self.never(run, rule.cost and rule.cost * ((rule.min or 0) - length))

    def _sequence(self, rule: SequenceRule, person: Employee) -> None:
        for first in range(len(self.days) - len(rule.pattern) + 1):
            steps = enumerate(rule.pattern, first)
            flags = [(self.works(person, day, step.shifts), step.work) for day, step in steps]
            if self.problem.calendar.matches(rule.days, first):
                self.never([flag if wanted else ~flag for flag, wanted in flags], rule.cost)

    def _rest(self, rule: Rest, person: Employee) -> None:
        if rule.cost is not None:
            raise NotImplementedError("the rival takes only hard rest")
        for day in self.days:
            earlier = self.flags(person, [day], rule.after)
            for later_day in range(day + 1, day + rule.reach):
                later = self.flags(person, [later_day], rule.before)
                for end in {duty.end for duty, _ in earlier}:
                    if soon := [flag for duty, flag in later if duty.start < end + rule.minutes]:
                        self.model.add_at_most_one(
                            *soon, *(flag for duty, flag in earlier if duty.end >= end)
                        )

    def _fair(self, rule: Fair, people: Sequence[Employee]) -> None:
        if any(person.fte != 1 for person in people):
            raise NotImplementedError("the rival takes fairness only at full time")
        unit = MINUTES_PER.get(rule.of, 1)
        least, most = (self.model.new_int_var(0, LARGEST_SUM, "") for _ in range(2))
        for person in people:
            share = self._sum(rule, person, self.days)
            self.model.add(least <= share)
            self.model.add(share <= most)
        self.at_most(most - least, rule.max_spread * unit, rule.cost and rule.cost / unit)

    def _apart(self, rule: Apart, people: Sequence[Employee]) -> None:
        for one, other in combinations(people, 2):
            for mine, flag in self.flags(one, self.days):
                for theirs, other_flag in self.flags(other, range(mine.day - 1, mine.day + 2)):
                    if overlap(mine.span, theirs.span):
                        self.never([flag, other_flag], rule.cost)

    def _accompanied(self, rule: Accompanied, people: Sequence[Employee]) -> None:
        takers = self._takers()
        for person in people:
            for duty, flag in self.flags(person, self.days):
                others = [
                    f for one, f in takers[duty] if one.employee in rule.by and one.employee != person.id
                ]
                self.never([flag, *(~other for other in others)], rule.cost)


def _bars(rule: Total) -> bool:
    return rule.max == 0 and rule.hard_part() is rule and rule.days.is_all and rule.of != "weekends"
