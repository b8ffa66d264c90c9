"""A first, forgiving pass over a document for the ids and tags that it defines."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from marshmallow import ValidationError

from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.fields import read_date
from shiftwright.problem.names import Names
from shiftwright.schemas import limits


def ids_of(entry: Mapping[str, Any]) -> list[str]:
    """The people that one entry of `employees` stands for."""
    count = entry.get("count")
    if isinstance(count, int | float) and 0 <= count <= limits.EMPLOYEES:
        return [f"{entry['id']}-{n}" for n in range(1, int(count) + 1)]
    return [entry["id"]]


def scan(document: Mapping[str, Any]) -> tuple[Names, list[Fault]]:
    """The names, and a fault for each id that is used twice."""
    dated = document["kind"] == "roster"
    key = "employees" if dated else "worker_types"
    faults: list[Fault] = []
    employees, who = _meanings(document, key, faults)
    shift_ids, shifts = _meanings(document, "shifts", faults)
    people = [entry for _, entry in _entries(document, key)]
    roles = [_words(entry.get("roles", None if dated else [entry["id"]])) for entry in people]
    named = [entry for entry in people if isinstance(entry.get("name"), str) and "count" not in entry]
    start = None
    with suppress(KeyError, TypeError, ValidationError):
        start = read_date(document["horizon"]["start"])
    forms = [entry for _, entry in _entries(document, "shifts")]
    names = Names(
        employees=employees,
        who=who,
        roles=frozenset().union(*roles),
        shift_ids=shift_ids,
        shifts=shifts,
        clockless=frozenset(entry["id"] for entry in forms if "minutes" in entry and "start" not in entry),
        flexible=frozenset(entry["id"] for entry in forms if "hours" in entry),
        by_name={entry["name"].lower(): entry["id"] for entry in named},
        lacks_people=not people,
        lacks_shifts=dated and not forms,
        start=start,
        dated=dated,
    )
    return names, faults


def _entries(document: Mapping[str, Any], key: str) -> Iterator[tuple[int, Mapping[str, Any]]]:
    entries = document.get(key)
    for index, entry in enumerate(entries[: limits.EMPLOYEES] if isinstance(entries, list) else ()):
        if isinstance(entry, Mapping) and isinstance(entry.get("id"), str):
            yield index, entry


def _words(value: Any) -> list[str]:
    return [word for word in (value if isinstance(value, list) else [value]) if isinstance(word, str)]


def _meanings(
    document: Mapping[str, Any], key: str, faults: list[Fault]
) -> tuple[frozenset[str], dict[str, frozenset[str]]]:
    """The ids, and what each id or tag selects."""
    places: dict[str, int] = {}
    meanings: dict[str, set[str]] = defaultdict(set)
    for index, entry in _entries(document, key):
        ids = ids_of(entry) if key == "employees" else [entry["id"]]
        if twice := next((one for one in ids if one in places), None):
            faults.append(
                Fault(
                    f"/{key}/{index}/id",
                    f"duplicate id {twice}: /{key}/{places[twice]} has it too; rename one",
                )
            )
        for one in ids:
            places.setdefault(one, index)
            meanings[one].add(one)
        for tag in [entry["id"], *_words(entry.get("tags"))]:
            meanings[tag].update(ids)
        if len(places) > limits.EMPLOYEES:
            raise BadInput(
                [Fault(f"/{key}/{index}", f"makes more than {limits.EMPLOYEES:,} people, which is the limit")]
            )
    return frozenset(places), {word: frozenset(ids) for word, ids in meanings.items()}
