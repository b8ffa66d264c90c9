"""Everything that concerns one person alone: their options, what each costs, their automaton and counters."""

import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from statistics import mode

import numpy as np

from shiftwright.problem.types import Employee, Roster, Rule
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.automaton import Automata, Automaton, TooManyStates
from shiftwright.solver.large.costs import Costs
from shiftwright.solver.large.counters import Amount, Counter, Counters, Tally, penalty
from shiftwright.solver.large.folding import Fold, folds_of
from shiftwright.solver.large.menu import DayMenu, Menu, Menus, from_midnight
from shiftwright.solver.large.tables import Array, joined
from shiftwright.solver.large.trackers import Past, Tracker, no_overlap, trackers_of


@dataclass(frozen=True, eq=False)
class Person:
    employee: Employee
    menu: Menu
    costs: Array  # by option; infinite where it is barred
    hired: float  # what any line costs on top
    left_out: float  # the whole cost of going without them; infinite if that is not allowed
    automaton: Automaton
    counters: list[Counter]
    unread: list[Rule]  # their rules that neither the automaton nor the counters keep


class People:
    def __init__(self, problem: Roster, budget: Budget, arcs_a_day: float = 0) -> None:
        self.problem, self._arcs_a_day = problem, arcs_a_day
        self._menus, self._costs = Menus(problem), Costs(problem)
        self._automata, self._counters = Automata(budget), Counters(problem)
        self.by_work, self._by_option = cache(_by_work), cache(self._tally_by_option)
        self._step = cache(self._step_of)

    def of(self, employee: Employee) -> Person:
        menu, past = self._menus.of(employee), self._past(employee)
        costs = self._costs.of(employee, menu)
        left_out = employee.idle_cost + costs[menu.first[:-1]].sum() if employee.optional else math.inf
        tracked, counted, unread = self._read_rules(employee, past)
        hired = employee.hire_cost + sum(self._charge(counter, menu, costs) for _, counter in counted)
        counted = [
            (rule, self._tightened(one, menu)) for rule, one in counted if self._binds(one, menu, costs)
        ]
        weekends = [(rule, one.tally.weekend) for rule, one in counted if rule and one.tally.weekend]
        trackers = [no_overlap(self.problem.calendar), *(tracker for _, tracker in tracked)]
        automaton, trackers = self._automaton(
            [*trackers, *dict.fromkeys(one for _, one in weekends)], past, menu
        )
        unread += [rule for rule, tracker in (*tracked, *weekends) if tracker not in trackers]
        counters = [counter for rule, counter in counted if rule not in unread]
        if folds := self._folds(counters, automaton, menu):
            left = [counter for counter in counters if not any(counter in fold.counters for fold in folds)]
            needed = {counter.tally.weekend for counter in left}
            trackers = [one for one in trackers if one in needed or not one.marks]
            trackers += [fold.tracker(self.problem.calendar) for fold in folds]
            with suppress(TooManyStates):
                automaton, counters = self._automata.of(trackers, past, menu), left
        return Person(employee, menu, costs, hired, left_out, automaton, counters, unread)

    def _read_rules(
        self, employee: Employee, past: Past
    ) -> tuple[list[tuple[Rule, Tracker]], list[tuple[Rule | None, Counter]], list[Rule]]:
        """The person's trackers and counters, each with its rule, and their own rules that are neither."""
        tracked: list[tuple[Rule, Tracker]] = []
        counted: list[tuple[Rule | None, Counter]] = []
        if employee.optional:
            counted.append((None, self._counters.hired()))
        unread = []
        for rule in self.problem.rules:
            if not rule.concerns(employee.id):
                continue
            if (counters := self._counters.of(rule, employee, past)) is not None:
                counted += [(rule, counter) for counter in counters]
            elif (trackers := trackers_of(rule, self.problem.calendar, past)) is not None:
                tracked += [(rule, tracker) for tracker in trackers]
            elif not rule.joint:
                unread.append(rule)
        return tracked, counted, unread

    def _folds(self, counters: list[Counter], automaton: Automaton, menu: Menu) -> list[Fold]:
        arcs, chosen = max(sum(len(layer.arc_to) for layer in automaton.layers) / len(menu.days), 1), []
        for fold in folds_of(counters) if self._arcs_a_day else ():
            # The usual day decides: a night across a clock change is rare, and adds few sums.
            step = int(np.gcd.reduce(self.by_work(fold.amount, mode(menu.days))))
            if (larger := arcs * fold.values(step or 1)) <= self._arcs_a_day:
                arcs = larger
                chosen.append(fold)
        return chosen

    def _past(self, employee: Employee) -> Past:
        work = defaultdict(list)
        for duty in sorted(self.problem.history_of[employee.id], key=lambda duty: duty.span):
            work[duty.day].append(duty)
        return Past(
            min(work, default=0),
            {day: from_midnight(self.problem.calendar, day, duties) for day, duties in work.items()},
        )

    def _automaton(self, trackers: list[Tracker], past: Past, menu: Menu) -> tuple[Automaton, list[Tracker]]:
        """Goes without the trackers that make it too large, and gives those that it keeps."""
        while True:
            try:
                return self._automata.of(trackers, past, menu), trackers
            except TooManyStates as error:
                trackers = [trackers[0], *(one for one in trackers[1:] if one != error.tracker)]

    def _tally_by_option(self, tally: Tally, menu: Menu) -> tuple[slice, Array, Array]:
        """The options of the tally's days, the most that each adds, and where each day's start among them."""
        parts = [
            self.by_work(tally.amounts.get(day), menu.days[day])[menu.days[day].work_of] for day in tally.days
        ]
        first = menu.first[tally.days.start : tally.days.stop + 1]
        return slice(first[0], first[-1]), joined(parts, np.int32), first[:-1] - first[0]

    def _charge(self, counter: Counter, menu: Menu, costs: Array) -> float:
        """Moves into the options' costs what needs no counter. Gives the cost that no line can avoid."""
        if counter.fair:
            return 0
        if not counter.tally.days:
            return float(penalty(counter, np.zeros(1))[0])
        options, amounts, _ = self._by_option(counter.tally, menu)
        if _within_a_day(counter):
            costs[options] += penalty(counter, amounts)
        elif counter.over == math.inf and not counter.tally.weekend and amounts.min() >= 0:
            costs[options][amounts > counter.high] = math.inf
        return 0

    def _step_of(self, tally: Tally, menu: Menu) -> int:
        return max(int(np.gcd.reduce(self._by_option(tally, menu)[1])), 1) if tally.days else 1

    def _tightened(self, counter: Counter, menu: Menu) -> Counter:
        """140 hours in shifts of 8 are 136, which multipliers cannot see for themselves."""
        step = self._step(counter.tally, menu)
        low = math.ceil(counter.low / step) * step if counter.under == math.inf else counter.low
        high = counter.high // step * step if counter.over == math.inf else counter.high
        return replace(counter, low=low, high=high) if step > 1 and low <= high else counter

    def _binds(self, counter: Counter, menu: Menu, costs: Array) -> bool:
        if counter.fair:
            return True
        if not counter.tally.days or _within_a_day(counter):
            return False
        options, amounts, days = self._by_option(counter.tally, menu)
        amounts = amounts * (costs[options] < math.inf)
        too_much = counter.over and np.maximum.reduceat(amounts, days).sum() > counter.high
        return bool(too_much or (counter.under and counter.low > 0))


def _within_a_day(counter: Counter) -> bool:
    return len(counter.tally.days) == 1 and not counter.tally.weekend


def _by_work(amount: Amount | None, day: DayMenu) -> Array:
    return np.array([amount(work) if amount else 0 for work in day.works], np.int32)
