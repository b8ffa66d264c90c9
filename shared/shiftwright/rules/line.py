"""One person's duties as the checks read them: with their history, and on past an edge that wraps."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from shiftwright.problem.selectors import ALL, Selection
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Assignment, Employee, Roster, Rule

MONTH = 31  # over more days than this, a few shifts are found sooner by their ids


class Line:
    def __init__(self, problem: Roster, person: Employee, assignments: Sequence[Assignment]) -> None:
        self.calendar, self.person, self.assignments = problem.calendar, person, assignments
        self.first = problem.first_known_day(person.id)
        self.credits = problem.credits(person.id)
        self.ring: Sequence[Line] = (self,)  # the lines that this person works in turn
        self.place = 0
        self.focus: int | None = None  # set where only the effect of one day's duties is asked for
        self.totals: dict[Rule, float] = {}  # what `fair` has counted, so that it counts a line once
        self._by_day: dict[int, list[Duty]] = defaultdict(list)
        self._by_shift: dict[str, list[Duty]] = defaultdict(list)
        for duty in sorted([*problem.history_of[person.id], *(a.duty for a in assignments)], key=_in_time):
            self._by_day[duty.day].append(duty)
            self._by_shift[duty.shift.id].append(duty)

    @property
    def left_out(self) -> bool:
        return self.person.optional and not self.assignments

    @property
    def in_focus(self) -> list[Assignment]:
        return [one for one in self.assignments if self.focus is None or one.duty.day == self.focus]

    def lap(self, laps: int) -> "Line":
        """The line that this person works so many repeats later."""
        return self.ring[(self.place + laps) % len(self.ring)]

    def on(self, day: int) -> Sequence[Duty]:
        laps, inside = divmod(day, self.calendar.days)
        if not (laps and self.calendar.wraps):
            return self._by_day.get(day, ())
        return [duty.lapped(self.calendar, laps) for duty in self.lap(laps).on(inside)]

    def works(self, day: int, shifts: Selection = ALL) -> bool:
        return any(duty.shift.id in shifts for duty in self.on(day))

    def duties(self, days: range, shifts: Selection = ALL) -> list[Duty]:
        if self.calendar.wraps:
            return [duty for day in days for duty in self.on(day) if duty.shift.id in shifts]
        if shifts.ids is None or len(days) <= MONTH:
            return [duty for day in days for duty in self._by_day.get(day, ()) if duty.shift.id in shifts]
        found = (duty for shift in shifts.ids for duty in self._by_shift.get(shift, ()) if duty.day in days)
        return sorted(found, key=_in_time)

    def near(self, days: range, reach: int = 0) -> range:
        """Those of `days` that a check must look at: all or, with a focus, those within `reach` of it."""
        if self.focus is None:
            return days
        return range(max(days.start, self.focus - reach), min(days.stop, self.focus + reach + 1))

    @property
    def horizon(self) -> range:
        return range(self.calendar.days)

    @property
    def known(self) -> range:
        return range(self.first, self.calendar.days)


def _in_time(duty: Duty) -> tuple[int, int, int, str]:
    return duty.day, duty.start, duty.end, duty.shift.id


def lines_of(problem: Roster, assignments: Iterable[Assignment]) -> dict[str, Line]:
    theirs = defaultdict(list)
    for assignment in assignments:
        theirs[assignment.employee].append(assignment)
    lines = [Line(problem, person, theirs[person.id]) for person in problem.employees]
    if problem.calendar.rotating:
        for place, line in enumerate(lines):
            line.ring, line.place = lines, place
    return {line.person.id: line for line in lines}
