"""Figures, dates and lists as they read in a message."""

from collections.abc import Iterable

from shiftwright.problem.calendar import DAY, WEEK, Calendar
from shiftwright.problem.demand import Demand
from shiftwright.problem.selectors import Days, Selection
from shiftwright.problem.shifts import Duty, Span

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def number(value: float) -> str:
    return f"{value:,.2f}".rstrip("0").rstrip(".") if abs(value) >= 0.01 else f"{value:g}"


def money(value: float) -> str:
    """22,992.40, but 18,120."""
    return f"{value:,.2f}".removesuffix(".00") if abs(value) >= 0.01 else number(value)


def counted(value: float, plural: str) -> str:
    one = "person" if plural == "people" else plural.removesuffix("s")
    return f"{number(value)} {one if value == 1 else plural}"


def listed(items: Iterable[str], last: str = "and", most: int = 6) -> str:
    words = list(items)
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def clock(minutes: int) -> str:
    return f"{minutes % DAY // 60:02}:{minutes % 60:02}"


def day_words(calendar: Calendar, day: int) -> str:
    when = calendar.date_of(day % calendar.days if calendar.wraps else day)
    name = DAY_NAMES[when.weekday()]
    return name if calendar is WEEK else f"{name} {when.day} {when:%B}"


def period_words(calendar: Calendar, first: int, last: int) -> str:
    if first == last:
        return f"on {day_words(calendar, first)}"
    return f"from {day_words(calendar, first)} to {day_words(calendar, last)}"


def span_words(calendar: Calendar, span: Span) -> str:
    return f"{calendar.moment(span[0]):%H:%M}-{calendar.moment(span[1]):%H:%M}"


def duty_words(calendar: Calendar, duty: Duty) -> str:
    times = f" {span_words(calendar, duty.span)}" if duty.shift.flexible else ""
    return f"{duty.shift.id}{times} on {day_words(calendar, duty.day)}"


def on(selector: Selection | Days) -> str:
    """' on N or E', or nothing for a selector that was left out."""
    return "" if selector.is_all else f" on {listed(selector.words, 'or')}"


def titled(name: str | None, words: str) -> str:
    return f'"{name}" ({words})' if name else words


def post_words(calendar: Calendar, row: Demand, span: Span | None = None) -> str:
    """Where a demand row wants its people: ' as nurse on N'."""
    return (
        ("" if row.who.is_all else f" of {listed(row.who.words, 'or')}")
        + (f" as {row.role}" if row.role else "")
        + (f" on {row.shift}" if row.shift else "")
        + (f" at {span_words(calendar, span)}" if span else "")
        + (f' for "{row.name}"' if row.name else "")
    )
