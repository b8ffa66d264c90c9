"""A job's way through the real stack."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from prometheus_client.parser import text_string_to_metric_families

from shiftwright.client import ApiError
from shiftwright.formats.writing import write_problem
from tests.service.problems import DESK, NEVER_PROVED, WARD
from tests.stack import wait_until


@pytest.fixture(scope="module")
def ward_job(stack):
    return stack.client.wait(stack.client.submit(WARD), timeout=120)["id"]


def test_a_job_is_accepted_solved_and_served(stack):
    accepted = stack.http.post("/v1/jobs", json={**DESK, "name": "front desk", "metadata": {"site": 4}})
    assert (accepted.status_code, accepted.json()["state"]) == (202, "queued")
    path = accepted.headers["Location"]

    job = stack.http.get(path, params={"wait": 120}).json()
    assert (job["state"], job["status"], job["objective"], job["metadata"]) == (
        "done",
        "optimal",
        2,
        {"site": 4},
    )
    assert {shift["employee"] for shift in stack.client.result(job["id"])["assignments"]} == {
        "clerk-1",
        "clerk-2",
    }
    assert stack.http.get(f"{path}/problem").json()["name"] == "front desk"
    assert stack.http.get(f"{path}/progress").json()["items"][-1]["objective"] == 2
    wait_until(lambda: f"job={job['id']} done" in stack.log, "the job's id in the log")

    assert stack.http.delete(path).status_code == 204
    assert stack.http.get(f"{path}/result").status_code == 404


def test_an_infeasible_problem_is_a_finished_job(stack):
    job = stack.client.wait(stack.client.submit({**DESK, "worker_types": [{"id": "clerk", "max": 1}]}))
    assert (job["state"], job["status"]) == ("done", "infeasible")


def test_a_cancelled_job_keeps_the_best_so_far(stack):
    job_id = stack.client.submit(NEVER_PROVED)
    wait_until(lambda: stack.http.get(f"/v1/jobs/{job_id}/result").is_success, "a first schedule")
    so_far = stack.client.result(job_id)
    stack.client.cancel(job_id)
    assert stack.client.wait(job_id, timeout=60)["state"] == "cancelled"
    kept = stack.client.result(job_id)
    assert kept["assignments"]
    assert kept["objective"] <= so_far["objective"]


def test_lists_filter_and_page(stack):
    ids = [stack.client.submit({**DESK, "name": f"paged {n}"}) for n in range(3)]
    first = stack.http.get("/v1/jobs", params={"search": "PAGED", "limit": 2}).json()
    second = stack.http.get(first["next"]).json()
    assert [job["id"] for job in first["items"] + second["items"]] == ids[::-1]
    assert second["next"] is None
    assert stack.http.get("/v1/jobs", params={"search": "paged", "kind": "roster"}).json()["items"] == []


def test_requests_at_once_with_one_key_make_one_job(stack):
    def post(problem):
        return stack.http.post("/v1/jobs", json=problem, headers={"Idempotency-Key": "once"})

    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(post, [{**DESK, "name": "only once"}] * 8))
    assert len({(answer.status_code, answer.text) for answer in answers}) == 1
    assert len(stack.http.get("/v1/jobs", params={"search": "only once"}).json()["items"]) == 1
    assert post(DESK).status_code == 409


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (json.dumps({**DESK, "days_of": 1}), 422, "did you mean days_off?"),
        (json.dumps({**WARD, "employees": [{"id": "a", "count": 1e9}], "requests": []}), 422, "limit"),
        (json.dumps({**DESK, "options": {"time_limit_s": 1e9}}), 422, "limit"),
        ('{"kind": "staffing", "days_off": NaN}', 422, "finite"),
        ('{"kind": "staffing", "kind": "roster"}', 422, "twice"),
        ("[" * 100_000, 422, "limit"),
        ("[]", 422, "object"),
        ("", 422, "empty"),
        (" " * (32 * 2**20 + 1), 413, "limit of 32 MB"),
    ],
    ids=["misspelt", "count", "time", "nan", "twice", "deep", "list", "empty", "large"],
)
def test_bad_input_is_refused_with_its_cause(stack, body, status, words):
    refusal = stack.http.post("/v1/jobs", content=body, headers={"Content-Type": "application/json"})
    assert refusal.status_code == status
    assert words in refusal.json()["errors"][0]["message"]


@pytest.mark.parametrize(
    ("method", "path", "status", "place"),
    [
        ("GET", "/v1/nothing", 404, ""),
        ("GET", "/v1/jobs/nothing", 404, ""),
        ("GET", "/v1/jobs/%00", 404, ""),
        ("POST", "/v1/batches/nothing/cancel", 404, ""),
        ("PUT", "/v1/jobs", 405, ""),
        ("GET", "/v1/jobs?state=lost", 422, "/state"),
        ("GET", "/v1/jobs/any?wait=nan", 422, "/wait"),
    ],
)
def test_every_error_is_json(stack, method, path, status, place):
    refusal = stack.http.request(method, path)
    assert (refusal.status_code, refusal.json()["errors"][0]["path"]) == (status, place)


@pytest.mark.parametrize(
    ("method", "path", "sent", "advice"),
    [
        ("POST", "/jobs", {}, "did you mean /v1/jobs?"),
        ("GET", f"/v1/jobs/{'a' * 21}/results", {}, "did you mean /v1/jobs/{id}/result?"),
        ("PUT", "/v1/jobs", {}, "takes GET or POST, not PUT"),
        ("GET", "/v1/jobs/any?wait=true", {}, "as in wait=60"),
        ("POST", "/v1/batches", {"json": {"kind": "roster"}}, "send it to /v1/jobs"),
        ("POST", "/v1/jobs", {"files": {"file": (None, "ward.json")}}, "put @ before"),
        ("POST", "/v1/jobs", {"content": b"PK\x03\x04\x14 the rest"}, "use --data-binary"),
    ],
)
def test_a_slip_with_curl_gets_advice(stack, method, path, sent, advice):
    (error,) = stack.http.request(method, path, **sent).json()["errors"]
    assert advice in error["message"]


def test_the_client_raises_the_faults(stack):
    with pytest.raises(ApiError) as refusal:
        stack.client.solve({**DESK, "days_off": "two"})
    assert (refusal.value.status_code, refusal.value.errors[0]["path"]) == (422, "/days_off")


@pytest.mark.parametrize(("ending", "mark"), [("csv", b"ada"), ("xlsx", b"PK"), ("ics", b"BEGIN:VEVENT")])
def test_a_result_downloads_as_a_file(stack, ward_job, ending, mark):
    download = stack.http.get(f"/v1/jobs/{ward_job}/result", params={"format": ending})
    assert mark in download.content
    assert download.headers["Content-Disposition"].endswith(f".{ending}")


def test_cover_ranks_who_can_and_says_what_stops_the_rest(stack, ward_job):
    wanted = {"date": "2027-01-05", "shift": "day", "replacing": "ada"}
    ben, cy = stack.http.get(f"/v1/jobs/{ward_job}/cover", params=wanted).json()["candidates"]
    assert (ben["employee"], ben["can"], ben["added_cost"]) == ("ben", True, 16)
    assert (cy["can"], cy["violations"][0]["path"]) == (False, "/requests/0")
    assert stack.http.get(f"/v1/jobs/{ward_job}/cover", params={**wanted, "shift": "eve"}).status_code == 422


def test_a_hand_made_roster_is_checked(stack):
    by_hand = [{"employee": "cy", "date": "2027-01-04", "shift": "day"}]
    report = stack.http.post("/v1/checks", json={"problem": WARD, "assignments": by_hand}).json()
    assert not report["valid"]
    assert {violation["path"] for violation in report["violations"]} == {"/requests/0", "/demand/0"}
    refusal = stack.http.post("/v1/checks", json={"problem": {**WARD, "rulez": []}, "assignments": []})
    assert refusal.json()["errors"][0]["path"] == "/problem/rulez"


def test_a_roster_file_is_checked_against_a_workbook(stack, ward_job):
    roster = stack.http.get(f"/v1/jobs/{ward_job}/result", params={"format": "csv"}).content
    files = {"roster": ("roster.csv", roster), "problem": ("ward.xlsx", write_problem(WARD, "xlsx"))}
    report = stack.http.post("/v1/checks", files=files).json()
    assert (report["valid"], report["objective"]) == (True, 160)


def test_a_workbook_is_solved_with_a_table_laid_over_it(stack):
    leave = b"employee,days\nada,2027-01-05\n"
    files = {
        "file": ("ward.xlsx", write_problem({**WARD, "requests": []}, "xlsx")),
        "leave": ("export.csv", leave),
    }
    accepted = stack.http.post("/v1/jobs", files=files)
    assert stack.client.wait(accepted.json()["id"], timeout=120)["objective"] == 8 * (10 + 11)


def test_operators_can_see_readiness_metrics_and_the_api(stack, ward_job):
    assert stack.http.get("/readyz").json() == {"status": "ok", "broker": True, "workers": 1}
    families = text_string_to_metric_families(stack.http.get("/metrics").text)
    samples = {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}
    assert samples["shiftwright_solve_seconds_count",] >= 1
    assert samples["shiftwright_jobs_ended_total", "done"] >= 1
    assert samples["shiftwright_worker_slots",] == 2
    spec = stack.http.get("/openapi.json").json()
    assert "/v1/batches/{batch_id}/results" in spec["paths"]
    assert "worker_types" in spec["components"]["schemas"]["Staffing"]["properties"]
