"""The tables of a problem or a batch, and the other names that planners give them and their columns."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from shiftwright import rules
from shiftwright.formats.cells import kinds
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.formats.tables.columns import Column, Path, columns_of, with_choices
from shiftwright.problem.spelling import folded
from shiftwright.schemas import assignments, demand, roster, shifts, staffing

_PERSON = "employee, employee id, staff id, person, staff, worker, employee no, employee number, staff no"
_FROM = "from, start, start time, starts, begin, start date, from date, first day, date from"
_TO = "to, end, end time, ends, finish, until, end date, to date, last day, date to"
_DAYS = "date, dates, day, weekday, weekdays"


@dataclass(frozen=True, eq=False)
class Table:
    title: str  # of its sheet
    path: Path  # of its list, in the problem or the batch
    columns: Mapping[Path, Column]
    titles: str = ""
    synonyms: Mapping[str, str] = field(default_factory=dict)  # a field, and its other headings
    unread: str = ""  # columns that we write for people to read, and that add nothing
    elsewhere: Mapping[str, str] = field(default_factory=dict)  # advice on what belongs in another table

    @cached_property
    def names(self) -> set[str]:
        return {folded(self.title), *map(folded, self.titles.split(","))} - {""}

    @cached_property
    def headings(self) -> dict[str, Column]:
        return {folded(column.heading): column for column in self.columns.values()}

    @cached_property
    def other_headings(self) -> dict[str, Column]:
        nested = {folded(path[-1]): column for path, column in self.columns.items() if len(path) > 1}
        return nested | {
            folded(word): self.headings[folded(key)]
            for key, words in self.synonyms.items()
            for word in words.split(",")
        }

    def column(self, heading: Cell) -> Column | None:
        key = key_of(heading)
        return self.headings.get(key) or self.other_headings.get(key)


def key_of(heading: Cell) -> str:
    """Without a remark in brackets, as in "Hourly rate (EUR)". A pointer or a #heading is no field's name."""
    if not isinstance(heading, str) or heading.startswith(("/", "#")):
        return ""
    return folded(re.sub(r"(?<=\S)\s*[(\[][^()\[\]]*[)\]]$", "", heading[:200]))


def _named(*keys: str, **more: kinds.Kind) -> dict[Path, Column]:
    return {(key,): Column((key,), kind) for key, kind in (dict.fromkeys(keys, kinds.TEXT) | more).items()}


_RULES = columns_of(*rules.SCHEMAS.values())
_RULES["rule",] = with_choices(_RULES["rule",], *rules.SCHEMAS)
_ASSIGNMENTS = columns_of(assignments.PublishedAssignmentSchema) | _named(day=kinds.ANYTHING)
_WORKED = {"employee": f"{_PERSON}, id", "shift": "shift id, shift code, code", "start": _FROM, "end": _TO}
_REQUESTS = columns_of(roster.RequestSchema)
_ASKED = {"employee": f"{_PERSON}, id, who", "days": _DAYS, "shifts": "shift", "from": _FROM, "to": _TO}

SETTINGS = Table(
    "Settings",
    (),
    columns_of(roster.RosterSchema, staffing.StaffingSchema)
    | {("horizon", "end"): Column(("horizon", "end"), kinds.DATE)}
    | {("horizon", "weeks"): Column(("horizon", "weeks"), kinds.NUMBER)}
    | {
        ("batch", *path): replace(one, path=("batch", *path))
        for path, one in _named("name", metadata=kinds.JSON).items()
    },
    "setting, options, general",
    {
        "horizon.start": "start date, first day",
        "horizon.end": "end date, last day",
        "options.time_limit_s": "time limit",
    },
)
PEOPLE = Table(
    "People",
    ("employees",),
    columns_of(roster.EmployeeSchema),
    "employees, staff, team",
    {
        "id": _PERSON,
        "name": "full name, employee name",
        "roles": "role, skills",
        "tags": "tag",
        "hourly_rate": "rate, wage, hourly wage, pay rate",
    },
    elsewhere=roster.EmployeeSchema.elsewhere,
)
WORKER_TYPES = Table(
    "Worker types",
    ("worker_types",),
    columns_of(staffing.WorkerTypeSchema),
    "types",
    {"id": "type, worker type, name", "roles": "role", "min": "minimum", "max": "maximum"},
)
SHIFTS = Table(
    "Shifts",
    ("shifts",),
    columns_of(shifts.ShiftSchema),
    "shift types",
    {
        "id": "shift, code, shift id, shift code, name",
        "start": "start time, starts",
        "end": "end time, ends, finish",
        "tags": "tag",
    },
)
BREAKS = Table("Breaks", (), _named(shift=kinds.SHIFT) | columns_of(shifts.BreakSchema))
DEMAND = Table(
    "Demand",
    ("demand",),
    columns_of(demand.DemandSchema),
    "needs, need, cover needed",
    {
        "days": _DAYS,
        "need": "needed, required, demand, people, staff, headcount, calls",
        "from": f"{_FROM}, time, hour",
        "to": _TO,
    },
)
RULES = Table("Rules", ("rules",), _RULES, "", {"min": "minimum", "max": "maximum", "shifts": "shift"})
REQUESTS = Table("Requests", ("requests",), _REQUESTS, "wishes", _ASKED)
LEAVE = Table(
    "Leave",
    ("requests",),
    _REQUESTS | {("want",): replace(_REQUESTS["want",], required=False)},
    "absences, holidays, time off, vacation",
    _ASKED,
)
PREMIUMS = Table("Premiums", ("premiums",), columns_of(roster.PremiumSchema), "", {"from": _FROM, "to": _TO})
HISTORY = Table("History", ("history",), _ASSIGNMENTS, "", _WORKED, "name, hours, hourly rate, type")
PUBLISHED = replace(HISTORY, title="Published", path=("published", "assignments"))
ROSTER = replace(HISTORY, title="Roster", path=("assignments",), titles="rota, schedule, assignments")
OUTCOMES = Table("Outcomes", ("outcomes",), columns_of(staffing.OutcomeSchema), "", {"name": "outcome"})
SCENARIOS = Table(
    "Scenarios", ("scenarios",), _named("name", set=kinds.JSON, metadata=kinds.JSON), "", {"name": "scenario"}
)
SWEEP = Table("Sweep", ("sweep",), {})

# In the order of reading: a table may name what an earlier one defines.
TABLES = (
    *(SETTINGS, PEOPLE, WORKER_TYPES, SHIFTS, BREAKS, DEMAND, RULES, REQUESTS, LEAVE, PREMIUMS),
    *(HISTORY, PUBLISHED, OUTCOMES, SCENARIOS, SWEEP),
)
GUIDE = "Guide"
HEADINGS = {key for table in TABLES for key in (*table.headings, *table.other_headings)} | {
    "setting",
    "value",
}


def table_called(name: str) -> Table | None:
    """By a sheet's or a file's name, such as "People", "leave-2027.csv" or "Demand (kitchen)"."""
    words = [
        folded(word) for word in re.split(r"[\W_]+", re.sub(r"(?i)\.(csv|tsv|txt|xlsx?|ods)$", "", name))
    ]
    whole = [table for table in TABLES if "".join(words) in table.names]
    phrases = {*words, *map("".join, pairwise(words))}
    by_title = [table for table in TABLES if folded(table.title) in phrases]
    found = whole or by_title or [table for table in TABLES if table.names & phrases]
    return found[0] if len(found) == 1 else None
