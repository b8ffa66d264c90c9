"""Flat tables: a row for each shift worked, or for each scenario of a batch."""

import codecs
import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from shiftwright.formats.view import Team, clock_of
from shiftwright.problem.result import Json

PAYROLL_COLUMNS = ("employee", "name", "date", "shift", "role", "start", "end", "breaks", "hours")
METRICS = ("headcount", "hours", "wages", "penalty", "short", "over")
# A spreadsheet takes such a text for a formula, unless an apostrophe comes first.
FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
_ROWS_AT_ONCE = 500


def payroll_rows(result: Json, document: Json) -> Iterator[Sequence[Any]]:
    """The header, then each assignment. A staffing week has `day` in place of `date`."""
    team, when = Team(document), "date" if "horizon" in document else "day"
    header = [when if column == "date" else column for column in PAYROLL_COLUMNS]
    yield [*header, "hourly_rate" if when == "date" else "type"]
    for one in result["assignments"]:
        person = team.entry(one["employee"])
        breaks = (f"{clock_of(at['start'])}-{clock_of(at['end'])}" for at in one.get("breaks") or ())
        yield [
            *(one["employee"], person.get("name"), one[when]),
            *(one.get(key) for key in ("shift", "role", "start", "end")),
            ", ".join(breaks),
            round(team.hours(one), 4),
            person.get("hourly_rate" if when == "date" else "id"),
        ]


def batch_rows(
    items: Iterable[Json], params: Sequence[str], worker_types: Sequence[str]
) -> Iterator[Sequence[Any]]:
    """The header, then each item of a batch's results."""
    workers = [f"workers.{kind}" for kind in worker_types]
    yield ["name", *params, "state", "status", "objective", *METRICS, *workers, "job_id"]
    for item in items:
        metrics = item.get("metrics") or {}
        yield [
            item.get("name"),
            *(_param((item.get("params") or {}).get(axis)) for axis in params),
            *(item.get(key) for key in ("state", "status", "objective")),
            *(metrics.get(key) for key in METRICS),
            *(metrics["workers"].get(kind, 0) if "workers" in metrics else None for kind in worker_types),
            item.get("job_id"),
        ]


def payroll_csv(result: Json, document: Json) -> bytes:
    return b"".join(_csv(payroll_rows(result, document)))


def batch_csv(
    items: Iterable[Json], params: Sequence[str], worker_types: Sequence[str] = ()
) -> Iterator[bytes]:
    return _csv(batch_rows(items, params, worker_types))


def _param(value: Any) -> Any:
    if isinstance(value, list) and value and all(isinstance(item, str) for item in value):
        return ", ".join(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _csv(rows: Iterator[Sequence[Any]]) -> Iterator[bytes]:
    yield codecs.BOM_UTF8  # without it, Excel garbles accents
    while chunk := list(islice(rows, _ROWS_AT_ONCE)):
        text = io.StringIO()
        csv.writer(text).writerows(map(_cell, row) for row in chunk)
        yield text.getvalue().encode(errors="replace")


def _cell(value: Any) -> Any:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value
