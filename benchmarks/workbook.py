"""How long a year for 150 people takes to write as a workbook and to read back. Each must fit in 5 s.

Usage: python -m benchmarks.workbook [--people N] [--days N]

The problem holds the whole year as its published roster, which is the most that a workbook is asked to carry.
Each step is also given as a multiple of what the bare library needs to write or read the same cells.
"""

import argparse
import io
import json
import random
import time
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from python_calamine import CalamineWorkbook
from xlsxwriter import Workbook

from shiftwright.checker import check
from shiftwright.formats import read_document, read_schedule
from shiftwright.formats.writing import write_problem, write_result
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.schemas.assignments import dump_assignment, load_assignments

TARGET_S = 5
SHIFTS = {"E": ("06:00", "14:00"), "L": ("14:00", "22:00"), "N": ("22:00", "06:00")}


def year(people: int, days: int) -> tuple[Json, list[Json]]:
    """A problem with wishes and dated demand, and a roster in which everyone works five days in seven."""
    draw, ids = random.Random(0), [f"{n:03}" for n in range(people)]
    dates = [str(date(2027, 1, 4) + timedelta(days=day)) for day in range(days)]
    problem = {
        "kind": "roster",
        "horizon": {"start": dates[0], "days": days},
        "timezone": "Europe/Berlin",
        "employees": [{"id": one, "name": f"Person {one}", "hourly_rate": 20.5} for one in ids],
        "shifts": [{"id": key, "start": start, "end": end} for key, (start, end) in SHIFTS.items()],
        "demand": [
            {"days": [day], "shift": key, "need": people // 5, "under_cost": 100}
            for day in dates
            for key in SHIFTS
        ],
        "requests": [
            {"employee": one, "want": "off", "days": [day], "cost": 1}
            for one in ids
            for day in draw.sample(dates, days // 14)
        ],
        "rules": [{"rule": "total", "of": "hours", "per": "week", "max": 48}],
    }
    roster = [
        {"employee": one, "date": day, "shift": list(SHIFTS)[n % 3]}
        for n, one in enumerate(ids)
        for offset, day in enumerate(dates, n)
        if offset % 7 < 5
    ]
    return problem, roster


def result_of(document: Json, roster: list[Json]) -> Json:
    problem: Any = load_problem(document)
    assignments = [dump_assignment(problem.calendar, one) for one in load_assignments(problem, roster)]
    return check(problem, roster).to_json() | {"status": "feasible", "assignments": assignments}


def bare_read(data: bytes) -> list[Any]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def bare_write(sheets: list[Any]) -> None:
    with Workbook(io.BytesIO(), {"in_memory": True}) as book:
        for rows in sheets:
            tab = book.add_worksheet()
            for n, row in enumerate(rows):
                tab.write_row(n, 0, row)


def timed(step: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    started = time.process_time()
    return step(*arguments, **options), time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--people", type=int, default=150)
    parser.add_argument("--days", type=int, default=365)
    size = parser.parse_args()
    problem, roster = year(size.people, size.days)
    result, replan = result_of(problem, roster), problem | {"published": {"assignments": roster}}

    book, write_book = timed(write_problem, replan, "xlsx")
    back, read_book = timed(read_document, book)
    grid, write_grid = timed(write_result, result, problem, "xlsx")
    schedule, read_grid = timed(read_schedule, grid, problem)
    laid_over, read_over = timed(read_document, json.dumps(problem).encode(), tables=[("published", grid)])
    if not (back == laid_over == replan and schedule["assignments"] == roster):
        raise SystemExit("what was read is not what was written")
    (book_cells, bare_book), (grid_cells, bare_grid) = timed(bare_read, book), timed(bare_read, grid)
    steps = {
        "write the problem": (write_book, timed(bare_write, book_cells)[1]),
        "read and validate the problem": (read_book, bare_book),
        "write the result": (write_grid, timed(bare_write, grid_cells)[1]),
        "read the grid": (read_grid, bare_grid),
        "read and validate the grid as published": (read_over, bare_grid),
    }
    print(f"{size.people} people, {size.days} days, {len(roster):,} shifts\n")
    print("| step | CPU seconds | times the bare library |\n| --- | --- | --- |")
    for name, (seconds, bare) in steps.items():
        print(f"| {name} | {seconds:.1f} | {seconds / bare:.1f} |")
    if slow := [name for name, (seconds, _) in steps.items() if seconds > TARGET_S]:
        raise SystemExit(f"over {TARGET_S} s: {', '.join(slow)}")


if __name__ == "__main__":
    main()
