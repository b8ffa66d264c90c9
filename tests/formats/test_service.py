import json

from shiftwright import examples
from shiftwright.formats import read_document
from shiftwright.formats.writing import write_problem
from tests.formats.making import WARD, opened, workbook

DAYS = WARD | {"demand": [{"shift": "D", "need": 1, "exact": True}]}


def finished(stack, answer):
    job = answer.json()["id"]
    assert stack.http.get(f"/v1/jobs/{job}?wait=60", timeout=90).json()["status"] == "optimal"
    return f"/v1/jobs/{job}/result"


def test_a_workbook_and_a_table_go_in_and_the_grid_that_comes_out_is_checked(stack):
    problem, leave = write_problem(DAYS, "xlsx"), "Name;From;To;Reason\nZoë Brontë;04.01.2027;10.01.2027;ski"
    files = {"file": ("ward.xlsx", problem), "leave": ("export.csv", leave.encode("utf-16"))}
    answer = stack.http.post("/v1/jobs", files=files)
    assert "Reason" in answer.json()["notes"][0]
    grid = stack.http.get(finished(stack, answer), params={"format": "xlsx"}).content
    assert list(opened(grid)["Roster"].values)[-1] == ("ben", None, *"DDDDDDD", 7, 56)
    checked = stack.http.post(
        "/v1/checks", files={"problem": ("ward.xlsx", problem), "roster": ("r.xlsx", grid)}
    )
    assert checked.json()["valid"]


def test_the_api_names_the_cell_of_a_fault(stack):
    answer = stack.http.post(
        "/v1/jobs", content=workbook(Types=[["id", "cost"], ["a", "dear"]], Demand=[["need"], [1]])
    )
    fault = {"path": "/worker_types/0/cost", "message": 'Types!B2: must be a number, not "dear"'}
    assert (answer.status_code, answer.json()["errors"]) == (422, [fault])


def test_submit_takes_a_workbook_with_a_sweep(stack, tmp_path):
    batch = {"problem": examples.read("jeddah-radisson"), "sweep": {"days_off": [1, 2]}}
    (tmp_path / "sweep.xlsx").write_bytes(write_problem(batch, "xlsx"))
    done = stack.run("submit", str(tmp_path / "sweep.xlsx"), "--url", stack.url, "--json")
    assert done.returncode == 0, done.stderr
    assert [item["params"] for item in json.loads(done.stdout)["items"]] == [{"days_off": 1}, {"days_off": 2}]


def test_the_dashboard_gives_a_template_and_takes_it_back(stack):
    template = stack.http.get("/new/examples/jeddah-floor.xlsx").content
    assert read_document(template) == examples.read("jeddah-floor")
    sent = stack.http.post("/new/problem", data={"action": "solve"}, files={"file": ("week.xlsx", template)})
    assert "/jobs/" in sent.headers["location"]


def test_a_likely_slip_is_noted_for_a_job_and_for_a_batch(stack):
    idle = WARD | {"demand": []}
    for route, body in (("jobs", idle), ("batches", {"problem": idle, "sweep": {"demand_scale": [1]}})):
        answer = stack.http.post(f"/v1/{route}", json=body)
        assert answer.json()["notes"] == ["there is no demand, so nobody is needed"]
