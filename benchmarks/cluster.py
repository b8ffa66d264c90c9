"""A front and three workers, each in its own network namespace, on one PostgreSQL and one Redis.

As root: python -m benchmarks.cluster

It measures what a scenario costs the database. It then cuts one worker off in mid-batch, and fails
unless every scenario is done once, with the right figure. The namespaces have no way out, and end with it.
"""

import argparse
import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
import psycopg

from benchmarks.sweep import PROBLEM, SWEEP, sweep_of, words
from shiftwright.client import Client
from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from shiftwright.sweeps.batch import Batch
from tests.deploy.namespaces import Namespace
from tests.servers import Postgres
from tests.stack import Stack, wait_until

NETWORK = "10.0.0"
HUB = f"{NETWORK}.1"  # the bridge, PostgreSQL and Redis
WORKERS = ("worker1", "worker2", "worker3")
IDLE_SECONDS = 10


class HubPostgres(Postgres):
    def start(self):
        (self.folder / "data/pg_hba.conf").write_text("host all all samenet trust\n")
        options = f"-p {self.port} -c listen_addresses=127.0.0.1,{HUB} -c unix_socket_directories=''"
        self._run("pg_ctl", "start", "--wait", "--log", self.folder / "log", "--options", options)
        self.process = psutil.Process(int((self.folder / "data/postmaster.pid").read_text().split()[0]))


@dataclass(frozen=True)
class Cluster:
    hub: Namespace
    postgres: psutil.Process
    sql: psycopg.Connection
    client: Client
    workers: dict[str, Stack]

    def ask(self, query, *values):
        return self.sql.execute(query, values).fetchone()[0]

    def counter(self, name):
        return self.ask("SELECT coalesce(sum(value), 0) FROM counters WHERE name = %s", name)

    def live_workers(self):
        return self.client.call("GET", "/readyz").json()["workers"]


@contextlib.contextmanager
def cluster_in(folder):
    with contextlib.ExitStack() as stack:
        keep = stack.enter_context
        hub = keep(Namespace())
        for step in ("link add name hub type bridge", f"address add {HUB}/24 dev hub", "link set dev hub up"):
            hub.ip(step)
        keep(hub.entered())
        postgres = keep(HubPostgres())
        url = postgres.create_database("cluster")
        redis = ["redis-server", "--bind", HUB, "--save", "", "--requirepass", "cluster"]
        stack.callback(keep(subprocess.Popen(redis, stdout=subprocess.DEVNULL)).kill)
        settings = {
            "SHIFTWRIGHT_DATABASE_URL": url.replace("127.0.0.1", HUB),
            "SHIFTWRIGHT_BROKER_URL": f"redis://:cluster@{HUB}:6379/0",
        }
        machines = {}
        for number, name in enumerate(("front", *WORKERS), start=2):
            network = keep(Namespace())
            plug_in(hub, network, name, f"{NETWORK}.{number}")
            machines[name] = machine = keep(Stack(folder / name, **settings))
            with network.entered():
                if name == "front":
                    key = machine.run("keys", "create", "cluster").stdout.strip()
                    machine.start("api", "--host", "0.0.0.0")
                else:
                    machine.start("worker", "--workers", 1)
        for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
            del os.environ[name]  # there is no route to one
        client = keep(Client(f"http://{NETWORK}.2:{machines['front'].port}", key))
        sql = keep(psycopg.connect(url, autocommit=True))
        yield Cluster(hub, postgres.process, sql, client, {name: machines[name] for name in WORKERS})
        for machine in machines.values():
            machine.log_file.unlink()  # shown only after a failure


def plug_in(hub, network, name, address):
    hub.ip(f"link add name {name} type veth peer name eth0 netns {network.path}")
    hub.ip(f"link set dev {name} master hub up")
    network.ip(f"address add {address}/24 dev eth0")
    network.ip("link set dev eth0 up")


def settle(cluster):
    """Keep start-up out of the figures. These problems need none of what the warm-up compiles."""
    wait_until(lambda: cluster.live_workers() == len(WORKERS), "the workers")
    for worker in cluster.workers.values():
        for child in worker.started[0].children():
            if "warm-up" in words(child):
                worker.kill(child)
    first = cluster.client.sweep(PROBLEM, {"/worker_types/t0/cost": {"from": 101, "to": 400}})
    cluster.client.wait_for_batch(first, timeout=300)


def cpu_seconds(*parents):
    """User and system time of these processes and all below them, living or ended."""
    total = 0
    for parent in parents:
        for process in (parent, *parent.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += sum(process.cpu_times()[:4])
    return total


def measure_cost(cluster, size):
    workers = [worker.started[0] for worker in cluster.workers.values()]

    def used():
        size_on_disk = cluster.ask("SELECT pg_database_size(current_database())")
        return cpu_seconds(cluster.postgres), cpu_seconds(*workers), size_on_disk

    before = cpu_seconds(cluster.postgres)
    time.sleep(IDLE_SECONDS)
    idle = (cpu_seconds(cluster.postgres) - before) / IDLE_SECONDS / len(workers)

    before = used()
    batch = cluster.client.wait_for_batch(cluster.client.sweep(PROBLEM, sweep_of(size)), timeout=900)
    database, solving, stored = ((new - old) / size for old, new in zip(before, used(), strict=True))
    require(batch["counts"]["done"] == size, f"not every scenario was solved: {batch['counts']}")
    version = cluster.ask("SHOW server_version").split()[0]
    last_worker = f"{NETWORK}.{2 + len(WORKERS)}"
    connections = cluster.ask("SELECT count(*) FROM pg_stat_activity WHERE client_addr = %s", last_worker)
    print(f"{size:,} scenarios on PostgreSQL {version}, load {os.getloadavg()[0]:.1f}")
    print(f"  database CPU per scenario       {1000 * database:.3f} ms")
    print(f"  worker CPU per scenario       {1000 * solving:.3f} ms")
    print(f"  busy slots per database core  {solving / database:.1f}")
    print(f"  stored per scenario           {stored / 1000:.1f} kB")
    print(f"  an idle worker                {100 * idle:.2f}% of a database core")
    print(f"  connections of one worker     {connections}")


def cut_off_a_worker(cluster):
    batch = Batch(SWEEP)
    victim = WORKERS[-1]
    name = re.search(r"worker (\S+) solves", cluster.workers[victim].log)[1]
    ended, retried = cluster.counter("ended:done"), cluster.counter("retries")
    batch_id = cluster.client.sweep(**SWEEP)

    def cut_while_it_holds_work():
        held = "SELECT count(*) FROM jobs JOIN leases ON leases.id = lease_id WHERE worker = %s"
        if not cluster.ask(held, name):
            return 0
        cluster.hub.ip(f"link set dev {victim} nomaster")  # packets vanish, and neither end is told
        time.sleep(0.2)  # a commit may be on its way
        if not (count := cluster.ask(held, name)):
            cluster.hub.ip(f"link set dev {victim} master hub")
        return count

    wait_until(lambda: cluster.counter("ended:done") >= ended + batch.total // 5, "the middle of the batch")
    held = wait_until(cut_while_it_holds_work, "the worker to hold scenarios")
    cut_at, done = time.monotonic(), cluster.counter("ended:done") - ended
    cluster.client.wait_for_batch(batch_id, timeout=300)
    seconds = time.monotonic() - cut_at
    require(cluster.counter("retries") - retried == held, "not just the lost scenarios were tried again")

    cluster.hub.ip(f"link set dev {victim} master hub")
    wait_until(lambda: "late result refused" in cluster.workers[victim].log, "its late results")
    wait_until(lambda: cluster.live_workers() == len(WORKERS), "the worker to come back")

    figures = [row["objective"] for row in cluster.client.results(batch_id)]
    right = [solve(load_problem(batch.problem(position))).objective for position in range(batch.total)]
    require(figures == right, "the figures differ from those of solving each scenario here")
    require(cluster.counter("ended:done") - ended == batch.total, "a scenario did not end exactly once")
    print(f"A worker was cut off with {held} scenarios in hand, after {done:,.0f} of {batch.total:,}.")
    print(f"  The others ended the batch {seconds:.0f} s later. Back again, its late results were refused.")
    print(f"  Each scenario was done once, with the right figure; they add up to {sum(figures):,.0f}.")


def require(condition, complaint):
    if not condition:
        sys.exit(complaint)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--size", type=int, default=10_000, help="scenarios to measure; a multiple of 2,000")
    options = parser.parse_args()
    require(options.size > 0 and options.size % Batch(SWEEP).total == 0, "--size must be a multiple of 2,000")
    require(os.geteuid() == 0, "making network namespaces takes root")
    with tempfile.TemporaryDirectory() as scratch, cluster_in(Path(scratch)) as running:
        settle(running)
        measure_cost(running, options.size)
        cut_off_a_worker(running)
