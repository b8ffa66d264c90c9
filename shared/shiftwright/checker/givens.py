"""What no roster may do whatever its rules: shifts that do not exist, roles not held, being in two places."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from shiftwright.checker.report import Miss
from shiftwright.problem.shifts import Duty, Shift, Span, overlap, spans_on
from shiftwright.problem.types import Roster
from shiftwright.problem.words import day_words, duty_words, span_words
from shiftwright.rules.line import Line


class Givens:
    def __init__(self, problem: Roster) -> None:
        self.calendar = problem.calendar
        self._spans = cache(self._spans_on)

    def _spans_on(self, shift: Shift, day: int) -> frozenset[Span]:
        return frozenset(spans_on(self.calendar, shift, day))

    def misses(self, line: Line) -> Iterator[Miss]:
        person = line.person
        for _, duty, role in line.in_focus:
            if fault := self._duty_fault(duty):
                words = (
                    f"{person.label} works {duty.shift.id} on {day_words(self.calendar, duty.day)}, {fault}"
                )
                yield Miss("/shifts", words, employee=person.id, day=duty.day)
            if role not in person.roles:
                words = f"{person.label} does not hold the role {role}, for {duty_words(self.calendar, duty)}"
                yield Miss("/employees", words, employee=person.id, day=duty.day)
        for day in line.near(line.horizon, 1):
            today = line.on(day)
            if len(today) > person.max_shifts_per_day:
                count = f"{len(today)} shifts on {day_words(self.calendar, day)}"
                words = f"{person.label} has {count}; max_shifts_per_day is {person.max_shifts_per_day}"
                yield Miss("/employees", words, len(today) - person.max_shifts_per_day, None, person.id, day)
            pairs = [*combinations(today, 2), *((a, b) for b in today for a in line.on(day - 1))]
            for a, b in pairs:
                if a == b or overlap(a.span, b.span):
                    both = f"{duty_words(self.calendar, a)} and {duty_words(self.calendar, b)}"
                    yield Miss(
                        "/shifts", f"{person.label} has {both}, which overlap", employee=person.id, day=day
                    )

    def _duty_fault(self, duty: Duty) -> str | None:
        if not 0 <= duty.day < self.calendar.days:
            return "which is outside the horizon"
        spans = self._spans(duty.shift, duty.day)
        if not spans:
            return "when there is no such shift"
        if duty.span not in spans:
            return f"at {span_words(self.calendar, duty.span)}, which the shift does not allow"
        if not _breaks_fit(duty):
            return "with breaks that differ from the shift's"
        return None


def _breaks_fit(duty: Duty) -> bool:
    shift = duty.shift
    if len(duty.breaks) != len(shift.breaks):
        return False
    length = duty.end - duty.start if shift.timed else shift.lengths[0]
    taken = zip(duty.breaks, shift.breaks, strict=True)
    inside = all(start in pause.starts and start + pause.minutes <= length for start, pause in taken)
    return inside and (len(duty.breaks) < 2 or shift.breaks_apart(duty.breaks))
