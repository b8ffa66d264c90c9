"""The compact model's variables, and the few ways in which rules constrain them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from pyscipopt import Expr, Model, quicksum
from pyscipopt.scip import Term

from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Assignment, Employee, Roster
from shiftwright.solver.budget import Budget

Linear = Any  # a PySCIPOpt expression, or a plain number where nothing is left to decide

_CONSTANT = Term()
_TOLERANCE = 1e-6


class Impossible(Exception):
    """A hard limit is broken by what is already fixed."""


class Option(NamedTuple):
    duty: Duty
    role: str | None
    taken: Linear  # a binary variable, or 1 for history and for what is fixed


def is_open(value: Linear) -> bool:
    return isinstance(value, Expr)


def constant_of(value: Linear) -> float:
    """Its value when nobody works any open option."""
    return float(value.terms.get(_CONSTANT, 0) if is_open(value) else value)


def total(values: Iterable[Linear]) -> Linear:
    terms = list(values)
    return quicksum(terms) if any(map(is_open, terms)) else sum(terms)


def taken(options: Iterable[Option]) -> Linear:
    return total(option.taken for option in options)


class OpenLine:
    """One person's options day by day, with their history, and on past an edge that wraps."""

    def __init__(self, grid: "Grid", person: Employee, days: dict[int, list[Option]]) -> None:
        self.grid, self.person, self.days = grid, person, days
        self.calendar = grid.problem.calendar
        self.first = grid.problem.first_known_day(person.id)
        self.horizon, self.known = range(self.calendar.days), range(self.first, self.calendar.days)
        self.credits = grid.problem.credits(person.id)
        self.ring: Sequence[OpenLine] = (self,)
        self.place = 0
        self._works: dict[tuple[int, frozenset[str] | None], Linear] = {}
        self.used: Linear = grid.any_of([self.works(day) for day in self.horizon]) if person.optional else 1

    def locate(self, day: int) -> tuple["OpenLine", int, int]:
        """Whose line a day lies in, which day of it, and how many repeats away."""
        laps, inside = divmod(day, self.calendar.days) if self.calendar.wraps else (0, day)
        return self.ring[(self.place + laps) % len(self.ring)], inside, laps

    def on(self, day: int, shifts: Selection = ALL) -> list[Option]:
        line, inside, laps = self.locate(day)
        options = [option for option in line.days.get(inside, ()) if option.duty.shift.id in shifts]
        return (
            [one._replace(duty=one.duty.lapped(self.calendar, laps)) for one in options] if laps else options
        )

    def most_on(self, day: int) -> int:
        """How many shifts the day can hold."""
        line, inside, _ = self.locate(day)
        options = line.days.get(inside, [])
        return min(len(options), line.person.max_shifts_per_day) if inside >= 0 else len(options)

    def any_of(self, options: Sequence[Option]) -> Linear:
        """1 if one of these options of one day is taken, else 0."""
        if not options:
            return 0
        if not is_open(options[0].taken):
            return 1
        at_once = max(one.duty.start for one in options) < min(one.duty.end for one in options)
        if at_once or self.most_on(options[0].duty.day) <= 1:
            return taken(options)
        return self.grid.any_of([option.taken for option in options])

    def works(self, day: int, shifts: Selection = ALL) -> Linear:
        line, inside, _ = self.locate(day)
        if (inside, shifts.ids) not in line._works:
            line._works[inside, shifts.ids] = line.any_of(line.on(inside, shifts))
        return line._works[inside, shifts.ids]

    def at_most(self, value: Linear, limit: float, cost: float | None, *, whole: bool = True) -> Linear:
        """As `Grid.at_most`, for a rule, which lapses if the person is left out."""
        if self.person.optional and (idle_excess := constant_of(value) - limit) > 0:
            value = value - idle_excess * (1 - self.used)
        return self.grid.at_most(value, limit, cost, whole=whole)


class Grid:
    def __init__(
        self,
        problem: Roster,
        model: Model,
        budget: Budget,
        start: Sequence[Assignment],
        free: Collection[tuple[str, int]] | None,
    ) -> None:
        self.problem, self.model, self.budget = problem, model, budget
        self._costs: list[Linear] = []
        self._scale, self._offset = 1.0, 0.0
        fixed: dict[str, dict[int, list[Option]]] = defaultdict(lambda: defaultdict(list))
        for employee, duty, role in [*problem.history, *start]:
            if duty.day < 0 or (free is not None and (employee, duty.day) not in free):
                fixed[employee][duty.day].append(Option(duty, role, 1))
        self.lines = []
        for person in problem.employees:
            days = dict(fixed[person.id])
            for day, duties in enumerate(problem.duties):
                budget.check()
                if person.max_shifts_per_day and (free is None or (person.id, day) in free):
                    days[day] = [
                        Option(duty, role, self.binary()) for duty in duties for role in person.roles
                    ]
            self.lines.append(OpenLine(self, person, days))
        for place, line in enumerate(self.lines if problem.calendar.rotating else ()):
            line.ring, line.place = self.lines, place

    def binary(self) -> Linear:
        return self.model.addVar(vtype="B")

    def amount(self, *, whole: bool) -> Linear:
        return self.model.addVar(vtype="I" if whole else "C")

    def any_of(self, flags: Sequence[Linear]) -> Linear:
        """1 if one of the 0-or-1 values is 1, else 0."""
        if any(not is_open(flag) and flag for flag in flags):
            return 1
        flags = [flag for flag in flags if is_open(flag)]
        if len(flags) <= 1:
            return total(flags)
        some = self.binary()
        for flag in flags:
            self.model.addCons(flag <= some)
        self.model.addCons(some <= quicksum(flags))
        return some

    def pay(self, cost: Linear) -> None:
        self._costs.append(cost)

    def at_most(
        self, value: Linear, limit: float, cost: float | None = None, *, whole: bool = True
    ) -> Linear:
        """Keeps `value` within `limit` or, with a `cost`, pays for each unit above it. Returns that excess."""
        if not is_open(value):
            excess = value - limit if value - limit > _TOLERANCE else 0
            if excess and cost is None:
                raise Impossible
            self.pay(excess * (cost or 0))
            return excess
        if cost == 0:
            return 0
        self.budget.check()
        if cost is None:
            self.model.addCons(value <= limit)
            return 0
        excess = self.amount(whole=whole and limit == int(limit))
        self.model.addCons(value - excess <= limit)
        self.pay(cost * excess)
        return excess

    def set_objective(self) -> None:
        objective = quicksum(self._costs)
        self._offset = constant_of(objective)
        # SCIP's tolerances are absolute, so very small costs are scaled up to 1.
        largest = max((abs(cost) for term, cost in objective.terms.items() if term != _CONSTANT), default=0)
        self._scale = largest if 0 < largest < 1 else 1
        self.model.setObjective((objective - self._offset) * (1 / self._scale))

    def unscaled(self, objective: float) -> float:
        return objective * self._scale + self._offset

    def options(self) -> Iterable[tuple[Assignment, Linear]]:
        for line in self.lines:
            for day in line.horizon:
                for duty, role, flag in line.days.get(day, ()):
                    yield Assignment(line.person.id, duty, role), flag

    def suggest(self, assignments: Sequence[Assignment]) -> None:
        chosen, solution = set(assignments), self.model.createPartialSol()
        for assignment, flag in self.options():
            if is_open(flag):
                self.model.setSolVal(solution, flag, assignment in chosen)
        self.model.addSol(solution)

    def assignments(self, solution: Any) -> tuple[Assignment, ...]:
        value = self.model.getSolVal
        return tuple(one for one, flag in self.options() if not is_open(flag) or value(solution, flag) > 0.5)
