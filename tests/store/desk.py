"""Short ways to put the store in a given state."""

from shiftwright.store.batches import create_batch
from shiftwright.store.claims import claim_work
from shiftwright.store.jobs import create_job
from shiftwright.store.leases import finish_jobs, hand_back
from shiftwright.store.records import Outcome, PackedResult
from shiftwright.store.workers import heartbeat
from shiftwright.sweeps.batch import Batch

PROBLEM = {"kind": "staffing", "worker_types": [{"id": "worker"}], "demand": [{"need": 5}]}


def answer(objective):
    return {"status": "optimal", "objective": objective, "bound": objective, "metrics": {"headcount": 7}}


def packed(objective):
    return PackedResult.of(answer(objective))


class Desk:
    def __init__(self, database):
        self.database = database

    def do(self, function, *arguments, **options):
        """Call a store function in a transaction of its own."""
        with self.database.write() as tx:
            return function(tx, *arguments, **options)

    def job(self, **fields):
        return self.do(create_job, {**PROBLEM, **fields})

    def batch(self, size=0, **sweep):
        sweep = sweep or {"demand_scale": {"from": 1, "to": size}}
        return self.do(create_batch, Batch({"problem": PROBLEM, "sweep": sweep}))

    def claim(self, worker="w", slots=8):
        self.do(heartbeat, worker, slots)
        return self.do(claim_work, worker, 1)

    def finish(self, claim, seconds=0.001, objective=lambda job_id: 7):
        outcomes = [Outcome(job_id, seconds, packed(objective(job_id))) for job_id in claim.job_ids]
        with self.database.write() as tx:
            states = finish_jobs(tx, claim.lease, outcomes)
            hand_back(tx, claim.lease)
        return states

    def drain(self, worker="w", **how):
        finished = []
        while claim := self.claim(worker):
            finished += self.finish(claim, **how)
        return finished
