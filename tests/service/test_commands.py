"""up, submit, prune and migrate, as a person types them."""

import json
import signal
import socket

from tests.service.problems import DESK
from tests.stack import Stack, is_alive, wait_until


def test_up_shows_the_demo_once_stops_cleanly_and_keeps_its_results(tmp_path):
    # A folder that needs quoting, and is too deep to hold a socket.
    with Stack(tmp_path / ("rota 100% " * 9).strip()) as stack:
        for starts, stop in enumerate((signal.SIGINT, signal.SIGTERM), 1):
            up = stack.start("up", "--demo", "--workers", 1)
            wait_until(lambda n=starts: stack.log.count(f"serving at {stack.url}") == n, "the address")
            [batch] = stack.http.get("/v1/batches").json()["items"]
            assert batch["counts"]["done"] == 120
            family = up.children(recursive=True)
            up.send_signal(stop)
            assert up.wait(60) == 0
            wait_until(lambda family=family: not any(map(is_alive, family)), "every process to go", 10)
        assert stack.log.count("al-salam-hospital") == 1
        assert "Traceback" not in stack.log

        pruned = stack.run("prune", "--older-than", 0, "--data-dir", stack.data_dir)
        assert pruned.stdout == "Deleted 0 jobs and 1 batch.\n"


def test_what_keeps_up_from_starting_is_said_in_one_line(tmp_path):
    (tmp_path / "file").touch()
    with Stack(tmp_path) as stack, socket.create_server(("127.0.0.1", stack.port)):
        taken = stack.run("up", "--port", stack.port, "--data-dir", stack.data_dir)
        unwritable = stack.run("up", "--port", 0, "--data-dir", tmp_path / "file" / "data")
    for refusal, words in ((taken, "already in use"), (unwritable, "cannot write to the data folder")):
        assert refusal.returncode == 1
        [line] = refusal.stderr.splitlines()
        assert words in line


def test_a_queue_at_its_limit_refuses_more(tmp_path):
    with Stack(tmp_path, SHIFTWRIGHT_MAX_QUEUED_JOBS="1", SHIFTWRIGHT_MAX_QUEUED_SCENARIOS="3") as stack:
        stack.start("api")
        batch = {"problem": DESK, "sweep": {"days_off": [1, 2]}}
        for path, body in (("/v1/jobs", DESK), ("/v1/batches", batch)):
            first, second = stack.http.post(path, json=body), stack.http.post(path, json=body)
            assert (first.status_code, second.status_code) == (202, 429)
            assert "limit" in second.json()["errors"][0]["message"]


def test_submit_follows_a_job_and_a_batch(stack, tmp_path):
    file = tmp_path / "work.json"
    file.write_text(json.dumps(DESK))
    job = stack.run("submit", file, "--json")
    assert (job.returncode, json.loads(job.stdout)["objective"]) == (0, 2)

    file.write_text(
        json.dumps(
            {"problem": DESK, "scenarios": [{"name": "[red]"}], "sweep": {"/worker_types/clerk/max": [1, 2]}}
        )
    )
    batch = stack.run("submit", file)
    assert batch.returncode == 0
    assert ["[red]", "infeasible", "2"] in [line.split() for line in batch.stdout.splitlines()]

    file.write_text(json.dumps({**DESK, "days_of": 1}))
    bad = stack.run("submit", file, "--json")
    assert (bad.returncode, json.loads(bad.stdout)["errors"][0]["path"]) == (2, "/days_of")
