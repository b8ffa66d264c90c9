"""How long the dashboard takes to draw its pages on a very large batch and a very large roster.

    python -m benchmarks.pages

The results are made up and stored directly, so nothing is solved. The pages come from a real front.
"""

import random
import statistics
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from sqlalchemy import Connection, insert, update

from shiftwright import examples
from shiftwright.checker import check
from shiftwright.problem.result import Json, Result
from shiftwright.schemas import load_problem
from shiftwright.schemas.assignments import dump_assignment, load_assignments
from shiftwright.store.batches import create_batch
from shiftwright.store.database import Database
from shiftwright.store.jobs import create_job
from shiftwright.store.migrate import migrate
from shiftwright.store.records import PackedResult, scenario_id
from shiftwright.store.tables import batches, jobs, results
from shiftwright.sweeps.batch import Batch
from tests.stack import Stack

PEOPLE, DAYS, START = 150, 364, date(2027, 1, 4)
SHIFTS = {"E": ("06:00", "14:00"), "L": ("14:00", "22:00"), "N": ("22:00", "06:00")}
REPEATS = 5


def store_batch(tx: Connection) -> str:
    """100,000 scenarios, of which the hardest are infeasible."""
    sweep = {
        "demand_scale": {"from": 1, "to": 5.99, "step": 0.01},
        "days_off": [1, 2, 3, 4],
        "/worker_types/t0/cost": {"from": 11, "to": 60},
    }
    batch = Batch({"problem": examples.read("hierarchy-sweep")["problem"], "sweep": sweep})
    batch_id, rows = create_batch(tx, batch), []
    for position in range(batch.total):
        scale, days_off, cost = batch.params(position).values()
        people = round(200 * scale / (7 - days_off))
        wages = people * (6 + cost / 5)
        metrics = {"headcount": people, "workers": {"t0": people}, "hours": 0, "wages": wages, "short": 0}
        result = Result("optimal", wages, wages, metrics) if people < 300 else Result("infeasible")
        rows.append(
            {
                "id": scenario_id(batch_id, position),
                "position": position,
                "headcount": people,
                "seconds": 0.002,
            }
            | {key: getattr(result, key) for key in ("status", "objective", "bound", "metrics")}
        )
    ended = {"state": "done", "finished_at": time.time()}
    tx.execute(insert(jobs).values(batch_id=batch_id, kind="staffing", created_at=0, **ended), rows)
    tx.execute(update(batches).where(batches.c.id == batch_id).values(done=batch.total, **ended))
    return batch_id


def year_of_shifts() -> tuple[Json, list[Json]]:
    draw, dates = random.Random(0), [str(START + timedelta(days=day)) for day in range(DAYS)]
    requests, assignments = [], []
    for person in range(PEOPLE):
        employee, leave = f"p{person}", draw.sample(dates, 25)
        requests.append({"employee": employee, "want": "off", "days": leave})
        requests += [
            {"employee": employee, "want": "off", "days": [day], "cost": 1} for day in draw.sample(dates, 20)
        ]
        assignments += [
            {"employee": employee, "date": day, "shift": "ELN"[(person + number) // 7 % 3]}
            for number, day in enumerate(dates)
            if (person + number) % 7 < 5 and day not in leave
        ]
    document = {
        "kind": "roster",
        "horizon": {"start": dates[0], "days": DAYS},
        "employees": [{"id": f"p{person}", "hourly_rate": 20} for person in range(PEOPLE)],
        "shifts": [{"id": shift, "start": start, "end": end} for shift, (start, end) in SHIFTS.items()],
        "demand": [{"shift": shift, "need": 32, "under_cost": 100} for shift in SHIFTS],
        "rules": [
            {"rule": "rest", "hours": 11},
            {"rule": "run", "of": "work", "max": 6},
            {"rule": "total", "of": "hours", "per": "week", "max": 48},
            {"rule": "total", "of": "weekends", "max": 40, "cost": 10},
            {"rule": "fair", "of": "shifts", "shifts": ["N"], "cost": 1},
            {"rule": "accompanied", "who": ["p0", "p1", "p2"]},
        ],
        "requests": requests,
    }
    return document, assignments


def store_roster(tx: Connection) -> str:
    document, assignments = year_of_shifts()
    problem = load_problem(document)
    spelled = [dump_assignment(problem.calendar, one) for one in load_assignments(problem, assignments)]
    report = check(problem, spelled)
    result = Result(
        "feasible", report.objective, None, report.metrics, {"assignments": spelled} | report.findings()
    )
    packed, job_id = PackedResult.of(result.stored()), create_job(tx, document)
    tx.execute(update(jobs).where(jobs.c.id == job_id).values(state="done", **packed.headline))
    tx.execute(insert(results).values(job_id=job_id, packed=packed.packed))
    return job_id


def measure(stack: Stack) -> None:
    stack.data_dir.mkdir()
    database = Database(f"sqlite:///{stack.data_dir / 'shiftwright.db'}")
    migrate(database)
    with database.write() as tx:
        batch, job = f"/batches/{store_batch(tx)}", f"/jobs/{store_roster(tx)}"
    pages = {
        "overview": "/",
        "batch: heat maps and table": batch,
        "batch: lines, sorted, last page": f"{batch}?x=0&y=&sort=-objective&row=99999",
        "batch: findings": f"{batch}/findings",
        "roster: first page": job,
        "roster: last page": f"{job}?day=363&people=149",
        "roster: print layout": f"{job}/print",
        "roster: who can cover": f"{job}/cover?date=2027-06-01&shift=N",
        "roster: stress test": f"{job}/stress",
    }
    stack.start("api")
    print(f"{'page':34}{'median':>8}{'slowest':>9}{'kB':>7}   (seconds, of {REPEATS})")
    for name, path in pages.items():
        responses = [stack.http.get(path).raise_for_status() for _ in range(REPEATS)]
        times = [response.elapsed.total_seconds() for response in responses]
        size = len(responses[0].content) / 1000
        print(f"{name:34}{statistics.median(times):8.2f}{max(times):9.2f}{size:7.0f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, Stack(Path(folder)) as stack:
        measure(stack)
