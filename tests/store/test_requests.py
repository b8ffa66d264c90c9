"""Cancel, retry, delete, prune, idempotency and the lists."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from shiftwright.store.batches import cancel_batch, delete_batch, retry_batch
from shiftwright.store.database import Conflict, NotFound
from shiftwright.store.idempotency import once_per_key
from shiftwright.store.jobs import cancel_job, create_job, delete_job, retry_job
from shiftwright.store.leases import finish_jobs, hand_back, save_progress
from shiftwright.store.outbox import take_events
from shiftwright.store.prune import prune
from shiftwright.store.reads import get_batch_status, get_job, get_problem, get_result, list_jobs
from shiftwright.store.records import Outcome
from shiftwright.store.scenarios import every_scenario, list_scenarios
from tests.store.desk import PROBLEM, packed


def test_a_queued_job_that_is_cancelled_never_runs_until_retried(desk):
    job_id = desk.job()
    desk.do(cancel_job, job_id)
    desk.do(cancel_job, job_id)
    assert desk.claim() is None
    assert [event.data["state"] for event in desk.do(take_events)] == ["cancelled"]
    desk.do(retry_job, job_id)
    assert desk.drain() == [job_id]
    with pytest.raises(Conflict, match="this one is done"):
        desk.do(retry_job, job_id)


def test_a_cancelled_job_keeps_its_best_even_if_its_process_never_answers(desk):
    job_id = desk.job()
    lease = desk.claim().lease
    desk.do(save_progress, lease, Outcome(job_id, 1, packed(9)))
    desk.do(cancel_job, job_id)
    desk.do(hand_back, lease)
    assert desk.do(get_job, job_id).state == "cancelled"
    assert desk.do(get_result, job_id)["objective"] == 9


def test_a_cancelled_batch_ends_when_its_running_jobs_do(desk):
    batch_id = desk.batch(100_000)
    desk.finish(desk.claim())
    running = desk.claim()
    desk.do(cancel_batch, batch_id)
    assert desk.do(get_batch_status, batch_id).state == "running"
    assert desk.claim() is None
    desk.do(hand_back, running.lease)
    batch = desk.do(get_batch_status, batch_id)
    assert batch.state == "cancelled"
    assert batch.counts == {"queued": 0, "running": 0, "done": 1, "failed": 0, "cancelled": 99_999}
    assert desk.do(get_job, f"{batch_id}-99999").state == "cancelled"
    with pytest.raises(Conflict):
        desk.do(retry_job, f"{batch_id}-1")


def test_one_scenario_can_be_read_and_cancelled_before_a_worker_reaches_it(desk):
    batch_id = desk.batch(20)
    job_id = f"{batch_id}-12"
    assert desk.do(get_job, job_id).params == {"demand_scale": 13}
    assert desk.do(get_problem, job_id)["demand_scale"] == 13
    desk.do(cancel_job, job_id)
    assert job_id not in desk.drain()
    batch = desk.do(get_batch_status, batch_id)
    assert (batch.state, batch.counts["done"], batch.counts["cancelled"]) == ("done", 19, 1)
    for unknown in (f"{batch_id}-20", f"{batch_id}-012", "nothing-1"):
        with pytest.raises(NotFound):
            desk.do(get_job, unknown)


def test_retrying_a_batch_runs_only_its_failed_jobs(desk):
    batch_id = desk.batch(5)
    claim = desk.claim()
    desk.do(finish_jobs, claim.lease, [Outcome(claim.job_ids[0], 1, error="no luck")])
    desk.drain()
    desk.do(retry_batch, batch_id)
    assert desk.do(get_batch_status, batch_id).counts["queued"] == 1
    assert desk.drain() == claim.job_ids
    batch = desk.do(get_batch_status, batch_id)
    assert (batch.state, batch.counts["done"]) == ("done", 5)


def test_work_deleted_while_it_runs_leaves_no_result(desk):
    job_id, batch_id = desk.job(), desk.batch(3)
    claims = [desk.claim(), desk.claim()]
    with pytest.raises(Conflict):
        desk.do(delete_job, f"{batch_id}-0")
    desk.do(delete_job, job_id)
    desk.do(delete_batch, batch_id)
    assert [desk.finish(claim) for claim in claims] == [{}, {}]
    with pytest.raises(NotFound):
        desk.do(get_job, f"{batch_id}-0")


def test_pruning_takes_only_what_ended_long_enough_ago(desk, database):
    old = desk.job()
    desk.batch(3)
    desk.drain()
    waiting = desk.job()
    assert prune(database, 3600) == (0, 0)
    assert prune(database, 0, dry_run=True) == prune(database, 0) == (1, 1)
    assert [job.id for job in desk.do(list_jobs)] == [waiting]
    assert desk.do(get_result, old) is None


def test_requests_at_once_with_one_key_create_one_job(desk):
    def submit(_):
        return desk.do(once_per_key, "key", "same", lambda tx: {"id": create_job(tx, PROBLEM)})["id"]

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(submit, range(6))) == {job.id for job in desk.do(list_jobs)}
    assert len(desk.do(list_jobs)) == 1
    with pytest.raises(Conflict):
        desk.do(once_per_key, "key", "other", lambda tx: {})


def test_a_key_is_not_spent_by_a_request_that_fails(desk):
    with pytest.raises(NotFound):
        desk.do(once_per_key, "key", "same", lambda tx: cancel_job(tx, "nothing"))
    assert desk.do(once_per_key, "key", "same", lambda tx: {"id": 1}) == {"id": 1}


def test_search_takes_text_as_text(desk):
    percent, _ = desk.job(name="Ward 100%"), desk.job(name="Ward 1000")
    odd = desk.job(name="nul \0 and \ud800", metadata={"nul": "\0"})
    assert [job.id for job in desk.do(list_jobs, search="ward 100%")] == [percent]
    assert desk.do(list_jobs, search="\0'; --") == []
    assert desk.do(get_job, odd).metadata == {"nul": "\0"}


def test_a_batch_table_sorts_and_filters_by_column_and_by_axis(desk, database):
    batch_id = desk.batch(demand_scale=[1, 2, 3], days_off=[1, 2])
    desk.drain(objective=lambda job_id: [5, 3, 9, 1, 7, 2][int(job_id[-1])])

    def positions(**query):
        rows, total = desk.do(list_scenarios, batch_id, **query)
        return [row.position for row in rows], total

    assert positions(sort="objective", limit=3) == ([3, 5, 1], 6)
    assert positions(sort="objective", descending=True, offset=4) == ([5, 3], 6)
    assert positions(sort="days_off") == ([0, 2, 4, 1, 3, 5], 6)
    assert positions(fixed={"demand_scale": 1}) == ([2, 3], 2)
    assert positions(state="failed") == ([], 0)
    assert [row.objective for row in every_scenario(database, batch_id, page_size=4)] == [5, 3, 9, 1, 7, 2]
