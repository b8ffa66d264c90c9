"""A document in the making, which remembers the cell that each part came from."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from shiftwright.formats import limits
from shiftwright.formats.cells.context import Known, Vocabulary
from shiftwright.formats.tables.columns import Path
from shiftwright.formats.tables.rows import Entry
from shiftwright.formats.view import Team
from shiftwright.problem.faults import BadInput, Fault, pointer
from shiftwright.problem.fields import YEARS
from shiftwright.problem.result import Json
from shiftwright.schemas import limits as sizes


@dataclass
class Draft:
    """Paths are those of a batch, so a problem's start with "problem"."""

    batch: Json
    entries: dict[Path, Entry] = field(default_factory=dict)
    sheets: dict[Path, str] = field(default_factory=dict)
    faults: list[tuple[Path, str]] = field(default_factory=list)  # about a sheet as a whole, or its header

    @property
    def problem(self) -> Json:
        problem: Json = self.batch["problem"]
        return problem

    def parent(self, path: Path) -> Json:
        target = self.batch
        for step in path[:-1]:
            if not isinstance(target.get(step), dict):
                target[step] = {}
            target = target[step]
        return target

    def set(self, path: Path, entry: Entry) -> None:
        self.parent(path)[path[-1]], self.entries[path] = entry.value, entry

    def append(self, path: Path, entries: list[Entry]) -> None:
        parent = self.parent(path)
        if not isinstance(parent.get(path[-1]), list):
            parent[path[-1]] = []
        for entry in entries:
            self.entries[*path, str(len(parent[path[-1]]))] = entry
            parent[path[-1]].append(entry.value)

    def finish(self, validate: Callable[[Json], object], *, is_batch: bool) -> Json:
        """The document, or BadInput with the faults of reading and of validation together."""
        document, above = (self.batch, ()) if is_batch else (self.problem, ("problem",))
        unread = {
            (*path, *inner): why
            for path, entry in self.entries.items()
            for inner, why in entry.faults.items()
        }
        found = list(unread.items())
        try:
            validate(document)
        except BadInput as error:
            for fault in error.faults:
                path = (*above, *_steps(fault.path))
                if not self._follows_from(path, unread):
                    found.append((path, fault.message))
        found.sort(key=lambda fault: self._order(fault[0]))
        located = [*self.faults, *((path, self._located(path, message)) for path, message in found)]
        if not located:
            return document
        faults = {message: Fault(pointer(*path[len(above) :]), message) for path, message in located}
        kept = list(faults.values())[: limits.MOST_FAULTS]
        more = [Fault("", f"and {len(faults) - len(kept):,} more faults")] if len(faults) > len(kept) else []
        raise BadInput(kept + more)

    def _follows_from(self, path: Path, unread: dict[Path, str]) -> bool:
        """Whether a fault of validation only repeats one that reading has found."""
        if any(path[:length] in unread for length in range(len(path) + 1)):
            return True
        entry, inner = self._entry(path)
        lacks_column = entry is None or (inner[:1] not in entry.columns and () not in entry.columns)
        return lacks_column and any(
            table and path[: len(table)] == table for table, _ in self.faults if len(table) > 1
        )

    def _entry(self, path: Path) -> tuple[Entry | None, Path]:
        for length in range(len(path), 0, -1):
            if entry := self.entries.get(path[:length]):
                return entry, path[length:]
        return None, ()

    def _order(self, path: Path) -> tuple[int, int]:
        entry, sheets = self._entry(path)[0], list(self.sheets.values())
        return (
            (sheets.index(entry.sheet.name), entry.row) if entry and entry.sheet.name in sheets else (-1, 0)
        )

    def _place(self, path: Path) -> str | None:
        entry, inner = self._entry(path)
        if entry:
            return entry.place(inner)
        below = (
            entry.place(()) for at, entry in self.entries.items() if at[: len(path)] == path and len(path) > 1
        )
        sheets = (self.sheets.get(path[:length]) for length in range(len(path), 0, -1))
        return self.sheets.get(path) or next(below, None) or next(filter(None, sheets), None)

    def _located(self, path: Path, message: str) -> str:
        def named(found: re.Match[str]) -> str:
            return self._place(("problem", *_steps(found[0]))) or found[0]

        message = re.sub(r"(?<=: )/\w+/\d+(?= )", named, message)
        return f"{place}: {message}" if (place := self._place(path)) else message


def _steps(path: str) -> Path:
    return tuple(step.replace("~1", "/").replace("~0", "~") for step in path.split("/")[1:])


def team_of(problem: Json) -> Team:
    """From the parts of a problem that are sound, since it has not been validated yet."""

    def sound(key: str) -> list[Json]:
        listed = problem[key] if isinstance(problem.get(key), list) else []
        entries = [one for one in listed if isinstance(one, dict) and isinstance(one.get("id"), str)]
        counted = [one for one in entries if one.get("count", 1) in range(sizes.EMPLOYEES + 1)]
        return counted if sum(one.get("count", 0) for one in counted) <= sizes.EMPLOYEES else []

    return Team({key: sound(key) for key in ("employees", "worker_types", "shifts")})


def learn(known: Known, problem: Json) -> None:
    """Brings `known` up to date with what the problem defines so far."""
    team = team_of(problem)
    names = [(one["name"], key) for key, one in team.people.items() if isinstance(one.get("name"), str)]
    groups = [word for one in team.people.values() for word in (one["id"], *_words(one.get("tags")))]
    known.people = Vocabulary(team.people, names)
    known.who = Vocabulary([*team.people, *team.types, *groups], names)
    known.shift = Vocabulary(team.shifts)
    known.shifts = Vocabulary(
        word for one in team.shifts.values() for word in (one["id"], *_words(one.get("tags")))
    )
    roles = [one.get("roles") for one in team.people.values()]
    roles += [one.get("roles", [key]) for key, one in team.types.items()]
    known.roles = Vocabulary(role for listed in roles for role in _words(listed))
    known.weekend = _words(problem.get("weekend")) or known.weekend
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        start = date.fromisoformat(problem["horizon"]["start"])
        if start.year in YEARS:
            known.horizon = start, start + timedelta(days=min(problem["horizon"]["days"], sizes.DAYS) - 1)


def _words(value: Any) -> list[str]:
    return [word for word in value if isinstance(word, str)] if isinstance(value, list) else []
