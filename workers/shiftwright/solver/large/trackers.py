"""Each rule about the order of days as a small state machine. `automaton` multiplies a person's together."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, ClassVar, NamedTuple

from shiftwright.problem.calendar import Calendar
from shiftwright.problem.selectors import ALL, Days, Selection
from shiftwright.problem.types import Rule
from shiftwright.rules.off_if import OffIf
from shiftwright.rules.rest import Rest
from shiftwright.rules.run import Run
from shiftwright.rules.sequence import Sequence
from shiftwright.rules.weekly_rest import WeeklyRest
from shiftwright.solver.large.costs import or_barred
from shiftwright.solver.large.menu import Work

MEMORY = 40  # days; no rule but `run` looks further back


class Past(NamedTuple):
    first: int  # the first day that is known
    work: Mapping[int, Work]


class Step(NamedTuple):
    state: Hashable
    breaches: float = 0
    counts: bool = False  # whether a counter is to take note of this step


@dataclass(frozen=True)
class Tracker:
    """`step` sees only what `context` makes of the day and `reads` of its work, so steps can be shared."""

    marks: ClassVar[bool] = False  # whether any step `counts`

    calendar: Calendar
    cost: float  # of one breach; infinite for a hard rule

    def blank(self, day: int) -> Hashable:
        """The state on a day before which nothing is known."""
        return 0

    def start(self, past: Past) -> Hashable:
        first = max(past.first, -MEMORY)
        state = self.blank(first)
        for day in range(first, 0):
            state = self.step(state, self.context(day), self.reads(past.work.get(day, ()))).state
        return state

    def context(self, day: int) -> Hashable:
        return None

    def reads(self, work: Work) -> Hashable:
        raise NotImplementedError

    def step(self, state: Any, context: Any, seen: Any) -> Step:
        raise NotImplementedError


def works(work: Work, shifts: Selection) -> bool:
    return any(duty.shift.id in shifts for duty in work)


def day_length(calendar: Calendar, day: int) -> int:
    return calendar.at(day + 1, 0) - calendar.at(day, 0)


@singledispatch
def trackers_of(rule: Rule, calendar: Calendar, past: Past) -> Iterator[Tracker] | None:
    """Nothing, for a kind of rule that no tracker knows."""
    return None


@dataclass(frozen=True)
class RunTracker(Tracker):
    """State: the length of the run so far, and whether it may end however short it is."""

    at_work: bool
    shifts: Selection
    least: int
    most: int | None

    def start(self, past: Past) -> Hashable:
        length = 0
        while -length > past.first and self.reads(past.work.get(-length - 1, ())):
            length += 1
        return length, -length == past.first

    def reads(self, work: Work) -> Hashable:
        return works(work, self.shifts) == self.at_work

    def step(self, state: tuple[int, bool], context: None, seen: bool) -> Step:
        length, exempt = state
        if not seen:
            return Step((0, False), 0 if exempt or not length else max(self.least - length, 0))
        longest = self.least if self.most is None else self.most
        longest = min(longest, self.calendar.days) if self.calendar.wraps else longest
        excess = 0 if self.most is None else max(length + 1 - longest, 0)
        length = min(length + 1, longest)
        return Step((length, exempt and length < min(self.least, longest)), excess)


@trackers_of.register
def _(rule: Run, calendar: Calendar, past: Past) -> Iterator[Tracker]:
    out_of_reach = rule.max is not None and rule.max >= calendar.days - past.first and not calendar.wraps
    most = None if out_of_reach else rule.max
    yield RunTracker(calendar, or_barred(rule.cost), rule.of == "work", rule.shifts, rule.min or 0, most)


@dataclass(frozen=True)
class RestTracker(Tracker):
    """State: the times, from today's midnight, until which earlier duties still ask for rest."""

    minutes: float
    after: Selection = ALL
    before: Selection = ALL
    same_day: bool = True

    def blank(self, day: int) -> Hashable:
        return ()

    def context(self, day: int) -> Hashable:
        return day_length(self.calendar, day)

    def reads(self, work: Work) -> Hashable:
        timed = [duty for duty in work if duty.shift.timed]
        starts = tuple(duty.start for duty in timed if duty.shift.id in self.before)
        earlier = [duty for duty in timed if duty.shift.id in self.after]
        close = sum(one.start < start < one.end + self.minutes for one in earlier for start in starts)
        rested = tuple(duty.end + self.minutes for duty in earlier)
        if self.cost == math.inf:  # one breach is as bad as many
            starts, rested = starts[:1], rested[-1:]
        return starts, rested, close * self.same_day

    def step(self, state: tuple[float, ...], context: int, seen: Any) -> Step:
        starts, rested, close = seen
        owed = sorted(time - context for time in (*state, *rested) if time > context)
        breaches = close + sum(start < time for time in state for start in starts)
        return Step(tuple(owed[-1:] if self.cost == math.inf else owed), breaches)


@trackers_of.register
def _(rule: Rest, calendar: Calendar, past: Past) -> Iterator[Tracker]:
    yield RestTracker(calendar, or_barred(rule.cost), rule.minutes, rule.after, rule.before, rule.same_day)


def no_overlap(calendar: Calendar) -> Tracker:
    return RestTracker(calendar, math.inf, 0)


@dataclass(frozen=True)
class WeeklyRestTracker(Tracker):
    """State: since when the person is free, from today's midnight; None if no rest is being looked for."""

    minutes: float
    openings: frozenset[int]  # the first day of each week that is judged

    def blank(self, day: int) -> Hashable:
        return 0 if day in self.openings else None

    def context(self, day: int) -> Hashable:
        tomorrow = (day + 1) % self.calendar.days if self.calendar.wraps else day + 1
        return day_length(self.calendar, day), day - 6 in self.openings, tomorrow in self.openings

    def reads(self, work: Work) -> Hashable:
        return tuple(duty.span for duty in work)

    def step(self, state: float | None, context: tuple[int, bool, bool], seen: Any) -> Step:
        length, closes, opens_next = context
        free = state
        for start, end in (*seen, (length, -math.inf)):
            free = None if free is None or start - free >= self.minutes else max(free, end)
        missed = closes and free is not None
        if opens_next:
            return Step(max([0, *(end - length for _, end in seen)]), missed)
        return Step(None if closes or free is None else free - length, missed)


@trackers_of.register
def _(rule: WeeklyRest, calendar: Calendar, past: Past) -> Iterator[Tracker]:
    if rule.minutes:
        openings = frozenset(week.start for week in rule.weeks(calendar, past.first))
        yield WeeklyRestTracker(calendar, or_barred(rule.cost), rule.minutes, openings)


@dataclass(frozen=True)
class SequenceTracker(Tracker):
    """State: bit n is set if the last n + 1 days match the start of the pattern."""

    pattern: tuple[tuple[bool, Selection], ...]
    days: Days

    def context(self, day: int) -> Hashable:
        return self.calendar.matches(self.days, day)

    def reads(self, work: Work) -> Hashable:
        return sum((works(work, shifts) == wanted) << n for n, (wanted, shifts) in enumerate(self.pattern))

    def step(self, state: int, context: bool, seen: int) -> Step:
        whole, begun = divmod((state << 1 | context) & seen, 1 << len(self.pattern) - 1)
        return Step(begun, whole)


@trackers_of.register
def _(rule: Sequence, calendar: Calendar, past: Past) -> Iterator[Tracker]:
    yield SequenceTracker(calendar, or_barred(rule.cost), rule.pattern, rule.days)


@dataclass(frozen=True)
class OffIfTracker(Tracker):
    """State: how many of this week's days off were worked; None once one of the shifts has been."""

    shifts: Selection
    off: frozenset[int]

    def start(self, past: Past) -> Hashable:
        return 0

    def context(self, day: int) -> Hashable:
        calendar = self.calendar
        closes = day == calendar.days - 1 or calendar.weekday(day + 1) == calendar.week_starts
        return calendar.weekday(day) in self.off, closes

    def reads(self, work: Work) -> Hashable:
        return bool(work), works(work, self.shifts)

    def step(self, state: int | None, context: tuple[bool, bool], seen: tuple[bool, bool]) -> Step:
        (off, closes), (at_work, cause) = context, seen
        worked = (state or 0) + (off and at_work)
        if state is None or cause:
            return Step(0 if closes else None, worked)
        return Step(0 if closes else worked)


@trackers_of.register
def _(rule: OffIf, calendar: Calendar, past: Past) -> Iterator[Tracker]:
    yield OffIfTracker(calendar, or_barred(rule.cost), rule.shifts, rule.off)


@dataclass(frozen=True)
class WeekendTracker(Tracker):
    """Lets a counter take note of the first day worked in each weekend. State: whether that has come."""

    marks = True

    shifts: Selection
    days: Days
    with_history: bool

    def start(self, past: Past) -> Hashable:
        return super().start(past) if self.with_history else 0

    def context(self, day: int) -> Hashable:
        calendar = self.calendar
        weekend = next(iter(calendar.weekends(range(day, day + 1))), None)
        cut = day == calendar.days - 1 and not calendar.joins_weekends
        closes = cut or (weekend is not None and day == weekend[-1])
        return weekend is not None and calendar.matches(self.days, day), closes

    def reads(self, work: Work) -> Hashable:
        return works(work, self.shifts)

    def step(self, state: int, context: tuple[bool, bool], seen: bool) -> Step:
        counted, closes = context
        worked = counted and seen
        return Step(0 if closes else int(state or worked), counts=worked and not state)
