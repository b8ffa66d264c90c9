"""The commands and variables of the deployment files, run as plain processes.

Each test has a network namespace of its own, so ports and addresses stay as written. Only host names and the
image's folders are replaced.
"""

import os
import re
import shlex
import subprocess
from dataclasses import replace

import httpx
import pytest

from shiftwright import examples
from shiftwright.client import Client
from tests.deploy import files
from tests.deploy.namespaces import Namespace
from tests.servers import Postgres
from tests.stack import Stack, wait_until

pytestmark = pytest.mark.servers

URL = "http://127.0.0.1:8000"


class Engine(Stack):
    """Stands in for Docker and the kubelet."""

    def environment(self, container):
        def here(value):
            value = re.sub(r"@(postgres|redis|shiftwright-redis)(?=[:/])", "@127.0.0.1", value)
            return f"{self.data_dir}{value}" if value.startswith("/var/") else value

        return {name: here(value) for name, value in container.env.items()} | {"PATH": files.PATH}

    def start_container(self, container):
        return self.launch(container.command, env=self.environment(container))

    def execute(self, container, command, **variables):
        env = self.environment(container) | variables
        return subprocess.run(command, env=env, capture_output=True, text=True, timeout=600, check=False)

    def output(self, container, command, **variables):
        done = self.execute(container, command, **variables)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def is_healthy(self, container):
        return self.execute(container, container.health_check).returncode == 0

    def start_until_healthy(self, container):
        process = self.start_container(container)
        wait_until(lambda: process.poll() is not None or self.is_healthy(container), "the health check")
        assert process.poll() is None
        return process


class PasswordPostgres(Postgres):
    """As the official image sets one up: a user who owns a database, and must give a password."""

    def __init__(self, user, password, database, options=()):
        super().__init__()
        self.port, self.account, self.options = 5432, (user, password, database), options

    def start(self):
        with (self.folder / "data/postgresql.conf").open("a") as settings:
            settings.writelines(f"{option}\n" for option in self.options)
        (self.folder / "data/pg_hba.conf").write_text(
            "host all test 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"
        )
        super().start()
        user, password, database = self.account
        steps = f"CREATE USER {user} PASSWORD '{password}'", f"CREATE DATABASE {database} OWNER {user}"
        self._run("psql", "postgresql://test@127.0.0.1/postgres", *(f"--command={step}" for step in steps))


@pytest.fixture
def engine(tmp_path):
    if os.geteuid() != 0:
        pytest.skip("making a network namespace takes root")
    with Namespace() as network, network.entered(), Engine(tmp_path) as running:
        yield running


def assert_solves_a_sweep(key):
    with Client(URL, key) as client:
        batch = client.wait_for_batch(client.sweep(**examples.read("jeddah-sweep")), timeout=150)
        rows = list(client.results(batch["id"]))
    assert [row["status"] for row in rows] == ["optimal"] * 120
    assert httpx.get(f"{URL}/v1/jobs", trust_env=False).status_code == 401


def assert_believes_the_proxy(key):
    """The proxy is not at 127.0.0.1, the only address that is believed by default."""
    with httpx.Client(transport=httpx.HTTPTransport(local_address="127.0.0.2"), timeout=60) as proxy:
        headers = {"Host": "rota.example.com", "X-Forwarded-Proto": "https"}
        assert (
            "Secure" in proxy.post(f"{URL}/sign-in", data={"key": key}, headers=headers).headers["Set-Cookie"]
        )


def readiness():
    return httpx.get(f"{URL}/readyz", trust_env=False, timeout=60).json()


def stop(process, grace_seconds):
    process.terminate()
    assert process.wait(grace_seconds) == 0


def test_warm_up_leaves_nothing_to_compile(tmp_path):
    [step] = [rest for _, rest in files.instructions() if "warm_up()" in rest]
    with Engine(tmp_path) as engine:
        engine.output(files.image(), shlex.split(step))
        report = engine.output(files.image(), shlex.split(step), NUMBA_DEBUG_CACHE="1")
    assert f"data loaded from '{engine.data_dir}/var/cache/" in report
    assert "data saved" not in report


def test_image_alone(engine):
    image = files.image()
    assert not engine.is_healthy(image)
    create_key = files.documented_after("One container", "docker run --rm").partition(" shiftwright ")[2]
    key = engine.output(image, [*image.entrypoint, *create_key.split()])
    process = engine.start_until_healthy(image)
    assert_solves_a_sweep(key)
    stop(process, 10)


def test_compose(engine, tmp_path):
    write_passwords = "(umask" + files.documented_after("Compose", "(umask")
    subprocess.run(["sh", "-ec", write_passwords], cwd=tmp_path, check=True)
    services = files.compose_services(
        dict(line.split("=") for line in (tmp_path / ".env").read_text().split())
    )
    front, postgres = services["front"], services["postgres"]
    account = (postgres.env[f"POSTGRES_{name}"] for name in ("USER", "PASSWORD", "DB"))

    with PasswordPostgres(*account, options=postgres.command[2::2]):
        assert engine.is_healthy(postgres)
        engine.start_until_healthy(services["redis"])
        assert "schema version" in engine.output(services["migrate"], services["migrate"].command)
        assert "shiftwright keys create" in engine.execute(front, front.command).stderr

        service, *arguments = files.documented_after("Compose", "docker compose run --rm").split()
        key = engine.output(services[service], replace(services[service], arguments=arguments).command)
        running = [engine.start_container(services["worker"]), engine.start_until_healthy(front)]
        assert_solves_a_sweep(key)
        assert_believes_the_proxy(key)
        assert readiness() == {"status": "ok", "broker": True, "workers": 1}
        for process in running:
            stop(process, 30)


def test_kubernetes(engine):
    name, *options = shlex.split(files.documented_after("Kubernetes", "kubectl create secret generic"))
    keys = [option.split("=")[1] for option in options]
    secrets = {name: dict(zip(keys, ["postgresql://rota:first@postgres/rota", "second"], strict=True))}

    def start_pod(deployment):
        pod = files.pod(deployment)
        for spec in pod.get("initContainers", []):
            step = files.pod_container(spec, secrets)
            assert "schema version" in engine.output(step, step.command)
        container = files.pod_container(pod["containers"][0], secrets)
        start = engine.start_until_healthy if container.health_check else engine.start_container
        return container, start(container)

    [front_spec] = files.pod("shiftwright-front")["containers"]
    ports = {port["name"]: port["containerPort"] for port in front_spec["ports"]}

    def probe(kind):
        """The kubelet asks by the pod's address, and sends no key."""
        request = front_spec[f"{kind}Probe"]["httpGet"]
        url = f"http://127.0.0.2:{ports[request['port']]}{request['path']}"
        try:
            return httpx.get(url, headers={"Host": "pod.example.com"}, trust_env=False, timeout=60).is_success
        except httpx.TransportError:
            return False

    with PasswordPostgres("rota", "first", "rota") as postgres:
        start_pod("shiftwright-redis")
        worker, worker_process = start_pod("shiftwright-worker")
        create_key = files.documented_after("Kubernetes", "kubectl exec deployment/shiftwright-worker --")
        key = engine.output(worker, create_key.split())
        _, front_process = start_pod("shiftwright-front")
        wait_until(lambda: probe("startup"), "the startup probe")
        assert probe("liveness") and probe("readiness")
        assert_solves_a_sweep(key)
        assert_believes_the_proxy(key)

        with Client(URL, key) as client:
            sweep = examples.read("hierarchy-sweep")
            batch = client.sweep(sweep["problem"], {"/worker_types/t0/cost": {"from": 1, "to": 500_000}})
            wait_until(lambda: client.call("GET", f"/v1/batches/{batch}").json()["counts"]["running"], "work")
            stop(worker_process, files.pod("shiftwright-worker")["terminationGracePeriodSeconds"])
            metrics = client.call("GET", "/metrics").text.splitlines()
        assert {f"shiftwright_{name} 0.0" for name in ("running_jobs", "retries_total", "workers")} <= set(
            metrics
        )

        postgres.crash()
        assert probe("liveness") and not probe("readiness")
        Postgres.start(postgres)
        wait_until(lambda: probe("readiness"), "the readiness probe")
        stop(front_process, files.pod("shiftwright-front")["terminationGracePeriodSeconds"])
