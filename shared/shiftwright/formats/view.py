"""A result as people read it: one line, a grid of people by days, and cover against need.

The terminal, the workbook and the dashboard all draw from here. It needs only the result's JSON and the
problem's document.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import cycle

from shiftwright.problem.calendar import DAY
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.words import counted, listed, money, number

# Pale enough for black text, on a screen and on paper.
PALETTE = (
    *("#ffe9a8", "#bfe3c0", "#bcd4f6", "#f6c6c0", "#dcc9f2", "#b8e8e6"),
    *("#fbd3a5", "#e3edb0", "#f5c9e3", "#d9d2c5", "#c9cdf7", "#d3dde3"),
)
WORK = "work"  # the code of a working day that has neither a shift nor a role


@dataclass(frozen=True)
class Day:
    key: int | str  # as in an assignment's `day`
    weekday: str
    date: date | None
    weekend: bool


@dataclass(frozen=True)
class Row:
    employee: str
    name: str | None
    cells: list[list[Json]]  # each day's assignments
    codes: list[str]  # the same in words, such as "D 09:00-13:00 (cook) + N"; empty for a day off
    shifts: int
    hours: float


@dataclass(frozen=True)
class Grid:
    days: list[Day]
    rows: list[Row]
    colours: dict[str, str]  # by `colour_key`


def headline(result: Json) -> str:
    """The answer in one line."""
    if result["status"] == "infeasible":
        return "No schedule is possible: the hard requirements cannot all hold."
    if result["status"] == "no_solution":
        return "No schedule was found in the time allowed, though there may be one."
    if result["status"] == "optimal":
        return f"Optimal: {figures(result)}."
    proved = "" if result.get("gap") is None else f", within {result['gap']:.2%} of the best possible"
    return f"Best found: {figures(result)}{proved}."


def figures(result: Json) -> str:
    metrics = result.get("metrics") or {}
    people = counted(metrics.get("headcount", 0), "people")
    if len(workers := metrics.get("workers", {})) > 1:
        people += f" ({listed(f'{count} {kind}' for kind, count in workers.items())})"
    parts = [people]
    if metrics.get("hours"):
        parts.append(counted(metrics["hours"], "hours"))
    if metrics.get("short"):
        parts.append(f"{number(metrics['short'])} short of demand")
    if result.get("objective") is not None:
        penalty = f" (of which penalties {money(metrics['penalty'])})" if metrics.get("penalty") else ""
        parts.append(f"cost {money(result['objective'])}{penalty}")
    return ", ".join(parts)


def days_of(document: Json) -> list[Day]:
    weekend = document.get("weekend", ("sat", "sun"))
    if "horizon" not in document:
        first = WEEKDAYS.index(document.get("week_starts", "mon"))
        return [Day(day, day, None, day in weekend) for day in WEEKDAYS[first:] + WEEKDAYS[:first]]
    start = date.fromisoformat(document["horizon"]["start"])
    dates = [start + timedelta(days=day) for day in range(int(document["horizon"]["days"]))]
    return [
        Day(day, WEEKDAYS[when.weekday()], when, WEEKDAYS[when.weekday()] in weekend)
        for day, when in enumerate(dates)
    ]


def grid_of(result: Json, document: Json, *, breaks: bool = False) -> Grid:
    """With `breaks`, a code also says when they are taken, unless each is as early as it may be."""
    days, team = days_of(document), Team(document)
    by_person: dict[str, dict[int | str, list[Json]]] = {
        person: defaultdict(list) for person in team.people if "use" not in document
    }
    for assignment in result["assignments"]:
        by_person.setdefault(assignment["employee"], defaultdict(list))[assignment["day"]].append(assignment)
    order = {person: place for place, person in enumerate(team.people)}
    rows = []
    for person in sorted(by_person, key=lambda person: order.get(person, len(order))):
        cells = [sorted(by_person[person][day.key], key=lambda one: one.get("start") or "") for day in days]
        codes = [" + ".join(team.code(one, breaks=breaks) for one in cell) for cell in cells]
        hours = [team.hours(one) for cell in cells for one in cell]
        rows.append(Row(person, team.entry(person).get("name"), cells, codes, len(hours), sum(hours)))
    keys = list(team.shifts) or sorted({colour_key(one) for one in result["assignments"]})
    return Grid(days, rows, dict(zip(keys, cycle(PALETTE))))


def colour_key(assignment: Json) -> str:
    return str(assignment.get("shift") or assignment.get("role") or WORK)


def clock_of(time: str) -> str:
    """The "HH:MM" of a time in a result."""
    return time[11:16] or time


class Team:
    """What a document says about the people and the shifts that assignments name."""

    def __init__(self, document: Json) -> None:
        self.shifts: dict[str, Json] = {shift["id"]: shift for shift in document.get("shifts", ())}
        self.types: dict[str, Json] = {kind["id"]: kind for kind in document.get("worker_types", ())}
        self.people: dict[str, Json] = {}
        for entry in document.get("employees", ()):
            if "count" not in entry:
                self.people[entry["id"]] = entry
            for n in range(1, int(entry.get("count", 0)) + 1):
                name = entry.get("name") and f"{entry['name']} {n}"
                self.people[f"{entry['id']}-{n}"] = entry | {"name": name}

    def entry(self, employee: str) -> Json:
        return self.people.get(employee) or self.types.get(employee.rpartition("-")[0], {})

    def label(self, employee: str) -> str:
        return self.entry(employee).get("name") or employee

    def hours(self, assignment: Json) -> float:
        """Real elapsed time, less unpaid breaks."""
        shift = self.shifts.get(assignment.get("shift") or "", {})
        length: float = shift.get("minutes", 0)
        if assignment.get("start"):
            length = _minutes_between(assignment["start"], assignment["end"]) or DAY
        unpaid: float = sum(pause["minutes"] for pause in shift.get("breaks", ()) if not pause.get("paid"))
        return (length - unpaid) / 60

    def code(self, assignment: Json, *, breaks: bool = False) -> str:
        shift = self.shifts.get(assignment.get("shift") or "")
        if shift is None:
            return colour_key(assignment) if self._has_choice_of_role(assignment) else WORK
        words = [shift["id"]]
        if "hours" in shift:
            times = f"{clock_of(assignment['start'])}-{clock_of(assignment['end'])}"
            words = [*words, times] if len(self.shifts) > 1 else [times]
        if self._has_choice_of_role(assignment):
            words.append(f"({assignment['role']})")
        if breaks and (starts := _late_breaks(assignment, shift)):
            words.append(f"break {', '.join(starts)}")
        return " ".join(words)

    def codes(self, assignments: list[Json]) -> str:
        return " + ".join(map(self.code, assignments)) or "off"

    def _has_choice_of_role(self, assignment: Json) -> bool:
        return bool(assignment.get("role")) and len(self.entry(assignment["employee"]).get("roles", ())) > 1


def _minutes_between(start: str, end: str) -> float:
    if len(start) > 5:
        return (datetime.fromisoformat(end) - datetime.fromisoformat(start)).total_seconds() / 60
    return ((int(end[:2]) - int(start[:2])) * 60 + int(end[3:]) - int(start[3:])) % DAY


def _late_breaks(assignment: Json, shift: Json) -> list[str]:
    starts = [pause["start"] for pause in assignment.get("breaks") or ()]
    earliest = sorted(pause["earliest"] for pause in shift.get("breaks", ()))
    if sorted(_minutes_between(assignment["start"], start) for start in starts) == earliest:
        return []
    # After a change of the clocks, a time of day alone could mean two moments.
    return [clock_of(start) if start[19:] == assignment["start"][19:] else start for start in starts]


def cover_of(result: Json, document: Json, *, by_time: bool = False) -> dict[str, dict[int | str, Json]]:
    """For each post and day, the entry of `coverage` with the least to spare.

    With `by_time`, each stretch of the day is a post of its own.
    """
    posts: dict[str, dict[int | str, Json]] = defaultdict(dict)
    for entry in result.get("coverage") or ():
        times = f" {clock_of(entry['from'])}-{clock_of(entry['to'])}" if by_time and entry.get("from") else ""
        days = posts[post_of(entry, document) + times]
        days[entry["day"]] = min(
            days.get(entry["day"], entry), entry, key=lambda one: (one["staffed"] - one["need"], -one["need"])
        )
    return dict(posts)


def post_of(entry: Json, document: Json) -> str:
    """What an entry of `coverage` counts, such as "nurse on N"."""
    row = document["demand"][int(entry["path"].rpartition("/")[2])]
    who = " as ".join(filter(None, [listed(row.get("who", ()), "or"), entry.get("role")]))
    return entry.get("name") or " on ".join(filter(None, [who, entry.get("shift")])) or "everyone"


def day_label(entry: Json) -> str:
    """The day of a penalty, change or need, such as "Mon 4 Jan"."""
    if entry.get("date"):
        when = date.fromisoformat(entry["date"])
        return f"{when:%a} {when.day} {when:%b}"
    return entry["day"].title() if isinstance(entry.get("day"), str) else ""
