"""Who gets which work, and that each job ends once."""

from concurrent.futures import ThreadPoolExecutor

from shiftwright.store.activity import backlog, read_counters, throughput
from shiftwright.store.claims import claim_work
from shiftwright.store.leases import break_lease, expire_lease, finish_jobs, hand_back, save_progress
from shiftwright.store.outbox import take_events
from shiftwright.store.reads import get_batch_status, get_job, get_progress, get_result
from shiftwright.store.records import Outcome
from shiftwright.store.workers import heartbeat, live_workers, overdue_leases, retire_worker
from tests.store.desk import answer, packed


def test_a_job_ends_with_its_result_and_one_event(desk):
    job_id = desk.job(metadata={"ticket": 7})
    claim = desk.claim()
    assert desk.do(get_job, job_id).state == "running"
    assert desk.finish(claim) == {job_id: "done"}
    assert desk.finish(claim, objective=lambda _: 8) == {}

    job = desk.do(get_job, job_id)
    assert (job.state, job.status, job.objective, job.headcount) == ("done", "optimal", 7, 7)
    assert desk.do(get_result, job_id) == answer(7)
    [event] = desk.do(take_events)
    assert (event.type, event.data["id"], event.data["metadata"]) == ("job.finished", job_id, {"ticket": 7})
    assert desk.do(take_events) == []


def test_workers_at_once_finish_every_scenario_once_and_send_one_event(desk):
    batches = [desk.batch(400), desk.batch(300)]
    with ThreadPoolExecutor(4) as pool:
        finished = [job_id for ids in pool.map(desk.drain, "abcd") for job_id in ids]
    assert len(finished) == len(set(finished)) == 700
    assert [desk.do(get_batch_status, batch_id).counts["done"] for batch_id in batches] == [400, 300]
    assert sorted(event.data["id"] for event in desk.do(take_events)) == batches
    assert desk.do(read_counters)["ended:done"] == sum(desk.do(throughput)) == 700


def test_a_result_after_the_lease_ran_out_is_refused(desk):
    job_id = desk.job()
    frozen = desk.claim("frozen")
    [overdue] = desk.do(overdue_leases, lease_seconds=0)
    assert desk.do(expire_lease, overdue, lease_seconds=0) == {job_id: "queued"}
    assert desk.do(expire_lease, overdue, lease_seconds=0) == {}
    current = desk.claim()

    desk.do(save_progress, frozen.lease, Outcome(job_id, 1, packed(99)))
    assert desk.finish(frozen, objective=lambda _: 99) == {}
    assert desk.do(get_result, job_id) is None
    assert desk.finish(current) == {job_id: "done"}


def test_a_lease_renewed_in_time_stands(desk):
    desk.job()
    lease = desk.claim().lease
    desk.do(heartbeat, "w", 8, [lease])
    assert desk.do(overdue_leases, lease_seconds=60) == []
    assert desk.do(expire_lease, lease, lease_seconds=60) == {}


def test_a_job_fails_after_three_lost_tries_and_its_chunk_finishes(desk):
    batch_id = desk.batch(100)
    poison, crashes = f"{batch_id}-30", []
    while claim := desk.claim():
        if poison in claim.job_ids:
            crashes.append(len(claim.job_ids))
            desk.do(break_lease, claim.lease, "it crashed")
        else:
            desk.finish(claim)
    assert crashes[0] > 1
    assert crashes[1:] == [1, 1]
    assert desk.do(get_job, poison).error == "gave up after 3 tries: it crashed"
    batch = desk.do(get_batch_status, batch_id)
    assert (batch.state, batch.counts["done"], batch.counts["failed"]) == ("done", 99, 1)


def test_work_handed_back_costs_no_try(desk):
    job_id = desk.job()
    for _ in range(5):
        desk.do(hand_back, desk.claim().lease)
    job = desk.do(get_job, job_id)
    assert (job.state, job.lost_tries) == ("queued", 0)


def test_a_slow_scenario_can_keep_its_lease_and_shed_the_rest(desk):
    desk.batch(100)
    desk.finish(desk.claim())
    chunk = desk.claim()
    slow, *rest = chunk.job_ids
    desk.do(hand_back, chunk.lease, keep=slow)
    assert desk.claim().job_ids == rest
    assert desk.do(finish_jobs, chunk.lease, [Outcome(slow, 9, packed(1))]) == {slow: "done"}


def test_a_single_job_goes_ahead_of_a_batch_even_when_every_slot_is_taken(desk):
    desk.batch(100)
    assert desk.claim(slots=1).lease.batch_id
    assert desk.claim(slots=1) is None
    first, _second = desk.job(), desk.job()
    assert desk.claim(slots=1).job_ids == [first]
    assert desk.claim(slots=1) is None


def test_two_batches_take_turns(desk):
    batches = [desk.batch(5000), desk.batch(5000)]
    served = []
    for _ in range(4):
        claim = desk.claim()
        served.append(claim.lease.batch_id)
        desk.finish(claim)
    assert served == batches * 2


def test_slow_scenarios_are_claimed_one_at_a_time(desk):
    desk.batch(1000)
    desk.finish(desk.claim(), seconds=30)
    assert [len(desk.claim().job_ids) for _ in range(3)] == [1, 1, 1]


def test_a_retired_worker_gets_nothing(desk):
    desk.job()
    desk.do(heartbeat, "w", 2)
    assert [worker.slots for worker in desk.do(live_workers, 60)] == [2]
    desk.do(retire_worker, "w")
    assert desk.do(claim_work, "w", 1) is None
    assert desk.do(live_workers, 60) == []


def test_the_best_so_far_can_be_read_while_the_job_runs(desk):
    job_id = desk.job()
    points = [{"seconds": 1, "objective": 9, "bound": 4}]
    desk.do(save_progress, desk.claim().lease, Outcome(job_id, 1, packed(9), progress=points))
    job = desk.do(get_job, job_id)
    assert (job.state, job.objective, job.bound) == ("running", 9, 4)
    assert desk.do(get_progress, job_id) == points


def test_the_backlog_counts_scenarios_that_have_no_row_yet(desk):
    desk.batch(100_000)
    desk.claim()
    desk.job()
    waiting = desk.do(backlog)
    assert (waiting.queued_jobs, waiting.queued_scenarios, waiting.running) == (1, 99_999, 1)
