"""Whatever dies in the middle of a batch, every scenario ends once, with the right figure."""

import contextlib
import resource
import signal
import sqlite3
import uuid
from contextlib import ExitStack, closing

import psutil
import pytest
from sqlalchemy import select

from shiftwright.store.database import Database
from shiftwright.store.tables import leases
from tests.servers import Redis
from tests.service.problems import DESK, SABOTAGE, clerks, desks
from tests.stack import Stack, wait_until

pytestmark = pytest.mark.faults

SIZE = 120


class Site(Stack):
    """A stack with a batch that cannot end before the test lets it: one scenario waits at a gate."""

    redis = None

    def send_batch(self, at=None):
        self.gate = self.log_file.with_name("gate")
        names = ["slow:0.01"] * SIZE
        for position, trick in {40: f"gate:{self.gate}", **(at or {})}.items():
            names[position] = trick
        self.batch_id = self.client.sweep(DESK, scenarios=desks(names))
        wait_until(lambda: self.job(40)["state"] == "running", "the middle of the batch")

    def job(self, position):
        return self.client.call("GET", f"/v1/jobs/{self.batch_id}-{position}").json()

    def pool_processes(self):
        url = self.env.get("SHIFTWRIGHT_DATABASE_URL", f"sqlite:///{self.data_dir}/shiftwright.db")
        with closing(Database(url)) as database, database.read() as connection:
            return [psutil.Process(pid) for pid in connection.scalars(select(leases.c.pid))]

    def metric(self, name):
        lines = self.http.get("/metrics").text.splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(f"shiftwright_{name} "))

    def assert_all_done_once(self, failed=()):
        self.gate.touch()
        assert self.client.wait_for_batch(self.batch_id, timeout=150)["state"] == "done"
        expected = [None if position in failed else clerks(position + 1) for position in range(SIZE)]
        assert [row["objective"] for row in self.client.results(self.batch_id)] == expected
        assert self.metric('jobs_ended_total{state="done"}') == SIZE - len(failed)


@pytest.fixture
def embedded(tmp_path):
    with Site(tmp_path, PYTHONPATH=SABOTAGE, SHIFTWRIGHT_LEASE_SECONDS="5") as site:
        yield site


@pytest.fixture
def external(embedded, postgres):
    with Redis() as embedded.redis:
        embedded.env["SHIFTWRIGHT_DATABASE_URL"] = postgres.create_database(f"test_{uuid.uuid4().hex}")
        embedded.env["SHIFTWRIGHT_BROKER_URL"] = embedded.redis.url
        yield embedded


@pytest.fixture(params=["embedded", pytest.param("external", marks=pytest.mark.servers)])
def site(request):
    return request.getfixturevalue(request.param)


def child(parent, word):
    commands = {process: process.as_dict(["cmdline"])["cmdline"] or [] for process in parent.children()}
    return next(process for process, command in commands.items() if word in " ".join(command))


def test_killed_pool_processes(site):
    site.start("up")
    site.send_batch()
    for process in site.pool_processes():
        site.kill(process)
    site.assert_all_done_once()
    assert site.job(40)["lost_tries"] == 1
    assert site.metric("retries_total") >= 1


def test_a_killed_worker_is_stood_in_for(site):
    site.start("api")
    worker = site.start("worker")
    site.send_batch()
    site.kill(worker)
    site.start("worker")
    site.assert_all_done_once()


def test_a_worker_hands_its_work_back_on_sigterm(site):
    site.env["SHIFTWRIGHT_LEASE_SECONDS"] = "3600"
    site.start("api")
    worker = site.start("worker")
    site.send_batch()
    worker.terminate()
    assert worker.wait(60) == 0
    assert (site.job(40)["state"], site.job(40)["lost_tries"]) == ("queued", 0)
    assert site.http.get("/readyz").json()["workers"] == 0
    site.start("worker")
    site.assert_all_done_once()


def test_up_restarts_its_front_its_broker_and_its_pool(embedded):
    up = embedded.start("up")
    embedded.send_batch()
    victims = [child(up, word) for word in ("shiftwright.api", "valkey-server", "shiftwright.worker solve")]
    for victim in victims:
        victim.kill()
    embedded.assert_all_done_once()
    assert embedded.client.solve(DESK, timeout=120)["objective"] == 2


def test_everything_killed_at_once(site):
    up = site.start("up")
    site.send_batch()
    site.kill(up)
    site.start("up")
    site.assert_all_done_once()


@pytest.mark.servers
def test_redis_killed_and_brought_back_empty(external):
    external.start("api")
    external.start("worker")
    external.send_batch()
    wait_until(lambda: external.job(SIZE - 1)["state"] == "done", "all but the gated scenario")
    external.redis.kill()

    assert external.client.result(external.job(0)["id"])["objective"] == clerks(1)
    external.assert_all_done_once()
    accepted = external.http.post("/v1/jobs", json=DESK)
    assert (accepted.status_code, external.http.get("/readyz").json()["broker"]) == (202, False)
    external.redis.start()
    assert external.client.wait(accepted.json()["id"], timeout=120)["objective"] == 2


@pytest.mark.servers
def test_the_database_restarted(external, postgres):
    external.start("api")
    external.start("worker")
    external.send_batch()
    postgres.crash()
    try:
        external.gate.touch()  # so that a result is ready while there is nowhere to put it
        wait_until(lambda: "waiting for the database" in external.log, "a worker to notice")
        assert external.http.post("/v1/jobs", json=DESK).status_code == 503
        assert [external.http.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 503]
    finally:
        postgres.start()
    external.assert_all_done_once()


def test_a_frozen_worker_has_its_late_result_refused(site):
    site.start("api")
    worker = site.start("worker", "--workers", 1)
    site.send_batch(at={40: "slow:1.5"})
    wait_until(lambda: site.job(39)["state"] == "done" and site.job(40)["state"] == "running")
    frozen = [worker, *worker.children(recursive=True)]
    with ExitStack() as held:
        if not site.redis:  # SQLite has one writer at a time, who must not be frozen in the act
            lock = held.enter_context(closing(sqlite3.connect(site.data_dir / "shiftwright.db", timeout=60)))
            lock.execute("BEGIN IMMEDIATE")
        for process in frozen:
            process.send_signal(signal.SIGSTOP)
    site.start("worker")
    site.assert_all_done_once()
    ended = site.job(40)

    for process in frozen:
        process.send_signal(signal.SIGCONT)
    wait_until(lambda: f"job={ended['id']} late result refused" in site.log, "the late result")
    assert site.job(40) == ended
    site.assert_all_done_once()


def test_jobs_that_crash_or_outgrow_the_cap_fail_alone(site):
    site.env["SHIFTWRIGHT_MEMORY_MB"] = "400"
    site.start("up")
    site.send_batch(at={70: "crash", 100: "hog:450"})
    site.assert_all_done_once(failed={70, 100})
    assert site.job(70)["error"] == "gave up after 3 tries: the process that solved it crashed or was killed"
    assert "3 tries: it needed more than the memory cap of 400 MB" in site.job(100)["error"]


def test_failed_scenarios_can_be_retried(embedded, tmp_path):
    embedded.start("up")
    embedded.send_batch(at={70: f"raise:{tmp_path / 'mended'}"})
    embedded.assert_all_done_once(failed={70})
    (tmp_path / "mended").touch()
    assert embedded.http.post(f"/v1/batches/{embedded.batch_id}/retry").status_code == 202
    embedded.assert_all_done_once()


def test_a_solver_that_ignores_a_cancel_is_ended(embedded, tmp_path):
    embedded.start("up", "--workers", 1)
    job_id = embedded.client.submit({**DESK, "name": f"gate:{tmp_path / 'never'}"})
    wait_until(lambda: f"job={job_id} started" in embedded.log, "the job to start")
    embedded.client.cancel(job_id)
    assert embedded.client.wait(job_id, timeout=60)["state"] == "cancelled"
    assert embedded.client.solve(DESK, timeout=60)["objective"] == 2


def test_a_full_disk_gets_a_503_and_nothing_half_written(embedded):
    up = embedded.start("up")
    embedded.send_batch()

    def let_files_grow_to(size):
        for process in [up, *up.children(recursive=True)]:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.rlimit(resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))

    let_files_grow_to((embedded.data_dir / "shiftwright.db-wal").stat().st_size + 50_000)
    large = {**DESK, "metadata": {"padding": "x" * 10_000_000}}
    refusal = embedded.http.post("/v1/jobs", json=large, headers={"Idempotency-Key": "full"})
    assert (refusal.status_code, refusal.headers["Retry-After"]) == (503, "5")
    let_files_grow_to(100_000)
    embedded.gate.touch()
    wait_until(lambda: "waiting for the database" in embedded.log, "a worker to notice")
    assert embedded.http.get("/v1/jobs").json()["items"] == []

    let_files_grow_to(resource.RLIM_INFINITY)
    embedded.assert_all_done_once()
    assert embedded.client.wait(embedded.client.submit(DESK, idempotency_key="full"))["objective"] == 2
