"""The pages without a browser or a worker: answers are worked out here and stored as a worker would."""

import html
import re
from dataclasses import dataclass

from flask.testing import FlaskClient
from sqlalchemy import insert, update

from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from shiftwright.store.batches import create_batch
from shiftwright.store.database import Database
from shiftwright.store.jobs import create_job
from shiftwright.store.records import PackedResult
from shiftwright.store.tables import jobs, results
from shiftwright.sweeps.validation import load_batch

WARD = {
    "kind": "roster",
    "name": "Small ward",
    "horizon": {"start": "2090-01-02", "days": 3},
    "employees": [
        {"id": "ada", "name": "Ada", "hourly_rate": 10},
        {"id": "ben", "name": "Ben", "hourly_rate": 20},
        {"id": "cleo", "name": "Cleo", "hourly_rate": 30},
    ],
    "shifts": [{"id": "D", "start": "08:00", "end": "16:00"}],
    "demand": [{"shift": "D", "need": 1}],
    "requests": [
        {"employee": "ada", "want": "off", "days": ["2090-01-03"]},
        {"employee": "ada", "want": "off", "days": ["2090-01-04"], "cost": 5},
        {"employee": "cleo", "want": "off", "days": ["2090-01-02"]},
    ],
}  # Ada, Ben while she is away, and Ada against her wish: 80 + 160 + 80 + 5

DESK = {
    "kind": "staffing",
    "name": "Desk",
    "worker_types": [{"id": "clerk", "cost": 100, "max": 20}],
    "demand": [{"need": 10}],
}  # 70 days of work: 14 clerks who have two days off


@dataclass
class Front:
    http: FlaskClient
    database: Database

    def solved(self, document):
        result = PackedResult.of(solve(load_problem(document)).stored())
        with self.database.write() as tx:
            job_id = create_job(tx, document)
            tx.execute(update(jobs).where(jobs.c.id == job_id).values(state="done", **result.headline))
            tx.execute(insert(results).values(job_id=job_id, packed=result.packed))
        return job_id

    def swept(self, sweep, objective_at):
        """A batch of DESK with made-up costs; None stands for infeasible."""
        batch = load_batch({"problem": DESK, "sweep": sweep})
        costs = [objective_at(position) for position in range(batch.total)]
        with self.database.write() as tx:
            batch_id = create_batch(tx, batch)
            rows = [
                {"id": f"{batch_id}-{position}", "position": position, "objective": cost}
                | {"status": "infeasible" if cost is None else "optimal"}
                for position, cost in enumerate(costs)
            ]
            shared = {"batch_id": batch_id, "kind": "staffing", "state": "done", "created_at": 0}
            tx.execute(insert(jobs).values(**shared, headcount=3, metrics={"short": 0}), rows)
        return batch_id

    def markup(self, path):
        response = self.http.get(path)
        assert response.status_code == 200, response.text
        return response.text

    def words(self, path):
        return words_of(self.markup(path))


def words_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())
