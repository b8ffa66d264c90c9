"""Batches on the real stack."""

import csv
import io

from shiftwright import examples
from tests.service.problems import DESK, clerks
from tests.stack import wait_until

# Table 5 of El-Quliti and Al-Darrab: one day off, demand as observed.
PUBLISHED = {
    "radisson": 6,
    "meridien": 8,
    "sunset": 4,
    "al-hamra": 4,
    "golden-tulip": 3,
    "moevenpick": 6,
    "trident": 4,
    "hilton": 10,
    "crowne-plaza": 8,
    "ramada": 4,
    "marriott": 6,
    "holiday-inn": 7,
    "kau-hospital": 15,
    "al-rafeea-hospital": 9,
    "al-salam-hospital": 7,
}


def test_the_jeddah_sweep_gives_the_published_figures(stack):
    batch_id = stack.client.sweep(**examples.read("jeddah-sweep"))
    assert stack.client.wait_for_batch(batch_id, timeout=120)["counts"]["done"] == 120
    rows = stack.client.results(batch_id)
    as_observed = [
        row for row in rows if (row["params"]["days_off"], row["params"]["demand_scale"]) == (1, 1)
    ]
    assert {row["name"]: row["objective"] for row in as_observed} == PUBLISHED


def test_a_table_pages_sorts_and_streams(stack):
    # Steps of a quarter round to the same need four times running, so most answers here are reused.
    batch_id = stack.client.sweep(DESK, {"demand_scale": {"from": 0.25, "to": 10, "step": 0.25}})
    stack.client.wait_for_batch(batch_id, timeout=120)
    expected = [clerks(need) for need in range(1, 11) for _ in range(4)]

    page, rows = {"next": f"/v1/batches/{batch_id}/results?limit=7"}, []
    while page["next"]:
        page = stack.http.get(page["next"]).json()
        rows += page["items"]
    assert [row["objective"] for row in rows] == expected
    assert stack.client.result(rows[-1]["job_id"])["metrics"]["workers"] == {"clerk": 14}
    assert [row["objective"] for row in stack.client.results(batch_id, sort="-objective")] == expected[::-1]

    table = stack.http.get(f"/v1/batches/{batch_id}/results?format=csv").content.decode("utf-8-sig")
    assert [float(row["objective"]) for row in csv.DictReader(io.StringIO(table))] == expected
    assert stack.http.get(f"/v1/batches/{batch_id}/results?format=xlsx").content.startswith(b"PK")
    assert stack.http.get(f"/v1/batches/{batch_id}/results?sort=luck").status_code == 422


def test_a_big_batch_lets_other_work_through_and_can_be_cancelled(stack):
    big = stack.client.sweep(DESK, {"/worker_types/clerk/cost": {"from": 1, "to": 1_000_000}})
    wait_until(lambda: stack.http.get(f"/v1/batches/{big}").json()["counts"]["done"], "the batch to start")
    assert stack.client.solve(DESK, timeout=60)["objective"] == 2
    small = stack.client.sweep(DESK, {"days_off": [1, 2, 3]})
    assert stack.client.wait_for_batch(small, timeout=60)["counts"]["done"] == 3

    stack.client.cancel_batch(big)
    batch = stack.client.wait_for_batch(big, timeout=60)
    assert batch["state"] == "cancelled"
    assert batch["counts"]["done"] + batch["counts"]["cancelled"] == 1_000_000
    assert next(stack.client.results(big))["objective"] == 2
    assert stack.http.delete(f"/v1/batches/{big}").status_code == 204


def test_a_sweep_that_cannot_apply_queues_nothing(stack):
    batch = {"name": "refused", "problem": DESK, "sweep": {"worker_types": [["clerk"], ["cook"]]}}
    refusal = stack.http.post("/v1/batches", json=batch)
    assert (refusal.status_code, refusal.json()["errors"][0]["path"]) == (422, "/sweep/worker_types/1")
    assert stack.http.get("/v1/batches", params={"search": "refused"}).json()["items"] == []
