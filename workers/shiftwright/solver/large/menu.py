"""What a person can do with a day: be off, or work one duty or several, each in one of their roles."""

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from shiftwright.problem.calendar import Calendar
from shiftwright.problem.shifts import Duty, Shift
from shiftwright.problem.types import Assignment, Employee, Roster
from shiftwright.rules.rest import Rest
from shiftwright.rules.total import Total
from shiftwright.solver.large.tables import Array, starts

Work = tuple[Duty, ...]  # one day's duties in order, with times counted from that day's midnight
Option = tuple[tuple[int, str | None], ...]  # places in the day's list of duties, each with a role

COMBINATIONS_A_DAY = 6_000
COMBINATIONS_IN_ALL = 6_000_000


def from_midnight(calendar: Calendar, day: int, duties: Iterable[Duty]) -> Work:
    midnight = calendar.at(day, 0)
    return tuple(
        Duty(0, shift, start - midnight, end - midnight, breaks) for _, shift, start, end, breaks in duties
    )


@dataclass(frozen=True, eq=False)
class DayMenu:
    """Shared by all days that have the same duties. The first option is the day off."""

    works: list[Work]  # what the rules can tell apart: roles never, the places of breaks seldom
    options: list[Option]
    work_of: Array  # by option
    complete: bool  # false where there were too many ways to combine duties, and a sample stands for them

    @cached_property
    def places(self) -> dict[frozenset[tuple[int, str | None]], int]:
        return {frozenset(option): i for i, option in enumerate(self.options)}

    @cached_property
    def parts(self) -> tuple[Array, Array, Array]:
        """The option, the duty and the role of each duty in each option."""
        found = [(i, duty, role) for i, option in enumerate(self.options) for duty, role in option]
        options, duties, roles = zip(*found, strict=True) if found else ((), (), ())
        return np.array(options, int), np.array(duties, int), np.array([role or "" for role in roles], str)


@dataclass(frozen=True, eq=False)
class Menu:
    """The options of the whole horizon, numbered on from day to day."""

    duties: list[list[Duty]]
    days: list[DayMenu]

    @cached_property
    def first(self) -> Array:
        """Each day's first option, and the end of the last day's."""
        return starts([len(day.options) for day in self.days])

    @cached_property
    def parts(self) -> tuple[Array, Array, Array]:
        """As for one day, with the duties too numbered on from day to day."""
        first_duty = starts([len(duties) for duties in self.duties])
        return (
            np.concatenate([day.parts[0] + first for day, first in zip(self.days, self.first, strict=False)]),
            np.concatenate([day.parts[1] + first for day, first in zip(self.days, first_duty, strict=False)]),
            np.concatenate([day.parts[2] for day in self.days]),
        )

    def summed(self, by_duty: Array) -> Array:
        """By option, the sum of a figure over its duties."""
        options, duties, _ = self.parts
        return np.bincount(options, by_duty[duties], self.first[-1]).astype(float)

    def assignments(self, employee: str, line: Sequence[int]) -> Iterator[Assignment]:
        for duties, day, choice in zip(self.duties, self.days, line, strict=True):
            for place, role in day.options[choice]:
                yield Assignment(employee, duties[place], role)

    def line_of(self, assignments: Sequence[Assignment]) -> list[int] | None:
        """Each day's option, if the menu has them all."""
        chosen: list[set[tuple[int, str | None]]] = [set() for _ in self.days]
        for _, duty, role in assignments:
            if duty not in self.duties[duty.day]:
                return None
            chosen[duty.day].add((self.duties[duty.day].index(duty), role))
        line = [day.places.get(frozenset(one), -1) for day, one in zip(self.days, chosen, strict=True)]
        return None if -1 in line else line


class _Appetite(NamedTuple):
    """All about a person that decides their menu."""

    roles: tuple[str | None, ...]
    shifts: int
    gap: float = 0  # between two duties of one day, in minutes
    minutes: float = math.inf  # in one day


class Menus:
    def __init__(self, problem: Roster) -> None:
        self.problem = problem
        self._duties = [
            from_midnight(problem.calendar, day, duties) for day, duties in enumerate(problem.duties)
        ]
        self._breaks_are_read = any(rule.reads_breaks for rule in problem.rules)
        self._menus: dict[_Appetite, Menu] = {}
        splitters = sum(person.max_shifts_per_day > 1 for person in problem.employees)
        self._room = min(COMBINATIONS_A_DAY, COMBINATIONS_IN_ALL // max(splitters * len(self._duties), 1))

    def of(self, person: Employee) -> Menu:
        appetite = self._appetite(person)
        if appetite not in self._menus:
            shared = {duties: self._day(duties, appetite) for duties in dict.fromkeys(self._duties)}
            self._menus[appetite] = Menu(self.problem.duties, [shared[duties] for duties in self._duties])
        return self._menus[appetite]

    def _appetite(self, person: Employee) -> _Appetite:
        gap, minutes = 0.0, math.inf
        for rule in self.problem.rules if person.max_shifts_per_day > 1 else ():
            if rule.cost is not None or not rule.concerns(person.id):
                continue
            if isinstance(rule, Rest) and rule.same_day and rule.after.is_all and rule.before.is_all:
                gap = max(gap, rule.minutes)
            if isinstance(rule, Total) and rule.max is not None and _caps_the_day(rule):
                minutes = min(minutes, rule.max * (60 if rule.of == "hours" else 1) + 1e-4)
        return _Appetite(person.roles, person.max_shifts_per_day, gap, minutes)

    def _day(self, duties: Work, appetite: _Appetite) -> DayMenu:
        level: list[tuple[int, ...]] = [(i,) for i in range(len(duties))] if appetite.shifts else []
        groups, complete, room = [(), *level], True, self._room
        for size in range(2, appetite.shifts + 1):
            fitting = room // len(appetite.roles) ** size
            level, whole = _longer(level, duties, appetite, fitting, last=size == appetite.shifts)
            groups, complete = groups + level, complete and whole
            room -= len(level) * len(appetite.roles) ** size
        if not complete:
            groups = list(dict.fromkeys([*groups, *self._published(duties, appetite)]))
        stand_in = range(len(duties)) if self._breaks_are_read else _first_with_the_same_hours(duties)
        works: dict[tuple[int, ...], int] = {}
        options: list[Option] = []
        work_of = []
        for group in groups:
            work = works.setdefault(tuple([stand_in[i] for i in group]), len(works))
            for roles in product(appetite.roles, repeat=len(group)):
                options.append(tuple(zip(group, roles, strict=True)))
                work_of.append(work)
        in_order = [tuple(sorted((duties[i] for i in work), key=lambda one: one.span)) for work in works]
        return DayMenu(in_order, options, np.array(work_of), complete)

    def _published(self, duties: Work, appetite: _Appetite) -> Iterator[tuple[int, ...]]:
        """A sample must still let people keep the days that they have."""
        places = {duty: i for i, duty in enumerate(duties)}
        for (_, day), assignments in self.problem.published_on.items():
            work = from_midnight(self.problem.calendar, day, (one.duty for one in assignments))
            group = {places.get(duty, -1) for duty in work}
            fits = all(_apart(duties[i], duties[j], 0) for i, j in combinations(group - {-1}, 2))
            if -1 not in group and fits and len(group) <= appetite.shifts:
                yield tuple(sorted(group))


def _first_with_the_same_hours(duties: Work) -> list[int]:
    first: dict[tuple[Shift, int, int], int] = {}
    return [first.setdefault((duty.shift, duty.start, duty.end), i) for i, duty in enumerate(duties)]


def _caps_the_day(rule: Total) -> bool:
    plain = rule.shifts.is_all and rule.days.is_all and not rule.split_at_midnight and rule.pay_factor is None
    return plain and rule.of in ("hours", "minutes") and rule.per == "day"


def _apart(one: Duty, other: Duty, gap: float) -> bool:
    timed = one.shift.timed and other.shift.timed
    return not timed or max(one.start - other.end, other.start - one.end) >= gap


def _longer(
    groups: list[tuple[int, ...]], duties: Work, appetite: _Appetite, room: int, *, last: bool
) -> tuple[list[tuple[int, ...]], bool]:
    """The groups with one more duty, as many as there is room for, and whether that is all of them."""
    start, end, minutes = (
        np.array([getattr(one, key) for one in duties]) for key in ("start", "end", "minutes")
    )
    untimed = np.array([not one.shift.timed for one in duties])
    further = []
    for group in groups:
        fits = minutes + minutes[list(group)].sum() <= appetite.minutes
        for i in group:
            fits &= untimed | untimed[i] | (np.maximum(start - end[i], start[i] - end) >= appetite.gap)
        further.append((np.flatnonzero(fits[group[-1] + 1 :]) + group[-1] + 1).astype(np.int16))
    edges = starts([len(places) for places in further])
    count = int(edges[-1])
    kept = (
        range(count) if count <= room else sorted(random.Random(0).sample(range(count), room // (2 - last)))
    )
    owners = np.searchsorted(edges, kept, side="right") - 1
    longer = [(*groups[g], int(further[g][i - edges[g]])) for g, i in zip(owners, kept, strict=True)]
    return longer, count <= room
