"""The people-by-days grid, for the days and people on view."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from shiftwright.formats.view import PALETTE, WORK, Day, Team, clock_of, cover_of, days_of
from shiftwright.problem.result import Json
from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem

MOST_NAMED = 15  # in a larger staffing answer, workers whose weeks are alike share a row
MOST_POSTS = 40
SOLE_COLOUR = 2  # blue is the calmest over a whole grid

Place = tuple[str, int | str]  # a person and a day


@dataclass(frozen=True)
class Person:
    id: str
    label: str
    assignments: list[Json]
    count: int = 1


@dataclass(frozen=True)
class Chip:
    assignment: Json
    text: str
    role: str | None  # only where the person has several, or where its colour alone would tell it
    colour: int


@dataclass(frozen=True)
class Cell:
    chips: list[Chip]
    away: str | None  # "leave", or "part" for part of the day
    flags: list[str]  # the wishes and rules that are broken here, in words
    was: str | None  # what stood here before, if it has changed


@dataclass(frozen=True)
class Row:
    person: Person
    cells: list[Cell]
    shifts: int
    hours: float


@dataclass(frozen=True)
class Board:
    days: Sequence[Day]
    rows: list[Row]
    cover: dict[str, list[Json | None]]  # for each post and day, the moment with the least to spare
    hidden_posts: int
    legend: list[tuple[str, str, int]]  # name, times, colour
    flexible: bool

    @property
    def short(self) -> bool:
        return any(entry and _is_short(entry) for entries in self.cover.values() for entry in entries)


@dataclass(frozen=True)
class Schedule:
    """Assignments and what the checker found in them, beside the problem that they answer."""

    document: Json
    found: Json
    was: Mapping[Place, list[Json]] = field(default_factory=dict)

    @classmethod
    def with_changes(cls, document: Json, found: Json) -> "Schedule":
        changes = found.get("changes") or ()
        return cls(document, found, {(one["employee"], one["day"]): one["before"] for one in changes})

    @cached_property
    def team(self) -> Team:
        return Team(self.document)

    @cached_property
    def days(self) -> list[Day]:
        return days_of(self.document)

    @property
    def dated(self) -> bool:
        return "horizon" in self.document

    @property
    def flexible(self) -> bool:
        return any("hours" in shift for shift in self.team.shifts.values())

    @property
    def days_on_view(self) -> int:
        """Times need wider cells than codes. A few days more are better than a second page."""
        usual = 14 if self.flexible else 28
        return len(self.days) if len(self.days) <= usual * 1.25 else usual

    @cached_property
    def people(self) -> list[Person]:
        named = () if "use" in self.document else self.team.people
        lines: dict[str, list[Json]] = {employee: [] for employee in named}
        for assignment in self.found["assignments"]:
            lines.setdefault(assignment["employee"], []).append(assignment)
        people = [Person(employee, self.team.label(employee), line) for employee, line in lines.items()]
        return people if self.dated or len(people) <= MOST_NAMED else alike(people)

    @cached_property
    def colours(self) -> dict[str, int]:
        """By shift, or by role where there is only one shift to tell apart."""
        keys = list(self.team.shifts)
        if len(keys) < 2:
            keys = sorted({self.colour_key(one) for one in self.found["assignments"]})
        return {key: place % len(PALETTE) if keys[1:] else SOLE_COLOUR for place, key in enumerate(keys)}

    def colour_key(self, assignment: Json) -> str:
        by_role = len(self.team.shifts) < 2 and assignment.get("role")
        return str(by_role or assignment.get("shift") or WORK)

    def chip(self, assignment: Json) -> Chip:
        shift = self.team.shifts.get(assignment.get("shift") or "", {})
        text = shift.get("id") or assignment.get("role") or WORK
        if "hours" in shift:
            start, end = (clock_of(assignment[edge]).removesuffix(":00") for edge in ("start", "end"))
            text = f"{text + ' ' if len(self.team.shifts) > 1 else ''}{start}\N{EN DASH}{end}"
        has_several = len(self.team.entry(assignment["employee"]).get("roles", ())) > 1
        by_colour = len(self.team.shifts) < 2 and len(self.colours) > 1
        role = assignment.get("role") if shift and (has_several or by_colour) else None
        return Chip(assignment, text, role, self.colours.get(self.colour_key(assignment), 0))

    def codes(self, assignments: Sequence[Json]) -> str:
        return " + ".join(map(self.team.code, assignments)) or "off"

    @cached_property
    def away(self) -> dict[Place, str]:
        """Leave. The loader reads the selectors, from a problem stripped of all that takes it long."""
        requests = self.document.get("requests", ())
        if not (leave := [one for one in requests if one["want"] == "off" and one.get("cost") is None]):
            return {}
        givens = ("kind", "horizon", "timezone", "week_starts", "weekend", "employees", "shifts", "use")
        stripped = {key: self.document[key] for key in givens if key in self.document}
        problem = load_problem(stripped | {"demand": [], "requests": leave})
        assert isinstance(problem, Roster)
        away: dict[Place, str] = {}
        for request in problem.requests:
            for day in request.days:
                if request.span is None and request.shifts.is_all:
                    away[request.employee, day] = "leave"
                else:
                    away.setdefault((request.employee, day), "part")
        return away

    @cached_property
    def flags(self) -> dict[Place, list[str]]:
        flags = defaultdict(list)
        for miss in (*self.found.get("violations", ()), *self.found.get("penalties", ())):
            if miss.get("employee") and miss["path"] != "/published":
                flags[miss["employee"], miss["day"]].append(miss["message"])
        return dict(flags)

    def board(self, days: Sequence[Day], people: Sequence[Person]) -> Board:
        keys = {day.key for day in days}
        coverage = [entry for entry in self.found.get("coverage") or () if entry["day"] in keys]
        posts = cover_of({"coverage": coverage}, self.document)
        kept = set(sorted(posts, key=lambda post: not any(map(_is_short, posts[post].values())))[:MOST_POSTS])
        cover = {post: [on.get(day.key) for day in days] for post, on in posts.items() if post in kept}
        legend = [
            (key, _times(self.team.shifts.get(key, {})), colour) for key, colour in self.colours.items()
        ]
        rows = [self._row(person, days) for person in people]
        return Board(days, rows, cover, len(posts) - len(kept), legend, self.flexible)

    def _row(self, person: Person, days: Sequence[Day]) -> Row:
        by_day = defaultdict(list)
        for assignment in person.assignments:
            by_day[assignment["day"]].append(assignment)
        cells = []
        for day in days:
            place = person.id, day.key
            chips = [
                self.chip(one) for one in sorted(by_day[day.key], key=lambda one: one.get("start") or "")
            ]
            was = self.codes(self.was[place]) if place in self.was else None
            cells.append(Cell(chips, self.away.get(place), self.flags.get(place, []), was))
        return Row(person, cells, len(person.assignments), sum(map(self.team.hours, person.assignments)))


def alike(people: Sequence[Person]) -> list[Person]:
    """One row for all the workers of a type who have the same assignments."""
    groups: dict[tuple[str, str], list[Person]] = defaultdict(list)
    for person in people:
        work = repr([one | {"employee": None} for one in person.assignments])
        groups[person.id.rpartition("-")[0], work].append(person)
    rows = []
    for (kind, _), group in groups.items():
        count = sum(person.count for person in group)
        rows.append(replace(group[0], label=f"{count:,} \N{MULTIPLICATION SIGN} {kind}", count=count))
    return rows


def _is_short(entry: Json) -> bool:
    return bool(entry["staffed"] < entry["need"])


def _times(shift: Json) -> str:
    return f"{shift['start']}\N{EN DASH}{shift['end']}" if "start" in shift else ""
