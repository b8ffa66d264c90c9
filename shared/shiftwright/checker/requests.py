"""Leave, pins and wishes."""

from collections.abc import Iterator

from shiftwright.checker.report import Miss, priced
from shiftwright.problem.calendar import Calendar
from shiftwright.problem.shifts import overlap
from shiftwright.problem.types import Request
from shiftwright.problem.words import counted, day_words, duty_words, on, titled
from shiftwright.rules.line import Line


def request_misses(request: Request, line: Line) -> Iterator[Miss]:
    for day, amount, words in _refusals(request, line):
        message = titled(request.name, f"{line.person.label} {words}")
        cost = priced(request.cost, amount)
        yield Miss(request.path, message, amount, cost, line.person.id, day, request.name)


def _refusals(request: Request, line: Line) -> Iterator[tuple[int, float, str]]:
    calendar, hard, near = line.calendar, request.cost is None, line.near(line.horizon)
    if request.span:
        for duty in line.duties(near, request.shifts):
            if hours := overlap(duty.span, request.span) / 60:
                away = f"{'is away' if hard else 'asked to be off'} {time_off_words(calendar, request)}"
                yield (
                    duty.day,
                    hours,
                    f"{away}, but {duty_words(calendar, duty)} takes {counted(hours, 'hours')} of it",
                )
        return
    for day in filter(near.__contains__, request.days):
        worked = [duty.shift.id for duty in line.on(day) if duty.shift.id in request.shifts]
        if request.work and not worked:
            wish = "must work" if hard else "asked to work"
            yield day, 1, f"{wish}{on(request.shifts)} on {day_words(calendar, day)}, but does not"
        elif worked and not request.work:
            wish = "is away" if hard else "asked to be off"
            yield day, 1, f"{wish} on {day_words(calendar, day)}, but works {worked[0]}"


def time_off_words(calendar: Calendar, request: Request) -> str:
    start, end = (calendar.moment(minute) for minute in request.span or ())
    return f"from {start:%A} {start.day} {start:%B %H:%M} to {end:%A} {end.day} {end:%B %H:%M}"
