"""The shift scheduling files of Curtois and Qu (schedulingbenchmarks.org), read as ordinary problems."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta

from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json
from shiftwright.schemas.limits import DAYS

START = date(2024, 1, 1)  # the files have no dates, but all start on a Monday

# The fewest and the most fields in a line of each section.
_FIELDS: dict[str, tuple[int, int | None]] = {
    "HORIZON": (1, 1),
    "SHIFTS": (2, 3),
    "STAFF": (8, 8),
    "DAYS_OFF": (1, None),
    "SHIFT_ON_REQUESTS": (4, 4),
    "SHIFT_OFF_REQUESTS": (4, 4),
    "COVER": (5, 5),
}


def looks_like(text: str) -> bool:
    return re.search(r"^\W*SECTION_HORIZON\s*$", text[:100_000].replace("\r", "\n"), re.MULTILINE) is not None


def read(text: str) -> Json:
    sections = _sections(text)
    days = sections["HORIZON"][0].whole(0)
    if not 1 <= days <= DAYS:
        raise sections["HORIZON"][0].fault(f"the horizon must be 1 to {DAYS} days")
    known = _Known(
        dates=[str(START + timedelta(day)) for day in range(days)],
        minutes={line.fields[0]: line.whole(1) for line in sections["SHIFTS"]},
        staff=[line.fields[0] for line in sections["STAFF"]],
    )
    return {
        "kind": "roster",
        "horizon": {"start": str(START), "days": days},
        "employees": [{"id": name} for name in known.staff],
        "shifts": [{"id": line.fields[0], "minutes": line.whole(1)} for line in sections["SHIFTS"]],
        "demand": _demand(sections["COVER"], known),
        "requests": [
            *_leave(sections["DAYS_OFF"], known),
            *_wishes(sections["SHIFT_ON_REQUESTS"], "work", known),
            *_wishes(sections["SHIFT_OFF_REQUESTS"], "off", known),
        ],
        "rules": [*_bans(sections["SHIFTS"], known), *_contracts(sections["STAFF"], known)],
    }


@dataclass(frozen=True)
class _Line:
    number: int
    fields: list[str]

    def fault(self, message: str) -> BadInput:
        return BadInput([Fault("", f"line {self.number}: {message}")])

    def whole(self, field: int | str) -> int:
        """The number in a field, given by its place or as text."""
        text = (self.fields[field] if isinstance(field, int) else field).strip()
        if not re.fullmatch(r"-0|[0-9]{1,12}", text):
            raise self.fault(f"expected a whole number, not {text[:40]!r}")
        return int(text)

    def one_of(self, word: str, what: str, known: Iterable[str]) -> str:
        if word.strip() not in known:
            raise self.fault(unknown(what, word, known))
        return word.strip()


@dataclass(frozen=True)
class _Known:
    dates: list[str]
    minutes: dict[str, int]  # by shift
    staff: list[str]

    def date_in(self, line: _Line, field: int) -> str:
        day = line.whole(field)
        if day >= len(self.dates):
            raise line.fault(f"day {day} is outside the horizon, which has days 0 to {len(self.dates) - 1}")
        return self.dates[day]


def _sections(text: str) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {name: [] for name in _FIELDS}
    section = None
    for number, raw in enumerate(text.removeprefix("\ufeff").splitlines(), 1):
        line = _Line(number, [field.strip() for field in raw.split(",")])
        if not raw.strip() or line.fields[0].startswith("#"):
            continue
        if line.fields[0].startswith("SECTION_"):
            section = line.one_of(line.fields[0].removeprefix("SECTION_"), "section", _FIELDS)
            continue
        if section is None:
            raise line.fault("expected SECTION_HORIZON before any data")
        fewest, most = _FIELDS[section]
        if not fewest <= len(line.fields) <= (most or len(line.fields)):
            raise line.fault(f"a line of SECTION_{section} has {most} fields, not {len(line.fields)}")
        sections[section].append(line)
    if missing := [name for name in ("HORIZON", "SHIFTS", "STAFF", "COVER") if not sections[name]]:
        raise BadInput(Fault("", f"SECTION_{name} is missing or empty") for name in missing)
    return sections


def _demand(lines: list[_Line], known: _Known) -> list[Json]:
    needs: dict[tuple[str, int, int], dict[str, int]] = defaultdict(dict)
    for line in lines:
        shift, when = line.one_of(line.fields[1], "shift", known.minutes), known.date_in(line, 0)
        need = needs[shift, line.whole(3), line.whole(4)]
        if when in need:
            raise line.fault(f"the cover of shift {shift} on day {line.fields[0]} is given twice")
        need[when] = line.whole(2)
    return [
        {"shift": shift, "need": need, "under_cost": under, "over_cost": over}
        for (shift, under, over), need in needs.items()
    ]


def _leave(lines: list[_Line], known: _Known) -> Iterator[Json]:
    for line in lines:
        employee = line.one_of(line.fields[0], "employee", known.staff)
        if days := [known.date_in(line, i) for i in range(1, len(line.fields)) if line.fields[i]]:
            yield {"employee": employee, "want": "off", "days": days}


def _wishes(lines: list[_Line], want: str, known: _Known) -> Iterator[Json]:
    weights: dict[tuple[str, str, str], int] = defaultdict(int)
    for line in lines:
        employee = line.one_of(line.fields[0], "employee", known.staff)
        shift = line.one_of(line.fields[2], "shift", known.minutes)
        weights[employee, shift, known.date_in(line, 1)] += line.whole(3)
    alike = defaultdict(list)
    for (employee, shift, when), weight in weights.items():
        alike[employee, shift, weight].append(when)
    for (employee, shift, weight), days in alike.items():
        yield {"employee": employee, "want": want, "days": days, "shifts": [shift], "cost": weight}


def _bans(lines: list[_Line], known: _Known) -> list[Json]:
    after = defaultdict(list)
    for line in lines:
        words = [word for field in line.fields[2:] for word in field.split("|") if word]
        if banned := tuple(sorted({line.one_of(word, "shift", known.minutes) for word in words})):
            after[banned].append(line.fields[0])
    return [{"rule": "sequence", "pattern": [shifts, list(banned)]} for banned, shifts in after.items()]


def _contracts(lines: list[_Line], known: _Known) -> list[Json]:
    """Each distinct limit once, with everybody who has it."""
    rules: dict[str, Json] = {}
    for line in lines:
        for rule in _limits(line, known):
            rules.setdefault(repr(rule), rule | {"who": []})["who"].append(line.fields[0])
    for rule in rules.values():
        if rule["who"] == known.staff:
            del rule["who"]
    return list(rules.values())


def _limits(line: _Line, known: _Known) -> Iterator[Json]:
    most, least, longest, shortest, rest, weekends = (line.whole(i) for i in range(2, 8))
    yield {"rule": "total", "of": "minutes", "min": least, "max": most}
    yield {"rule": "run", "of": "work", "min": shortest, "max": longest}
    yield {"rule": "run", "of": "off", "min": rest}
    yield {"rule": "total", "of": "weekends", "max": weekends}
    for cap in filter(None, line.fields[1].split("|")):
        word, _, figure = cap.partition("=")
        shift, count = line.one_of(word, "shift", known.minutes), line.whole(figure)
        if count < len(known.dates):
            yield {"rule": "total", "of": "shifts", "shifts": [shift], "max": count}
