"""The compact model's variables: each person's options, day by day."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from pyscipopt import Model

from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Assignment, Employee, Roster
from shiftwright.solver.budget import Budget
from shiftwright.solver.compact.program import Linear, Program, constant_of, is_open, total


class Option(NamedTuple):
    duty: Duty
    role: str | None
    taken: Linear  # a binary variable, or 1 for history and for what is fixed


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

    def at_most(self, value: Linear, limit: float, cost: float | None, *, whole: bool = True) -> None:
        """As `Program.at_most`, for a rule, which lapses if the person is left out."""
        if self.person.optional and (idle_excess := constant_of(value) - limit) > 0:
            value = value - idle_excess * (1 - self.used)
        self.grid.at_most(value, limit, cost, whole=whole)


class Grid(Program):
    def __init__(
        self,
        problem: Roster,
        model: Model,
        budget: Budget,
        start: Sequence[Assignment],
        free: Collection[tuple[str, int]] | None,
    ) -> None:
        super().__init__(model, budget)
        self.problem = problem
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
