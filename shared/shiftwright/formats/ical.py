"""A roster as an iCalendar file. Times are in UTC, which no change of the clocks can move."""

import json
from collections import Counter
from datetime import UTC, date, datetime, timedelta
from uuid import NAMESPACE_URL, uuid5

from icalendar import Calendar, Event

from shiftwright.formats.view import Team, clock_of
from shiftwright.problem.result import Json
from shiftwright.problem.words import number


def calendar_of(result: Json, document: Json, uid: str, employee: str | None) -> bytes:
    """An event's id depends on the person and the day, so a changed shift replaces its old event."""
    team, now = Team(document), datetime.now(UTC).replace(microsecond=0)
    title = document.get("name", "Roster")
    calendar = Calendar()
    calendar.add("prodid", "-//Shiftwright//Roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _one_line(f"{title}: {team.label(employee)}" if employee else title))
    shifts_so_far: Counter[tuple[str, str]] = Counter()
    for one in sorted(result["assignments"], key=lambda one: (one["date"], one.get("start") or "")):
        person_day = one["employee"], one["date"]
        shifts_so_far[person_day] += 1
        identity = json.dumps([uid or title, *person_day, shifts_so_far[person_day]])
        event = _event(one, team, named=employee is None)
        event.add("uid", str(uuid5(NAMESPACE_URL, identity)))
        event.add("dtstamp", now)
        calendar.add_component(event)
    data: bytes = calendar.to_ical()
    return data


def _event(assignment: Json, team: Team, *, named: bool) -> Event:
    event = Event()
    who = f"{team.label(assignment['employee'])}: " if named else ""
    role = f" ({assignment['role']})" if assignment.get("role") else ""
    event.add("summary", _one_line(f"{who}{assignment['shift']}{role}"))
    if assignment.get("start"):
        event.add("dtstart", datetime.fromisoformat(assignment["start"]).astimezone(UTC))
        event.add("dtend", datetime.fromisoformat(assignment["end"]).astimezone(UTC))
    else:
        day = date.fromisoformat(assignment["date"])
        event.add("dtstart", day)
        event.add("dtend", day + timedelta(days=1))
    breaks = (f"Break {clock_of(at['start'])}-{clock_of(at['end'])}" for at in assignment.get("breaks") or ())
    event.add("description", "\n".join([f"{number(team.hours(assignment))} h", *breaks]))
    return event


def _one_line(text: str) -> str:
    """The format allows no control codes."""
    return "".join(" " if letter < " " or letter == "\x7f" else letter for letter in text)
