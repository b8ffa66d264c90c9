import json

import pytest
from click.testing import CliRunner

from shiftwright import examples
from shiftwright.cli.main import main
from shiftwright.formats import read_document


def run(*arguments, code=0):
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == code, done.output
    return done.stdout


def finished(stack, name):
    job_id = stack.client.submit(examples.read(name))
    stack.client.wait(job_id, timeout=120)
    return job_id


def test_a_stored_batch_has_the_summary_of_one_solved_here(stack, tmp_path):
    batch = examples.read("ward-budget-sweep") | {"sweep": {"/worker_types/nurse/max": [12, 13, 14, 15, 16]}}
    (file := tmp_path / "batch.json").write_text(json.dumps(batch))
    batch_id = stack.http.post("/v1/batches", json=batch).json()["id"]
    stack.client.wait_for_batch(batch_id, timeout=120)
    stored = json.loads(run("summary", "--batch", batch_id, "--url", stack.url, "--json"))
    here = json.loads(run("summary", file, "--json"))
    # 75 shifts a week, and five for each nurse.
    assert [(one["cost"], one["short"]) for one in stored["frontier"]] == [
        (n * 1000, 75 - 5 * n) for n in range(12, 16)
    ]
    assert stack.http.get(f"/v1/jobs/{stored['cheapest']['job_id']}").json()["objective"] == 15000
    assert (stored["effects"], stored["counts"]) == (here["effects"], here["counts"])
    assert "it would take 15" in run("summary", "--batch", batch_id, "--url", stack.url)
    assert stack.http.get("/v1/batches/none/summary").status_code == 404


def test_room_is_an_ordinary_job(stack):
    accepted = stack.http.post(f"/v1/jobs/{finished(stack, 'jeddah-floor')}/room")
    assert accepted.status_code == 202
    stack.client.wait(accepted.json()["id"], timeout=120)
    assert stack.client.result(accepted.json()["id"])["room"] == json.loads(
        run("room", "jeddah-floor", "--json")
    )
    assert "One worker fewer saves 1 and leaves 3 shifts uncovered" in run(
        "room", "jeddah-floor"
    )  # 88 - 17 x 5


def test_stress_gives_the_same_over_http_and_from_a_file(stack, tmp_path):
    job_id = finished(stack, "call-centre")
    (saved := tmp_path / "result.json").write_text(json.dumps(stack.client.result(job_id)))
    answer = stack.http.get(f"/v1/jobs/{job_id}/stress?absence=0.02&seed=3").json()
    assert answer == json.loads(
        run("stress", "call-centre", saved, "--absence", "0.02", "--seed", "3", "--json")
    )
    assert answer["message"] in run("stress", "call-centre", saved, "--absence", "0.02", "--seed", "3")
    assert stack.http.get(f"/v1/jobs/{job_id}/stress?absence=2").status_code == 422


def test_a_staffing_job_becomes_a_roster_job(stack):
    address = f"/v1/jobs/{finished(stack, 'seniors-and-juniors')}/roster"
    roster = stack.http.get(f"{address}?start=2027-01-04&days=7").json()
    assert stack.client.solve(roster, timeout=120)["objective"] == 120
    workbook = stack.http.get(f"{address}?start=2027-01-04&days=7&format=xlsx").content
    assert len(read_document(workbook)["employees"]) == 11
    for query in ("", "?start=soon", "?start=2027-01-04&timezone=Mars"):
        assert stack.http.get(address + query).status_code == 422


def test_only_a_staffing_job_with_a_schedule_can_be_asked(stack):
    for name in ("hotel-rotating", "no-schedule"):
        assert stack.http.post(f"/v1/jobs/{finished(stack, name)}/room").status_code == 409


@pytest.mark.parametrize("ending", ["json", "xlsx"])
def test_to_roster_writes_a_file_that_solves(tmp_path, ending):
    file = tmp_path / f"roster.{ending}"
    run("to-roster", "jeddah-radisson", "--start", "2027-01-02", "--days", "14", "-o", file)
    assert json.loads(run("solve", file, "--json"))["objective"] == 12


@pytest.mark.parametrize(
    "arguments",
    [
        ["room", "hotel-rotating"],
        ["summary", "call-centre"],
        ["summary"],
        ["stress", "call-centre", "--draws", "many"],
        ["to-roster", "call-centre", "--start", "tomorrow"],
    ],
)
def test_commands_refuse_bad_input(arguments):
    run(*arguments, code=2)
