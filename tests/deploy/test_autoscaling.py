"""KEDA is told the true backlog."""

from sqlalchemy import text

from shiftwright import examples
from shiftwright.store.activity import backlog
from shiftwright.store.batches import cancel_batch, create_batch
from shiftwright.store.claims import claim_work
from shiftwright.store.jobs import cancel_job, create_job
from shiftwright.store.leases import break_lease, finish_jobs, hand_back
from shiftwright.store.records import Outcome
from shiftwright.store.workers import heartbeat
from shiftwright.sweeps.batch import Batch
from tests.deploy import files

SCALER = files.manifest("ScaledObject", "shiftwright-worker")["spec"]
[TRIGGER] = SCALER["triggers"]
SWEEP = examples.read("hierarchy-sweep")


def test_scaler_aims_at_one_slot_for_each_job_and_reads_the_workers_database():
    [worker] = files.pod(SCALER["scaleTargetRef"]["name"])["containers"]
    assert worker["args"][-2:] == ["--workers", TRIGGER["metadata"]["targetQueryValue"]]
    access = files.manifest("TriggerAuthentication", TRIGGER["authenticationRef"]["name"])["spec"]
    [url] = [each for each in worker["env"] if each["name"] == "SHIFTWRIGHT_DATABASE_URL"]
    assert access["secretTargetRef"] == [{"parameter": "connection", **url["valueFrom"]["secretKeyRef"]}]


def test_query_counts_all_work_that_has_not_ended(database):
    with database.write() as tx:

        def unfinished():
            count, known = tx.scalar(text(TRIGGER["metadata"]["query"])), backlog(tx)
            assert isinstance(count, int)
            assert count == known.queued + known.running
            return count

        def end(claim):
            finish_jobs(tx, claim.lease, [Outcome(job, 0.001, error="no good") for job in claim.job_ids])

        assert unfinished() == 0
        jobs = [create_job(tx, SWEEP["problem"]) for _ in range(3)]
        batch = create_batch(tx, Batch(SWEEP))
        assert unfinished() == 2003
        cancel_job(tx, jobs[2])
        assert unfinished() == 2002

        heartbeat(tx, "worker", 4)
        first_job, second_job, scenario, lost = (claim_work(tx, "worker", pid) for pid in range(4))
        assert unfinished() == 2002
        end(first_job)
        end(scenario)
        assert unfinished() == 2000
        break_lease(tx, lost.lease, "its worker was lost")
        hand_back(tx, second_job.lease)
        assert unfinished() == 2000
        cancel_batch(tx, batch)
        assert unfinished() == 1
