"""The one way from a document to a problem."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json
from shiftwright.problem.types import Outcome, Problem, Staffing
from shiftwright.schemas.common import validate
from shiftwright.schemas.limits import size_faults
from shiftwright.schemas.names import scan
from shiftwright.schemas.roster import RosterSchema, make_roster
from shiftwright.schemas.staffing import StaffingSchema, make_staffing
from shiftwright.sweeps.axes import apply_settings

_SCHEMAS = {"staffing": StaffingSchema(), "roster": RosterSchema()}
_MARKS = {"staffing": {"worker_types"}, "roster": {"employees", "horizon"}}
_NO_PROBLEM = {
    "problem": "this looks like a batch, which goes to submit or /v1/batches",
    "assignments": "this looks like a result, where its problem is wanted",
}


def load_problem(document: Any) -> Problem:
    """Raises `BadInput` with every fault at once."""
    kind = _kind(document)
    names, duplicates = scan(document)
    data = validate(_SCHEMAS[kind], document, names, *duplicates)
    problem = make_roster(data) if kind == "roster" else make_staffing(data)
    if faults := list(size_faults(problem)):
        raise BadInput(faults)
    if isinstance(problem, Staffing) and data.get("outcomes"):
        return replace(problem, outcomes=_outcomes(problem, document, data["outcomes"]))
    return problem


def _kind(document: Any) -> str:
    if not isinstance(document, Mapping):
        raise BadInput([Fault("", 'a problem is a JSON object, as in {"kind": "roster", ...}')])
    if document.get("kind") in (None, ""):
        advice = next(
            (_NO_PROBLEM[key] for key in _NO_PROBLEM if key in document), 'use "staffing" or "roster"'
        )
        raise BadInput([Fault("/kind", f"kind is missing; {advice}")])
    kind = str(document["kind"])
    if kind not in _SCHEMAS:
        raise BadInput([Fault("/kind", unknown("kind", kind, _SCHEMAS))])
    other = "roster" if kind == "staffing" else "staffing"
    if _MARKS[other] <= document.keys() and not _MARKS[kind] & document.keys():
        marks = " and ".join(sorted(_MARKS[other]))
        raise BadInput([Fault("/kind", f"is {kind}, but a problem with {marks} is of the kind {other}")])
    return kind


def _outcomes(base: Staffing, document: Json, entries: list[Json]) -> tuple[Outcome, ...]:
    certain = {key: value for key, value in document.items() if key != "outcomes"}
    outcomes, faults = [], []
    for i, entry in enumerate(entries):
        path = f"/outcomes/{i}/set"
        try:
            problem = load_problem(apply_settings(certain, entry.get("set", {})))
        except BadInput as error:
            faults += [Fault(path, str(fault)) for fault in error.faults]
            continue
        if isinstance(problem, Staffing) and not problem.outcomes and _hiring(problem) == _hiring(base):
            outcomes.append(Outcome(entry.get("name", f"outcome {i + 1}"), entry["probability"], problem))
        else:
            faults.append(
                Fault(
                    path,
                    "one workforce serves every outcome, so none may change who can be hired or at what cost",
                )
            )
    if faults:
        raise BadInput(faults)
    return tuple(outcomes)


def _hiring(problem: Staffing) -> list[tuple[str, float, int, int | None]]:
    return [(kind.id, kind.cost, kind.min, kind.max) for kind in problem.worker_types]
