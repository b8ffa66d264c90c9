"""What each option costs a person whatever else they work: wages, requests, changes. Infinite if barred."""

import math
from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np

from shiftwright.problem.pay import pay_hours
from shiftwright.problem.selectors import Selection
from shiftwright.problem.shifts import Span
from shiftwright.problem.types import Assignment, Employee, Published, Roster
from shiftwright.solver.large.menu import DayMenu, Menu
from shiftwright.solver.large.tables import Array


def or_barred(cost: float | None) -> float:
    return math.inf if cost is None else cost


class Costs:
    def __init__(self, problem: Roster) -> None:
        self.problem = problem
        self._duties = [duty for day in problem.duties for duty in day]
        self._working = cache(_working)
        self._paid = cache(lambda menu: menu.summed(self._pay_hours))
        self._chosen = cache(
            lambda shifts: np.array([duty.shift.id in shifts for duty in self._duties], bool)
        )

    @cached_property
    def _pay_hours(self) -> Array:
        return np.array([pay_hours(self.problem, duty) for duty in self._duties], float)

    @cached_property
    def _spans(self) -> Array:
        return np.array([duty.span for duty in self._duties], int).reshape(-1, 2)

    def of(self, person: Employee, menu: Menu) -> Array:
        costs = person.hourly_rate * self._paid(menu) if person.hourly_rate else np.zeros(menu.first[-1])
        for request in self.problem.requests_of[person.id]:
            if request.span:
                hours = menu.summed(self._hours_within(request.span) * self._chosen(request.shifts))
                costs[hours > 0] += hours[hours > 0] * or_barred(request.cost)
                continue
            for day in request.days:
                refused = self._working(menu.days[day], request.shifts) != request.work
                costs[menu.first[day] : menu.first[day + 1]][refused] += or_barred(request.cost)
        if self.problem.published:
            self._add_changes(costs, person, menu, self.problem.published)
        return np.asarray(costs)

    def _hours_within(self, span: Span) -> Array:
        return np.asarray(np.diff(np.clip(self._spans, *span)).ravel() / 60)

    def _add_changes(self, costs: Array, person: Employee, menu: Menu, published: Published) -> None:
        for day in range(len(menu.days)):
            frozen = or_barred(published.frozen_cost) if day < published.frozen_days else 0
            changed = ~_keeping(menu, day, self.problem.published_on.get((person.id, day), ()))
            costs[menu.first[day] : menu.first[day + 1]][changed] += published.change_cost + frozen


def _working(day: DayMenu, shifts: Selection) -> Array:
    return np.array([any(duty.shift.id in shifts for duty in work) for work in day.works])[day.work_of]


def _keeping(menu: Menu, day: int, before: Sequence[Assignment]) -> Array:
    """By option of the day, whether it is what was published."""
    options, duties, roles = menu.days[day].parts
    count = len(menu.days[day].options)
    kept = np.bincount(options, minlength=count) == len(before)
    for _, old, role in before:
        same = [
            new.shift is old.shift and (new.span == old.span or not old.shift.flexible)
            for new in menu.duties[day]
        ]
        met = np.array(same, bool)[duties] & (True if role is None else roles == role)
        kept &= np.bincount(options[met], minlength=count) > 0
    return np.asarray(kept)
