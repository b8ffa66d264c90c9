"""What a duty is worth, with premiums."""

from itertools import pairwise

from shiftwright.problem.shifts import Duty, overlap
from shiftwright.problem.types import Roster


def pay_hours(problem: Roster, duty: Duty) -> float:
    """A duty's wage in hours of base pay: each paid minute at the highest factor that matches it."""
    calendar = problem.calendar
    matching = [
        p for p in problem.premiums if duty.shift.id in p.shifts and calendar.matches(p.days, duty.day)
    ]
    whole = [premium.pay_factor for premium in matching if not premium.clocks]
    timed = [
        ((calendar.at(day, premium.clocks[0]), calendar.at(day, premium.clocks[1])), premium.pay_factor)
        for premium in matching
        if premium.clocks
        for day in (duty.day - 1, duty.day, duty.day + 1)
    ]
    if not timed:
        return duty.minutes / 60 * max(whole, default=1)
    minutes = 0.0
    for piece in pairwise(sorted({*duty.span, *(edge for span, _ in timed for edge in span)})):
        factor = max(whole + [factor for span, factor in timed if overlap(span, piece)], default=1)
        minutes += factor * sum(overlap(piece, stretch) for stretch in duty.stretches(paid=True))
    return minutes / 60
