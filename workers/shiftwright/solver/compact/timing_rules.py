"""Rules about what follows what: runs, sequences and rest."""

from collections import abc, defaultdict
from functools import partial
from itertools import count

from shiftwright.problem.shifts import Span, overlap
from shiftwright.rules.off_if import OffIf
from shiftwright.rules.rest import Rest
from shiftwright.rules.run import Run
from shiftwright.rules.sequence import Sequence
from shiftwright.rules.weekly_rest import WeeklyRest
from shiftwright.solver.compact.grid import Grid, OpenLine, Option, taken
from shiftwright.solver.compact.program import Linear, is_open, total
from shiftwright.solver.compact.rules import constrain

Lines = abc.Sequence[OpenLine]


@constrain.register
def run(rule: Run, grid: Grid, lines: Lines) -> None:
    for line in lines:
        if rule.max is not None:
            _longest_run(rule, line, rule.max)
        if rule.min:
            _shortest_run(rule, line, rule.min)


def _in_run(rule: Run, line: OpenLine, day: int) -> Linear:
    works = line.works(day, rule.shifts)
    return works if rule.of == "work" else 1 - works


def _longest_run(rule: Run, line: OpenLine, most: int) -> None:
    """Each day outside ends one full window that is a day too long."""
    calendar = line.calendar
    carried = next(n for n in count() if -n <= line.first or not _in_run(rule, line, -n - 1))
    if calendar.wraps:
        most = min(most, calendar.days * len(line.ring) - 1)
    for window in calendar.windows(most + 1, line.first):
        # Carrying on a run that history had already made too long answers for those days as well.
        days_outside = max(carried - most, 0) + 1 if window.stop == 1 else 1
        cost = rule.cost and rule.cost * days_outside
        line.at_most(total(_in_run(rule, line, day) for day in window), most, cost)


def _shortest_run(rule: Run, line: OpenLine, least: int) -> None:
    """A run that starts goes on; once it has ended, each day up to `least` is outside."""
    calendar, on = line.calendar, partial(_in_run, rule, line)
    for first in line.horizon if calendar.wraps else range(max(line.first + 1, 1 - least), calendar.days):
        if not all(on(day) for day in range(first, 0)):
            continue
        reach = first + calendar.days * len(line.ring) + 1 if calendar.wraps else calendar.days
        days, ended = range(max(first + 1, 0), min(first + least, reach)), 0
        for day in days:
            cost = rule.cost and rule.cost * (first + least - day if day == days[-1] else 1)
            ends = on(first) - on(first - 1) - on(day)
            if cost is None:
                line.at_most(ends, 0, None)
            elif is_open(ends) or is_open(ended):
                earlier, ended = ended, line.grid.amount(whole=True)
                line.at_most(ends - ended, 0, None)
                line.grid.at_most(earlier - ended, 0)
                line.grid.pay(cost * ended)
            else:
                ended = int(ended or ends > 0)
                line.at_most(ended, 0, cost)
                ended = ended * line.used


@constrain.register
def sequence(rule: Sequence, grid: Grid, lines: Lines) -> None:
    for line in lines:
        for window in line.calendar.windows(len(rule.pattern), line.first):
            if line.calendar.matches(rule.days, window.start):
                worked = [
                    line.works(day, step.shifts) for day, step in zip(window, rule.pattern, strict=True)
                ]
                met = [
                    flag if step.work else 1 - flag for flag, step in zip(worked, rule.pattern, strict=True)
                ]
                if all(is_open(flag) or flag for flag in met):
                    line.at_most(total(met), len(met) - 1, rule.cost)


@constrain.register
def off_if(rule: OffIf, grid: Grid, lines: Lines) -> None:
    for line in lines:
        for week in line.calendar.periods("week"):
            days = [day for day in week if day in line.horizon]
            applies = grid.any_of([line.works(day, rule.shifts) for day in days])
            for day in days:
                if line.calendar.weekday(day) in rule.off:
                    line.at_most(applies + line.works(day), 1, rule.cost)


def keep_apart(line: OpenLine, minutes: float) -> None:
    """No two duties within `minutes` of each other: at each start, at most one is running or just over."""
    for day in line.horizon:
        today = [option for option in line.on(day) if option.duty.shift.timed]
        before = (option for back in range(1, int(minutes // 1440) + 3) for option in line.on(day - back))
        earlier = [option for option in before if option.duty.shift.timed]
        for start in sorted({option.duty.start for option in today}):
            running = [one for one in today if one.duty.start <= start < one.duty.end + minutes]
            lasting = [one for one in earlier if start < one.duty.end + minutes]
            if lasting or (len(running) > 1 and line.most_on(day) > 1):
                # What history broke by itself is not judged.
                past = not line.calendar.wraps and any(one.duty.day < 0 for one in lasting)
                planned = [one for one in lasting if one.duty.day >= 0 or line.calendar.wraps]
                line.grid.at_most(past + taken(planned + running), 1)


@constrain.register
def rest(rule: Rest, grid: Grid, lines: Lines) -> None:
    for line in lines:
        if rule.cost is None and rule.same_day and rule.after.is_all and rule.before.is_all:
            keep_apart(line, rule.minutes)
            continue
        for day in line.known:
            for later in range(max(day if rule.same_day else day + 1, 0), day + rule.reach):
                if day < later or line.most_on(day) > 1:
                    _rest_between(rule, line, day, later)


def _rest_between(rule: Rest, line: OpenLine, day: int, later: int) -> None:
    firsts, seconds = line.on(day, rule.after), line.on(later, rule.before)
    one_pair = day < later and line.most_on(day) <= 1 and line.most_on(later) <= 1
    broken = None
    for start in sorted({option.duty.start for option in seconds}):
        too_near = [one for one in firsts if one.duty.start < start < one.duty.end + rule.minutes]
        if not too_near:
            continue
        starting = taken(
            one for one in seconds if one.duty.start == start or (one_pair and one.duty.start < start)
        )
        if rule.cost is None:
            line.grid.at_most(line.any_of(too_near) + starting, 1)
        elif one_pair:
            if broken is None:
                broken = line.grid.amount(whole=True)
                line.grid.pay(rule.cost * broken)
            line.grid.at_most(taken(too_near) + starting - broken, 1)
        else:
            line.grid.at_most(taken(too_near) - line.most_on(day) * (1 - starting), 0, rule.cost)


@constrain.register
def weekly_rest(rule: WeeklyRest, grid: Grid, lines: Lines) -> None:
    """One rest is chosen each week; it may as well start at the week's start or as a duty ends."""
    for line in lines:
        for week in rule.weeks(line.calendar, line.first):
            opens, closes = line.calendar.midnight(week.start), line.calendar.midnight(week.stop)
            at: dict[Span, list[Option]] = defaultdict(list)
            for option in (option for day in range(week.start - 1, week.stop) for option in line.on(day)):
                at[option.duty.span].append(option)
            starts = sorted({opens, *(end for _, end in at if end > opens)})
            length = -int(-rule.minutes // 1)
            rests = {(start, start + length): grid.binary() for start in starts if start + length <= closes}
            grid.at_most(total(rests.values()), 1)
            for span, options in at.items():
                spoilt = total(chosen for hours, chosen in rests.items() if overlap(hours, span))
                grid.at_most(line.any_of(options) + spoilt, 1)
            grid.at_most(line.used - total(rests.values()), 0, rule.cost)
