"""What ties people to one another, as sums with a target: demand, `apart` and `accompanied`."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Roster, Rule
from shiftwright.rules.accompanied import Accompanied
from shiftwright.rules.apart import Apart
from shiftwright.rules.fair import Fair
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.costs import or_barred
from shiftwright.solver.large.menu import Menu
from shiftwright.solver.large.tables import Array, joined, ranges, starts
from shiftwright.solver.roster.cells import cells_of

COMPANY_ENTRIES = 20_000_000

Numbers = Sequence[int] | Array  # of duties, on from day to day


class Crowd(NamedTuple):
    """Who counts toward a row, in which role, and whether for it or against it."""

    who: frozenset[str] | None
    role: str | None = None
    sign: int = 1


class Row(NamedTuple):
    terms: tuple[tuple[Crowd, Numbers], ...]  # each with the duties that count
    need: int = 0
    under: float = 0  # the cost of each person short; infinite if that is not allowed
    over: float = 0
    pairs: float = 0  # the cost of each pair among those who are over
    hours: float = 1  # a short stretch of a timed row weighs less in the search


@dataclass(frozen=True, eq=False)
class Reach:
    """The rows that one person can count toward."""

    rows: Array
    signs: Array
    first_entry: Array  # by option
    entries: Array  # places in `rows`


class Rows:
    def __init__(self, problem: Roster, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self._duties = [duty for day in problem.duties for duty in day]
        self.unread: list[Rule] = []
        found = [*self._demand(), *(row for rule in problem.rules if rule.joint for row in self._joint(rule))]
        self.rows = [row for row in found if row.under or row.over or row.pairs]
        terms = defaultdict(list)
        for i, row in enumerate(self.rows):
            for crowd, duties in row.terms:
                terms[crowd].append((i, duties))
        self._entries: dict[Crowd, tuple[Array, Array]] = {}
        for crowd, listed in terms.items():
            budget.check()
            self._entries[crowd] = _by_duty(listed, len(self._duties))
        self._reaches: dict[tuple[Menu, tuple[Crowd, ...]], Reach] = {}

    def reach(self, employee: str, menu: Menu) -> Reach:
        crowds = tuple(crowd for crowd in self._entries if crowd.who is None or employee in crowd.who)
        if (menu, crowds) not in self._reaches:
            self._reaches[menu, crowds] = self._reach(menu, crowds)
        return self._reaches[menu, crowds]

    def _reach(self, menu: Menu, crowds: tuple[Crowd, ...]) -> Reach:
        options, duties, roles = menu.parts
        count, signs, pairs = max(len(self.rows), 1), np.zeros(len(self.rows)), []
        for crowd in crowds:
            self.budget.check()
            first, rows = self._entries[crowd]
            fits = slice(None) if crowd.role is None else roles == crowd.role
            sizes = np.diff(first)[duties[fits]]
            met = rows[ranges(first[duties[fits]], sizes)]
            signs[met] = crowd.sign
            pairs.append(np.repeat(options[fits], sizes) * count + met)
        codes = np.sort(joined(pairs, np.int64), kind="stable")
        option, row = np.divmod(codes[np.diff(codes, prepend=-1) > 0], count)  # a person counts once
        own = np.flatnonzero(signs)
        first_entry = starts(np.bincount(option, minlength=menu.first[-1]))
        return Reach(own, signs[own], first_entry, (np.cumsum(signs != 0) - 1)[row])

    def _demand(self) -> Iterator[Row]:
        for cell in cells_of(self.problem):
            self.budget.check()
            row = cell.need.row
            terms = ((Crowd(row.who.ids, row.role), cell.numbers),)
            under = or_barred(row.under_cost) * cell.weight if cell.need.people else 0
            over = math.inf if row.exact else row.over_cost * cell.weight
            yield Row(terms, cell.need.people, under, over, hours=min(cell.weight, 1))

    def _joint(self, rule: Rule) -> Iterator[Row]:
        ids = self.problem.people.keys()
        if isinstance(rule, Apart):
            yield from self._apart(rule)
        elif isinstance(rule, Accompanied) and (
            sum(one in rule.who for one in ids) * sum(one in rule.by for one in ids) * len(self._duties)
            <= COMPANY_ENTRIES
        ):
            yield from self._accompanied(rule)
        elif not isinstance(rule, Fair):  # which is kept by counters
            self.unread.append(rule)

    def _apart(self, rule: Apart) -> Iterator[Row]:
        """Two duties overlap if one is under way when the other starts."""
        crowd, length = Crowd(rule.who.ids), self.problem.calendar.length
        starting: dict[int, list[int]] = defaultdict(list)
        for i, duty in enumerate(self._duties):
            starting[duty.start].append(i)
        times, under_way = sorted(starting), defaultdict(list)
        for i, duty in enumerate(self._duties):
            for lap in (0, length) if self.problem.calendar.wraps else (0,):
                for time in times[
                    bisect_left(times, duty.start + 1 - lap) : bisect_left(times, duty.end - lap)
                ]:
                    under_way[time].append(i)
        for time in times:
            new, old = starting[time], under_way[time]
            if rule.cost is None:
                yield Row(((crowd, new + old),), need=1, over=math.inf)
                continue
            # The pairs among those who start; then those of one who starts with one who is there.
            yield Row(((crowd, new),), need=1, over=rule.cost, pairs=rule.cost)
            for duties, sign in ((new + old, 1), (new, -1), (old, -1)) if old else ():
                yield Row(((crowd, duties),), pairs=sign * rule.cost)

    def _accompanied(self, rule: Accompanied) -> Iterator[Row]:
        alike: dict[Duty, list[int]] = defaultdict(list)
        for i, duty in enumerate(self._duties):
            alike[duty._replace(breaks=())].append(i)
        company = frozenset(one for one in self.problem.people if one in rule.by)
        for one in filter(rule.who.__contains__, self.problem.people):
            alone, others = Crowd(frozenset([one])), Crowd(company - {one}, sign=-1)
            for duties in alike.values():
                yield Row(((alone, duties), (others, duties)), over=or_barred(rule.cost))


def _by_duty(terms: list[tuple[int, Numbers]], duty_count: int) -> tuple[Array, Array]:
    """Where each duty's rows start, and the rows."""
    duties = joined((listed for _, listed in terms), np.int32)
    rows = np.repeat(np.array([row for row, _ in terms], np.int32), [len(listed) for _, listed in terms])
    return starts(np.bincount(duties, minlength=duty_count)), rows[np.argsort(duties, kind="stable")]
