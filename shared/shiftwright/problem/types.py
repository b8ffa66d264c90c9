"""A validated problem. Tags, counts and time zones are resolved; `path` points back into the user's JSON."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from shiftwright.problem.calendar import WEEK, Calendar
from shiftwright.problem.demand import Demand, Need, needs_of
from shiftwright.problem.selectors import ALL, EVERY_DAY, Days, Selection
from shiftwright.problem.shifts import Duty, Shift, Span, duties_on


@dataclass(frozen=True)
class Options:
    time_limit_s: float = 60
    gap: float = 0
    seed: int = 0
    alternatives: int = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class _Question:
    calendar: Calendar
    name: str | None = None
    options: Options = Options()
    metadata: dict[str, Any] | None = None
    shifts: tuple[Shift, ...] = ()
    demand: tuple[Demand, ...] = ()
    demand_scale: Fraction = Fraction(1)

    @cached_property
    def needs(self) -> list[Need]:
        return [need for row in self.demand for need in needs_of(row, self.calendar, self.demand_scale)]


@dataclass(frozen=True, kw_only=True)
class WorkerType:
    path: str
    id: str
    roles: tuple[str, ...]
    days_off: int
    consecutive_days_off: bool
    cost: float = 1
    min: int = 0
    max: int | None = None
    metadata: dict[str, Any] | None = None


@dataclass(frozen=True)
class Outcome:
    name: str
    probability: float
    problem: "Staffing"  # with the outcome's settings applied, and the same worker types


@dataclass(frozen=True, eq=False, kw_only=True)
class Staffing(_Question):
    """How many workers of which type, for a repeating week. Day 0 is Monday."""

    calendar: Calendar = WEEK
    worker_types: tuple[WorkerType, ...]
    week_starts: int = 0
    rest_hours: float = 0
    room: bool = False  # whether the result should say how far demand can grow
    outcomes: tuple[Outcome, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Employee:
    id: str
    name: str | None = None
    roles: tuple[str | None, ...] = (None,)  # a person with no roles works in the role None
    hourly_rate: float = 0
    fte: float = 1
    max_shifts_per_day: int = 1
    optional: bool = False
    hire_cost: float = 0
    idle_cost: float = 0
    metadata: dict[str, Any] | None = None

    @property
    def label(self) -> str:
        return self.name or self.id


class Assignment(NamedTuple):
    employee: str
    duty: Duty
    role: str | None = None


@dataclass(frozen=True, kw_only=True)
class Premium:
    pay_factor: float
    days: Days = EVERY_DAY
    shifts: Selection = ALL
    clocks: Span | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Request:
    path: str
    employee: str
    work: bool
    days: tuple[int, ...]  # of the horizon; for a request by time, those that it touches
    span: Span | None = None
    shifts: Selection = ALL
    cost: float | None = None
    credit_hours: float = 0
    name: str | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Published:
    assignments: tuple[Assignment, ...]
    change_cost: float = 1
    frozen_days: int = 0  # nothing may change on the horizon's first so many days
    frozen_cost: float | None = None  # set only in the search for the closest roster


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    """What every rule has. Each kind of rule is a module of `shiftwright.rules`."""

    kind: ClassVar[str]
    joint: ClassVar[bool] = False  # whether it ties people to one another
    follows_on: ClassVar[bool] = False  # whether it reads on from one line of a rotation into the next

    path: str
    name: str | None = None
    who: Selection = ALL
    cost: float | None = None

    def hard_part(self) -> "Rule | None":
        return self if self.cost is None else None

    @property
    def reads_breaks(self) -> bool:
        return False

    @property
    def only_forbids_work(self) -> bool:
        """Whether taking a shift out of a roster can never break it. False is always safe."""
        return False

    def concerns(self, employee: str) -> bool:
        return employee in self.who

    def treatment_of(self, employee: str) -> Hashable:
        """The same for any two people whom the rule cannot tell apart."""
        return employee in self.who

    def words(self) -> str:
        """What the rule asks, as a planner would say it."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class Roster(_Question):
    """Which named person works when."""

    employees: tuple[Employee, ...]
    premiums: tuple[Premium, ...] = ()
    requests: tuple[Request, ...] = ()
    history: tuple[Assignment, ...] = ()
    published: Published | None = None
    rules: tuple[Rule, ...] = ()

    @cached_property
    def people(self) -> dict[str, Employee]:
        return {person.id: person for person in self.employees}

    @cached_property
    def breaks_matter(self) -> bool:
        """Whether anything depends on when a break is taken. If not, each comes as early as it may."""
        return (
            any(row.timed for row in self.demand)
            or any(premium.clocks for premium in self.premiums)
            or any(rule.reads_breaks for rule in self.rules)
        )

    @cached_property
    def duties(self) -> list[list[Duty]]:
        """For each day, every duty that could be worked."""
        return [
            [
                duty
                for shift in self.shifts
                for duty in duties_on(self.calendar, shift, day, every_break=self.breaks_matter)
            ]
            for day in range(self.calendar.days)
        ]

    @cached_property
    def requests_of(self) -> dict[str, list[Request]]:
        found = defaultdict(list)
        for request in self.requests:
            found[request.employee].append(request)
        return found

    @cached_property
    def history_of(self) -> dict[str, list[Duty]]:
        found = defaultdict(list)
        for entry in self.history:
            found[entry.employee].append(entry.duty)
        return found

    @cached_property
    def published_on(self) -> dict[tuple[str, int], list[Assignment]]:
        found = defaultdict(list)
        for entry in self.published.assignments if self.published else ():
            found[entry.employee, entry.duty.day].append(entry)
        return dict(found)

    def first_known_day(self, employee: str) -> int:
        return min((duty.day for duty in self.history_of[employee]), default=0)

    def credits(self, employee: str) -> dict[int, float]:
        """The hours of paid leave on each day."""
        hours: dict[int, float] = defaultdict(float)
        for request in self.requests_of[employee]:
            for day in request.days if request.credit_hours else ():
                hours[day] += request.credit_hours
        return dict(hours)


Problem = Staffing | Roster
