"""The whole story, against the service as a user starts it."""

import json
from datetime import UTC, datetime

import httpx
import pytest
from standardwebhooks import Webhook

from shiftwright.client import Client
from tests.hr.receiver import Receiver
from tests.hr.team import FRI, WED, leave, rota, team
from tests.hr.test_webhooks_in import as_frappe
from tests.stack import Stack, wait_until


def test_leave_comes_in_and_the_repaired_roster_goes_out(stack):
    client, name = stack.client, "the story"
    client.put_plan(name, team(), change_cost=100)
    assert rota(client.wait_for_plan(name, timeout=120)) == "a a a a a a a"
    source = client.call("POST", f"/v1/plans/{name}/sources", {"preset": "frappe"}).json()
    feed = client.call("POST", f"/v1/plans/{name}/feeds", {"employee": "b"}).json()["url"]

    with Receiver(503) as hr:
        hook = client.subscribe(hr.url, ["plan.published"], plan=name)
        application = {"name": "HR-LAP-1", "employee": "a", "from_date": WED, "to_date": WED}
        body = json.dumps(application | {"status": "Approved", "docstatus": 1}).encode()
        for _ in range(2):  # senders repeat themselves
            headers = as_frappe(source["secret"], body, datetime.now(UTC))
            assert stack.http.post(source["url"], content=body, headers=headers).status_code == 202
        wait_until(hr.accepted, "the second try")

    failed, accepted = hr.received
    assert failed.headers["webhook-id"] == accepted.headers["webhook-id"]
    data = Webhook(hook["secret"]).verify(accepted.body, accepted.headers)["data"]
    moves = [
        (one["employee"], one["date"], [shift["shift"] for shift in one["after"]]) for one in data["changes"]
    ]
    assert (data["id"], data["version"], moves) == (name, 2, [("a", WED, []), ("b", WED, ["D"])])
    assert rota(client.plan(name)) == "a a b a a a a"
    assert "DTSTART:21270108T090000Z" in stack.http.get(feed).text
    assert not [secret for secret in (hook["secret"], source["secret"], feed) if secret in stack.log]
    client.call("DELETE", f"/v1/webhooks/{hook['id']}")
    client.call("DELETE", f"/v1/plans/{name}")


def test_a_batch_is_one_event_and_a_job_is_another(stack):
    problem = {"kind": "staffing", "worker_types": [{"id": "worker"}], "demand": [{"need": 5}]}
    with Receiver() as receiver:
        hook = stack.client.subscribe(receiver.url, ["job.finished", "batch.finished"])
        batch_id = stack.client.sweep(problem, {"demand_scale": [1, 2, 3]})
        stack.client.wait_for_batch(batch_id)
        job_id = stack.client.submit(problem)

        def ours():
            told = [(event["type"], event["data"]["id"]) for event in receiver.accepted()]
            return sorted(one for one in told if one[1].startswith((batch_id, job_id)))

        wait_until(lambda: len(ours()) >= 2, "both events")
        stack.client.call("DELETE", f"/v1/webhooks/{hook['id']}")
    assert ours() == [("batch.finished", batch_id), ("job.finished", job_id)]


@pytest.mark.faults
def test_nothing_that_was_answered_is_lost_to_kill_9(tmp_path):
    with Stack(tmp_path, SHIFTWRIGHT_WEBHOOK_ALLOW="127.0.0.1") as stack, Receiver() as hr:
        key = stack.run("keys", "create", "hr", "--data-dir", stack.data_dir).stdout.strip()
        service, client = stack.start("up"), Client(stack.url, key)
        assert stack.http.get("/v1/plans").status_code == httpx.codes.UNAUTHORIZED
        hr.awake.clear()
        client.subscribe(hr.url, ["plan.published"])
        client.put_plan("ward", team(), change_cost=100)
        wait_until(lambda: hr.received, "a delivery to be under way")
        client.send_event("ward", leave("a", FRI, id="1"))
        stack.kill(service)
        hr.received.clear()
        hr.awake.set()

        stack.start("up")
        wait_until(lambda: {event["data"]["version"] for event in hr.accepted()} == {1, 2}, "both versions")
        assert rota(client.wait_for_plan("ward")) == "a a a a b a a"
        assert key not in stack.log
