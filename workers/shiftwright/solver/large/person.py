"""Everything that concerns one person alone: their options, what each costs, their automaton and counters."""

import math
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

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
        """Counters are folded into the automaton as long as it stays within `arcs_a_day`."""
        self.problem, self._arcs_a_day = problem, arcs_a_day
        self._menus, self._costs = Menus(problem), Costs(problem)
        self._automata, self._counters = Automata(budget), Counters(problem)
        self.by_work, self._by_option = cache(_by_work), cache(self._tally_by_option)

    def of(self, employee: Employee) -> Person:
        menu, past = self._menus.of(employee), self._past(employee)
        costs = self._costs.of(employee, menu)
        left_out = employee.idle_cost + costs[menu.first[:-1]].sum() if employee.optional else math.inf
        rules_of: dict[Tracker, list[Rule]] = {no_overlap(self.problem.calendar): []}
        trackers, unread, hired = list(rules_of), [], employee.hire_cost
        counted: list[tuple[Rule | None, Counter]] = [(None, self._counters.hired())] * employee.optional
        for rule in self.problem.rules:
            if not rule.concerns(employee.id):
                continue
            if (counters := self._counters.of(rule, employee, past)) is not None:
                counted += [(rule, counter) for counter in counters]
            elif (found := trackers_of(rule, self.problem.calendar, past)) is not None:
                for tracker in found:
                    trackers.append(tracker)
                    rules_of.setdefault(tracker, []).append(rule)
            elif not rule.joint:
                unread.append(rule)
        for _, counter in counted:
            hired += self._fold(counter, menu, costs)
        counted = [(rule, counter) for rule, counter in counted if self._binds(counter, menu, costs)]
        for owner, counter in counted:
            if owner and (weekend := counter.tally.weekend):
                trackers += [weekend] * (weekend not in trackers)
                rules_of.setdefault(weekend, []).append(owner)
        automaton, dropped = self._automaton(trackers, past, menu)
        unread += [rule for tracker in dropped for rule in rules_of[tracker]]
        kept = [counter for rule, counter in counted if rule not in unread]
        if folds := self._folds(kept, automaton, menu):
            left = [counter for counter in kept if not any(counter in fold.counters for fold in folds)]
            needed = {counter.tally.weekend for counter in left}
            trackers = [one for one in trackers if one not in dropped and (one in needed or not one.marks)]
            trackers += [fold.tracker(self.problem.calendar) for fold in folds]
            with suppress(TooManyStates):
                automaton, kept = self._automata.of(trackers, past, menu), left
        return Person(employee, menu, costs, hired, left_out, automaton, kept, unread)

    def _folds(self, counters: list[Counter], automaton: Automaton, menu: Menu) -> list[Fold]:
        """Weekends and sums with a minimum come first: multipliers do worst on them."""
        arcs, chosen = max(np.mean([len(layer.arc_to) for layer in automaton.layers]), 1), []
        for fold in sorted(folds_of(counters) if self._arcs_a_day else (), key=_urgency):
            amounts = joined((self.by_work(fold.amount, day) for day in set(menu.days)), int)
            # A rare amount, such as that of a night across a clock change, adds few sums.
            usual = self.by_work(fold.amount, menu.days[0]) if len(set(menu.days)) > 1 else amounts
            values = fold.values(int(np.gcd.reduce(usual) or np.gcd.reduce(amounts) or 1))
            if _urgency(fold) < FOLD and arcs * values <= self._arcs_a_day:
                arcs *= values
                chosen.append(fold)
        return chosen

    def _past(self, employee: Employee) -> Past:
        work = defaultdict(list)
        for duty in sorted(self.problem.history_of[employee.id], key=lambda duty: duty.span):
            work[duty.day].append(from_midnight(self.problem.calendar, duty))
        return Past(min(work, default=0), {day: tuple(duties) for day, duties in work.items()})

    def _automaton(self, trackers: list[Tracker], past: Past, menu: Menu) -> tuple[Automaton, list[Tracker]]:
        """Goes without the trackers that make it too large, and names them. The first, for overlaps, stays."""
        kept = list(trackers)
        while True:
            try:
                return self._automata.of(kept, past, menu), [
                    one for one in trackers[1:] if one not in kept[1:]
                ]
            except TooManyStates as error:
                kept = [kept[0], *(one for one in kept[1:] if one != error.tracker)]

    def _tally_by_option(self, tally: Tally, menu: Menu) -> tuple[slice, Array, Array]:
        """The options of the tally's days, the most that each adds, and where each day's start among them."""
        parts = [
            self.by_work(tally.amounts.get(day), menu.days[day])[menu.days[day].work_of] for day in tally.days
        ]
        first = menu.first[tally.days.start : tally.days.stop + 1]
        return slice(first[0], first[-1]), joined(parts, np.int32), first[:-1] - first[0]

    def _fold(self, counter: Counter, menu: Menu, costs: Array) -> float:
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

    def _binds(self, counter: Counter, menu: Menu, costs: Array) -> bool:
        if counter.fair:
            return True
        if not counter.tally.days or _within_a_day(counter):
            return False
        options, amounts, days = self._by_option(counter.tally, menu)
        amounts = amounts * (costs[options] < math.inf)
        too_much = counter.over and np.maximum.reduceat(amounts, days).sum() > counter.high
        return bool(too_much or (counter.under and counter.low > 0))


FOLD = 2


def _urgency(fold: Fold) -> int:
    return 0 if fold.amount.weekend else 1 if fold.counters[0].under else 2


def _within_a_day(counter: Counter) -> bool:
    return len(counter.tally.days) == 1 and not counter.tally.weekend


def _by_work(amount: Amount | None, day: DayMenu) -> Array:
    return np.array([amount(work) if amount else 0 for work in day.works], np.int32)
