"""What `total` and `fair` count."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from shiftwright.problem import fields
from shiftwright.problem.calendar import Calendar
from shiftwright.problem.selectors import ALL, EVERY_DAY, Days, Selection
from shiftwright.problem.shifts import overlap
from shiftwright.problem.types import Rule
from shiftwright.problem.words import on
from shiftwright.rules.base import RuleFields
from shiftwright.rules.line import Line

MINUTES_PER = {"hours": 60, "minutes": 1}


@dataclass(frozen=True, eq=False, kw_only=True)
class Measure(Rule):
    of: str
    shifts: Selection = ALL
    days: Days = EVERY_DAY

    @property
    def takes_credit(self) -> bool:
        """Leave is no shift, so it does not count toward the hours of chosen shifts."""
        return self.of in MINUTES_PER and self.shifts.is_all

    @property
    def scope_words(self) -> str:
        return on(self.shifts) + on(self.days)


class MeasureFields(RuleFields):
    of = fields.choice("shifts", "hours", "minutes", "days", "weekends", required=True)
    shifts = fields.shifts()
    days = fields.days()


def booked(rule: Measure, line: Line, days: range, *, split: bool = False) -> dict[int, float]:
    """What the duties and leave of `days` come to, by the day that each amount is booked to."""
    calendar, amounts = line.calendar, defaultdict[int, float](float)
    if rule.of == "weekends":
        return _weekends(rule, line, days)
    for duty in line.duties(days, rule.shifts):
        if rule.of == "days":
            amounts[duty.day] = 1
        elif rule.of == "shifts":
            amounts[duty.day] += 1
        elif split:
            for day in (duty.day, duty.day + 1):
                hours = calendar.midnight(day), calendar.midnight(day + 1)
                amounts[day] += (
                    sum(overlap(hours, paid) for paid in duty.stretches(paid=True)) / MINUTES_PER[rule.of]
                )
        else:
            amounts[duty.day] += duty.minutes / MINUTES_PER[rule.of]
    if rule.takes_credit and (line.credits or calendar.rotating):
        for day in days:
            laps, inside = divmod(day, calendar.days) if calendar.wraps else (0, day)
            amounts[day] += line.lap(laps).credits.get(inside, 0) * 60 / MINUTES_PER[rule.of]
    if rule.days.is_all:
        return amounts
    return {day: amount for day, amount in amounts.items() if calendar.matches(rule.days, day)}


def _weekends(rule: Measure, line: Line, days: range) -> dict[int, float]:
    calendar = line.calendar
    first_days = _first_days(calendar, days)
    around = range(days.start - 6, days.stop + 6) if calendar.joins_weekends else days
    return {
        first_days[duty.day]: 1
        for duty in line.duties(around, rule.shifts)
        if duty.day in first_days and calendar.matches(rule.days, duty.day)
    }


@lru_cache(maxsize=32)
def _first_days(calendar: Calendar, days: range) -> dict[int, int]:
    """For each day of a weekend, the day on which that weekend opens."""
    return {day: weekend[0] for weekend in calendar.weekends(days) for day in weekend}


def over_horizon(rule: Measure, line: Line, *, split: bool = False) -> float:
    """The total of the horizon alone, which history never counts toward."""
    calendar = line.calendar
    spills_in = split and calendar.wraps
    amounts = booked(rule, line, range(-1 if spills_in else 0, calendar.days), split=split)
    # A weekend that began before the start still counts, unless the wrap joins it to the last one.
    first = -6 if rule.of == "weekends" and not calendar.joins_weekends else 0
    return sum(amount for day, amount in amounts.items() if first <= day < calendar.days)
