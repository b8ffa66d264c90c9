"""Puts the sheets of one or more files together into a problem, a batch or a roster."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from shiftwright.formats.cells.context import Context, Known
from shiftwright.formats.sheets.sheet import Sheet
from shiftwright.formats.tables import layout
from shiftwright.formats.tables.columns import Path
from shiftwright.formats.tables.demand import read_demand
from shiftwright.formats.tables.draft import Draft, learn, team_of
from shiftwright.formats.tables.grid import is_flat, read_assignments
from shiftwright.formats.tables.layout import Table, table_called
from shiftwright.formats.tables.requests import read_leave, read_requests
from shiftwright.formats.tables.rows import Entry, Source, read_table
from shiftwright.formats.tables.scenarios import Steps, read_scenarios, read_sweep
from shiftwright.formats.tables.settings import read_settings
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json
from shiftwright.problem.spelling import folded, misspelt
from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem
from shiftwright.schemas.assignments import load_assignments

_TITLES = [table.title for table in layout.TABLES]


@dataclass(frozen=True)
class File:
    label: str | None  # a table's name or a file's; None for the workbook that is the problem itself
    sheets: list[Sheet]


def build_document(
    base: Json,
    files: Sequence[File],
    dates: str | None,
    note: Callable[[str], None],
    validate: Callable[[Json], object],
) -> Json:
    """A table from a further file takes the place of the same table before it, except leave, which adds."""
    was_batch, known = isinstance(base.get("problem"), dict), Known()
    draft = Draft(base if was_batch else {"problem": base})
    contexts = [Context(known, file.sheets, dates, note=note) for file in files]
    found = [
        (table, file, Source(sheet, context))
        for file, context in zip(files, contexts, strict=True)
        for table, sheet in _tables_in(file, draft, note)
    ]
    if not found and not draft.faults:
        raise BadInput([Fault("", f"found no table of a problem; name the sheets {', '.join(_TITLES)}")])
    for table in layout.TABLES:
        sources = [(file, source) for its_table, file, source in found if its_table is table]
        if any(file.label for file, _ in sources) and table not in (layout.SETTINGS, layout.LEAVE):
            sources = [(file, source) for file, source in sources if file.label]
            if table.path:
                _clear(draft, _path_of(table))
        if sources:
            learn(known, draft.problem)
        for _, source in sources:
            _read(table, source, draft)
            path = _path_of(table)
            draft.sheets.setdefault(path, source.sheet.name)
            draft.faults += [(path, fault) for fault in source.faults]
    if "kind" not in draft.problem:
        draft.problem["kind"] = "staffing" if "worker_types" in draft.problem else "roster"
    return draft.finish(validate, is_batch=was_batch or len(draft.batch) > 1)


def _path_of(table: Table) -> Path:
    return table.path if table in (layout.SCENARIOS, layout.SWEEP) else ("problem", *table.path)


def _clear(draft: Draft, path: Path) -> None:
    draft.parent(path).pop(path[-1], None)


def _tables_in(file: File, draft: Draft, note: Callable[[str], None]) -> Iterator[tuple[Table, Sheet]]:
    sheets = [sheet for sheet in file.sheets if not sheet.empty and sheet.name != layout.GUIDE]
    if file.label is not None:
        name, equals, _ = file.label.partition("=")
        if table := table_called(name):
            yield from ((table, sheet) for sheet in _best_for(table, sheets, note))
            if not sheets:
                draft.faults.append(((), f"{file.label} is empty"))
            return
        if equals or all(sheet.delimiter for sheet in file.sheets):
            cause = unknown("table", name, (title.lower() for title in _TITLES))
            draft.faults.append(
                ((), f"{cause} (give it as NAME=FILE, or put the table's name in the file's)")
            )
            return
    for sheet in sheets:
        if sheet.name.startswith("#"):
            continue
        if table := table_called(sheet.name):
            if folded(sheet.name) not in table.names:
                note(
                    f"the sheet {sheet.name} is read as {table.title}; to leave it out, start its name with #"
                )
            yield table, sheet
        elif meant := misspelt(folded(sheet.name), (name for table in layout.TABLES for name in table.names)):
            advice = f"did you mean {meant.title()}? To leave it out, start its name with #"
            draft.faults.append(((), f"{sheet.name}: unknown sheet; {advice}"))
        else:
            note(f"the sheet {sheet.name} is no table of a problem, and is left out")


def _best_for(table: Table, sheets: list[Sheet], note: Callable[[str], None]) -> list[Sheet]:
    """The sheet of a file that was given as one table: the one called so, or else the first."""
    names = table.names | (layout.ROSTER.names if table.columns is layout.ROSTER.columns else set())
    named = [sheet for sheet in sheets if folded(sheet.name) in names]
    if len(sheets) > 1 and not named:
        note(f"only the first sheet, {sheets[0].name}, is read as {table.title}")
    return (named or sheets)[:1]


def _read(table: Table, source: Source, draft: Draft) -> None:
    if table is layout.SETTINGS:
        for path, entry in read_settings(source).items():
            draft.set(path[1:] if path[0] == "batch" else ("problem", *path), entry)
    elif table is layout.SWEEP:
        for axis, values in read_sweep(source).items():
            if len(values) == 1 and isinstance(values[0].value, Steps):
                draft.set(("sweep", axis), replace(values[0], value=dict(values[0].value)))
            else:
                draft.append(("sweep", axis), values)
    elif table is layout.BREAKS:
        _add_breaks(read_table(source, table), source, draft)
    elif entries := _entries(table, source, draft.problem):
        draft.append(_path_of(table), entries)
    elif table is layout.DEMAND:
        draft.problem.setdefault("demand", [])


def _entries(table: Table, source: Source, problem: Json) -> list[Entry]:
    if table in (layout.HISTORY, layout.PUBLISHED):
        return read_assignments(source, table, team_of(problem))
    if table in (layout.SCENARIOS, layout.OUTCOMES):
        return read_scenarios(source, table, problem)
    readers = {layout.DEMAND: read_demand, layout.REQUESTS: read_requests, layout.LEAVE: read_leave}
    return readers[table](source) if table in readers else read_table(source, table)


def _add_breaks(entries: list[Entry], source: Source, draft: Draft) -> None:
    shifts = team_of(draft.problem).shifts
    for entry in entries:
        name = str(entry.value.pop("shift", ""))
        if name not in shifts:
            cause = unknown("shift", name, shifts) if name else "shift is missing; add it"
            source.refuse(entry.row, entry.columns.get(("shift",)), cause)
        elif isinstance(breaks := shifts[name].setdefault("breaks", []), list):
            position = draft.problem["shifts"].index(shifts[name])
            draft.entries["problem", "shifts", str(position), "breaks", str(len(breaks))] = entry
            breaks.append(entry.value)


def build_schedule(
    sheets: list[Sheet], document: Json, dates: str | None, note: Callable[[str], None]
) -> Json:
    """A result's workbook also has a sheet for each outcome of uncertain demand."""
    outcomes = [sheet for sheet in sheets if re.fullmatch(r"Outcome \d+", sheet.name)]
    schedule: Json = {"assignments": _assignments(sheets, document, dates, note)}
    if outcomes:
        schedule["outcomes"] = [
            {"assignments": _assignments([one], document, dates, note)} for one in outcomes
        ]
    return schedule


def _assignments(
    sheets: list[Sheet], document: Json, dates: str | None, note: Callable[[str], None]
) -> list[Json]:
    known, draft = Known(), Draft({"assignments": []})
    learn(known, document)
    filled = _best_for(layout.ROSTER, [sheet for sheet in sheets if not sheet.empty], note)
    if not filled:
        raise BadInput([Fault("", "the roster's file is empty")])
    source = Source(filled[0], Context(known, filled, dates, note=note))
    draft.append(("assignments",), read_assignments(source, layout.ROSTER, team_of(document)))
    draft.faults += [(("assignments",), fault) for fault in source.faults]

    def validate(roster: Json) -> None:
        # A grid has had its people and codes looked up already.
        if is_flat(source) and isinstance(problem := load_problem(document), Roster):
            load_assignments(problem, roster["assignments"])

    assignments: list[Json] = draft.finish(validate, is_batch=True)["assignments"]
    return assignments
