"""From a problem, a result or a batch's table to a file. Each library is imported when its format is used."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from shiftwright.formats.flat import batch_csv, batch_rows, payroll_csv
from shiftwright.formats.view import Team
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json

__all__ = ["MEDIA_TYPES", "batch_csv", "batch_workbook", "check_wanted", "write_problem", "write_result"]

MEDIA_TYPES = {
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "ics": "text/calendar; charset=utf-8",
}
PROBLEM_ENDINGS = ("json", "xlsx")
RESULT_ENDINGS = tuple(MEDIA_TYPES)


def write_problem(document: Json, ending: str) -> bytes:
    """A valid problem or batch as JSON, or as a workbook with drop-downs and hints."""
    if ending == "json":
        return (_laid_out(document, "") + "\n").encode(errors="backslashreplace")
    from shiftwright.formats.books.problem import problem_workbook

    return problem_workbook(document)


def write_result(
    result: Json, document: Json, ending: str, *, employee: str | None = None, uid: str = ""
) -> bytes:
    """A result, or only one person's part of it. A calendar's events keep their ids for the same `uid`."""
    check_wanted(document, ending, employee)
    if employee is not None:
        result = _part_of(result, employee)
    if ending == "csv":
        return payroll_csv(result, document)
    if ending == "ics":
        from shiftwright.formats.ical import calendar_of

        return calendar_of(result, document, uid, employee)
    if ending == "xlsx":
        from shiftwright.formats.books.result import result_workbook

        return result_workbook(result, document, employee)
    return json.dumps(result).encode()


def batch_workbook(items: Iterable[Json], params: Sequence[str], worker_types: Sequence[str] = ()) -> bytes:
    from shiftwright.formats.books.result import table_workbook

    return table_workbook("Scenarios", batch_rows(items, params, worker_types))


def check_wanted(document: Json, ending: str, employee: str | None = None) -> None:
    """Raises BadInput if no result of this problem could be written so."""
    team = Team(document)
    if ending not in RESULT_ENDINGS:
        raise BadInput([Fault("", unknown("format", ending, RESULT_ENDINGS))])
    if ending == "ics" and "horizon" not in document:
        raise BadInput([Fault("", "a staffing week has no dates, so it makes no calendar; use csv or xlsx")])
    if employee is not None and not team.entry(employee):
        known = [*team.people, *(f"{kind}-1" for kind in team.types)]
        raise BadInput([Fault("", unknown("employee", employee, known))])


def _part_of(result: Json, employee: str) -> Json:
    """The answer's status and what concerns one person; nothing about anybody else."""
    owners = {"assignments": "employee", "penalties": "employee", "changes": "employee", "people": "id"}
    part = {
        key: [entry for entry in result[key] if entry.get(owner) == employee]
        for key, owner in owners.items()
        if key in result
    }
    return {"status": result.get("status")} | part


def _laid_out(value: Any, indent: str) -> str:
    """JSON with each person, shift or rule on a line of its own."""
    inner = indent + "  "
    if isinstance(value, list) and any(isinstance(item, dict) for item in value):
        lines = [inner + json.dumps(item, ensure_ascii=False) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    if isinstance(value, dict) and any(isinstance(item, dict | list) for item in value.values()):
        lines = [
            f"{inner}{json.dumps(key, ensure_ascii=False)}: {_laid_out(item, inner)}"
            for key, item in value.items()
        ]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return json.dumps(value, ensure_ascii=False)
