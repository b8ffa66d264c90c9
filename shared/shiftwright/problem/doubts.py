"""What is allowed in a problem, but is more often a slip than meant."""

import re
from collections.abc import Iterator, Mapping
from itertools import chain

from shiftwright.problem.calendar import DAY, WEEK, Calendar
from shiftwright.problem.result import Json
from shiftwright.problem.shifts import Span
from shiftwright.problem.spelling import folded, misspelt
from shiftwright.problem.types import Problem, Roster
from shiftwright.problem.words import clock, listed, number

_NOON = DAY // 2
_MOST_WORDS = 300  # each is compared with each


def doubts(problem: Problem, document: Json) -> list[str]:
    """`document` is the one that `problem` was loaded from."""
    found = [*_idle_demand(problem), *_stray_words(document), *_afternoons(problem)]
    if isinstance(problem, Roster):
        found += [*_idle_requests(problem), *_pay_cuts(problem), *_unpaid(document)]
    return list(dict.fromkeys(found))


def _idle_demand(problem: Problem) -> Iterator[str]:
    """A wrong year, or a day and a month that have changed places."""
    calendar = problem.calendar
    idle = [
        row
        for row in problem.demand
        if not any(row.figures_on(calendar.date_of(day)) for day in calendar.select(row.days))
    ]
    if not problem.demand:
        yield "there is no demand, so nobody is needed"
    elif idle:
        yield _outside(calendar, f"the demand {idle[0].name or idle[0].path}", len(idle))


def _idle_requests(problem: Roster) -> Iterator[str]:
    if idle := [request for request in problem.requests if not request.days]:
        yield _outside(problem.calendar, f"a request of {problem.people[idle[0].employee].label}", len(idle))


def _outside(calendar: Calendar, first: str, count: int) -> str:
    falls = f"{first} and {count - 1:,} more fall" if count > 1 else f"{first} falls"
    horizon = f"the horizon ({calendar.start} to {calendar.date_of(calendar.days - 1)})"
    return f"{falls} on no day of {'the week' if calendar is WEEK else horizon}"


def _stray_words(document: Json) -> Iterator[str]:
    """A misspelt role or tag is no fault, since any word may be one. It just never counts."""
    people = document.get("employees") or document["worker_types"]
    rows = [*document.get("demand", ()), *document.get("rules", ())]
    roles = {row["role"] for row in rows if "role" in row}
    groups = {word for row in rows for word in chain(row.get("who", ()), row.get("by", ()))}
    tags = groups - {person["id"] for person in people if "count" not in person}
    for what, used in (("role", roles), ("tag", tags)):
        spelt = {folded(word): word for word in sorted(used)[:_MOST_WORDS]}
        holders = {
            word: person.get("name", person["id"])
            for person in reversed(people)
            for word in person.get(f"{what}s", ())
            if word not in used
        }
        for word in sorted(holders)[:_MOST_WORDS]:
            if meant := _look_alike(word, spelt):
                yield f"{holders[word]} has the {what} {word}, which nothing asks for; did you mean {meant}?"


def _look_alike(word: str, spelt: Mapping[str, str]) -> str | None:
    parts = [folded(part) for part in re.split(r"[/,&+]| and ", word)]
    if len(parts) > 1 and all(part in spelt for part in parts):
        return f"the list {', '.join(spelt[part] for part in parts)}"
    key = folded(word)
    if key in spelt or len(key) <= 4 or re.search(r"\d", key):
        return spelt.get(key)
    # Words such as team-a and team-b, or male and female, differ on purpose.
    unlike = [one for one in spelt if one[:-1] != key[:-1] and one[0] == key[0] and not re.search(r"\d", one)]
    return spelt.get(misspelt(key, unlike) or "")


def _afternoons(problem: Problem) -> Iterator[str]:
    """9:00 to 5:00 is twenty hours."""
    spans: list[tuple[str, Span]] = [
        (f"shift {shift.id}", shift.window) for shift in problem.shifts if shift.window and not shift.flexible
    ]
    spans += [("demand", (row.clocks[0], row.clocks[1])) for row in problem.demand if len(row.clocks) == 2]
    for what, (start, end) in spans:
        if start < _NOON + 60 and DAY + 60 <= end < start + DAY:
            yield (
                f"{what} from {clock(start)} to {clock(end)} lasts {number((end - start) / 60)} hours; "
                f"for the same day, write {clock(end - _NOON)}"
            )


def _pay_cuts(problem: Roster) -> Iterator[str]:
    for premium in problem.premiums:
        if 0 < (factor := premium.pay_factor) < 1:
            yield f"a pay_factor of {factor:g} lowers the wage; for {factor:.0%} more, write {1 + factor:g}"


def _unpaid(document: Json) -> Iterator[str]:
    """An empty cell among wages."""
    people = document["employees"]
    unpaid = [one.get("name", one["id"]) for one in people if "hourly_rate" not in one]
    if unpaid and any(one.get("hourly_rate") for one in people):
        yield f"no hourly_rate is given for {listed(unpaid)}, who will be used first; write 0 if you mean it"
