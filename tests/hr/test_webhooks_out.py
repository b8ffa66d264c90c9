"""Deliveries go only to receivers that these tests start; all other addresses are judged, never called."""

import ssl
import time
from dataclasses import replace
from datetime import datetime
from email.utils import formatdate

import pytest
import trustme
from standardwebhooks import Webhook

from shiftwright.client import BadSignature, Client
from shiftwright.settings import CannotStart, Settings
from shiftwright.store.deliveries import LEASE_SECONDS, claim_delivery
from shiftwright.store.outbox import add_event
from shiftwright.store.prune import prune
from shiftwright.webhooks.addresses import Refused, permitted_addresses, read_url
from shiftwright.worker import sending
from shiftwright.worker.courier import Courier
from tests.hr.receiver import Receiver
from tests.stack import free_port, wait_until


class Hook:
    def __init__(self, office, url, **settings):
        self.office = office
        made = office.call("POST", "/v1/webhooks", {"url": url, **settings}, expect=201)
        self.id, self.secret, self.path = made["id"], made["secret"], f"/v1/webhooks/{made['id']}"

    def post(self, path, body=None, expect=202):
        return self.office.call("POST", self.path + path, body, expect=expect)

    def ping(self):
        self.post("/ping")
        self.office.deliver()
        return self.latest()

    def latest(self):
        return self.office.call("GET", f"{self.path}/deliveries", expect=200)["items"][0]


def seconds(stamp):
    return datetime.fromisoformat(stamp).timestamp()


def happen(office, event_type, plan=None):
    with office.database.write() as tx:
        add_event(tx, event_type, {"id": "Zoë"}, plan=plan)


def test_only_chosen_events_arrive_and_the_library_verifies_them(office):
    with Receiver() as receiver:
        happen(office, "plan.published", "ward")  # before the subscription
        hook = Hook(office, receiver.url, events=["plan.published"], plan="ward")
        for event in [("plan.proposed", "ward"), ("plan.published", "shop"), ("plan.published", "ward")]:
            happen(office, *event)
        office.deliver()
    [call] = receiver.received
    payload = Webhook(hook.secret).verify(call.body, call.headers)
    assert (payload["type"], payload["data"]) == ("plan.published", {"id": "Zoë"})
    assert seconds(payload["timestamp"]) == pytest.approx(time.time(), abs=60)
    assert Client.verify_webhook(call.body, call.headers, hook.secret) == payload
    with pytest.raises(BadSignature):
        Client.verify_webhook(call.body + b" ", call.headers, hook.secret)


def test_retries_keep_their_id_start_soon_and_last_about_a_day(office, clock):
    with Receiver(*[500] * 13) as receiver:
        hook = Hook(office, receiver.url)
        delivery = hook.ping()
        assert seconds(delivery["next_try_at"]) - clock.time() < 10
        while delivery["state"] == "pending":
            clock.go_to(seconds(delivery["next_try_at"]) + 0.01)
            office.deliver()
            delivery = hook.latest()
        assert (delivery["state"], len(delivery["log"])) == ("failed", 13)
        assert 19 < clock.ahead / 3600 < 29
        hook.post(f"/deliveries/{delivery['id']}/replay")
        office.deliver()
    assert hook.latest()["state"] == "delivered"
    assert [call.headers["webhook-id"] for call in receiver.received] == [delivery["id"]] * 14


@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_honoured(office, as_date):
    asked = formatdate(time.time() + 600, usegmt=True) if as_date else "600"
    with Receiver((429, {"Retry-After": asked})) as receiver:
        delivery = Hook(office, receiver.url).ping()
    assert seconds(delivery["next_try_at"]) - time.time() == pytest.approx(600, abs=60)


def test_gone_disables_until_switched_on(office):
    with Receiver(410) as receiver:
        hook = Hook(office, receiver.url)
        assert hook.ping()["state"] == "failed"
        assert "410" in office.call("GET", hook.path, expect=200)["disabled_reason"]
        happen(office, "job.finished")
        office.deliver()
        hook.post("/ping", expect=409)
        office.call("PATCH", hook.path, {"enabled": True}, expect=200)
        assert hook.ping()["state"] == "delivered"
    assert len(receiver.received) == 2


def test_a_redirect_is_a_failure(office):
    with Receiver() as target, Receiver((307, {"Location": target.url})) as receiver:
        delivery = Hook(office, receiver.url).ping()
    assert (delivery["state"], delivery["log"][0]["error"]) == ("pending", "redirects are not followed")
    assert target.received == []


def test_a_receiver_that_is_down_is_tried_again(office):
    delivery = Hook(office, f"http://127.0.0.1:{free_port()}/").ping()
    assert delivery["state"] == "pending"
    assert "cannot connect" in delivery["log"][0]["error"]


def test_a_try_that_dies_with_its_worker_is_made_again(office, clock):
    with Receiver() as receiver:
        hook = Hook(office, receiver.url)
        hook.post("/ping")
        with office.database.write() as tx:
            claim_delivery(tx, hook.id)
        office.deliver()
        assert receiver.received == []
        clock.ahead = LEASE_SECONDS + 1
        office.deliver()
    assert hook.latest()["state"] == "delivered"


def test_a_slow_receiver_holds_up_no_other_and_two_workers_send_each_once(office):
    couriers = [Courier(), Courier()]

    def tick():
        for courier in couriers:
            courier(office.database, office.service.broker, office.settings)

    with Receiver() as slow, Receiver() as quick:
        slow.awake.clear()
        hooks = [Hook(office, slow.url), Hook(office, quick.url)]
        for _ in range(20):
            happen(office, "job.finished")
        wait_until(lambda: tick() or len(quick.received) == 20)
        assert hooks[0].latest()["log"] == []
        slow.awake.set()
        pending = [f"{hook.path}/deliveries?state=pending" for hook in hooks]
        wait_until(lambda: tick() or not any(office.http.get(path).json["items"] for path in pending))
    assert len(slow.received) == len(quick.received) == 20


def test_both_secrets_sign_while_a_rotation_overlaps(office):
    with Receiver() as receiver:
        hook = Hook(office, receiver.url)
        second = hook.post("/rotate", expect=200)["secret"]
        hook.ping()
        hook.post("/rotate", {"overlap_seconds": 0}, expect=200)
        hook.ping()
    during, after = receiver.received
    assert all(Client.verify_webhook(during.body, during.headers, one) for one in (hook.secret, second))
    with pytest.raises(BadSignature):
        Client.verify_webhook(after.body, after.headers, second)


def test_no_secret_reaches_a_later_answer_or_the_log(office, caplog):
    with Receiver(500) as receiver:
        hook = Hook(office, receiver.url.replace("//", "//me:hunter2@") + "?token=opensesame")
        delivery = hook.ping()
    [call] = receiver.received
    assert (call.path, call.headers["Authorization"]) == ("/hook?token=opensesame", "Basic bWU6aHVudGVyMg==")
    paths = ("/v1/webhooks", hook.path, f"{hook.path}/deliveries/{delivery['id']}")
    seen = "".join(office.http.get(path).text for path in paths) + caplog.text
    assert hook.id in caplog.text
    assert not [secret for secret in (hook.secret, "hunter2", "opensesame") if secret in seen]


def test_a_repeated_request_makes_one_webhook(office):
    body, headers = {"url": "https://hr.invalid/"}, {"Idempotency-Key": "k"}
    first, second = (office.call("POST", "/v1/webhooks", body, headers=headers, expect=201) for _ in "12")
    assert first == second
    assert len(office.http.get("/v1/webhooks").json["items"]) == 1


def test_pruning_spares_deliveries_that_still_wait(office):
    with Receiver(204, 500) as receiver:
        hook = Hook(office, receiver.url)
        hook.ping()
        waiting = hook.ping()
    prune(office.database, 0)
    assert office.http.get(f"{hook.path}/deliveries").json["items"] == [waiting]


INNER = ["127.0.0.2", "::1", "10.1.2.3", "192.168.0.9", "169.254.7.7", "fe80::1", "fd00::1", "100.64.0.1"]
DISGUISED = ["0.0.0.0", "::", "224.0.0.1", "::ffff:10.1.2.3", "64:ff9b::a01:203", "2002:a01:203::1"]
PUBLIC = "93.184.215.14"


@pytest.mark.parametrize("address", INNER + DISGUISED)
def test_inner_addresses_are_refused_by_number_and_by_name(names, address):
    names["hr.test"] = [PUBLIC, address]
    for host in (f"[{address}]" if ":" in address else address, "hr.test"):
        with pytest.raises(Refused, match="SHIFTWRIGHT_WEBHOOK_ALLOW"):
            permitted_addresses(read_url(f"https://{host}/"), ["127.0.0.1"])


@pytest.mark.parametrize(
    ("found", "allowed", "used"),
    [
        ([PUBLIC], [], [PUBLIC]),
        (["10.1.2.3"], ["10.0.0.0/8"], ["10.1.2.3"]),
        (["10.1.2.3"], ["hr.test"], ["10.1.2.3"]),
        (["::1", "127.0.0.1"], ["127.0.0.1"], ["127.0.0.1"]),
    ],
)
def test_public_and_listed_addresses_are_permitted(names, found, allowed, used):
    names["hr.test"] = found
    assert list(map(str, permitted_addresses(read_url("https://HR.test/"), allowed))) == used


@pytest.mark.parametrize(
    "url", ["http://10.1.2.3/", "ftp://hr.test/", "hr.test", "http://", "http://a:0/", 7]
)
def test_subscribing_checks_the_url(office, url):
    assert office.call("POST", "/v1/webhooks", {"url": url}, expect=422)["errors"][0]["path"] == "/url"


def test_the_address_is_checked_again_when_connecting(office, names):
    with Receiver() as receiver:
        names["hr.test"] = ["127.0.0.1"]
        hook = Hook(office, f"http://hr.test:{receiver.server_port}/")
        assert hook.ping()["state"] == "delivered", "only the stub knows this name, so its answer was used"
        office.settings = replace(office.settings, webhook_allow=())
        assert "SHIFTWRIGHT_WEBHOOK_ALLOW" in hook.ping()["log"][0]["error"]
    assert [call.headers["Host"] for call in receiver.received] == [f"hr.test:{receiver.server_port}"]


@pytest.mark.parametrize(("certified", "arrives"), [("hr.test", True), ("other.test", False)])
def test_https_checks_the_certificate_against_the_name(
    office, names, certified, arrives, monkeypatch, tmp_path
):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert(certified).configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
    monkeypatch.setattr(sending, "_trusted", sending._trusted.__wrapped__)
    names["hr.test"] = ["127.0.0.1"]
    receiver = Receiver()
    receiver.socket = context.wrap_socket(receiver.socket, server_side=True)
    with receiver:
        delivery = Hook(office, f"https://hr.test:{receiver.server_port}/hook").ping()
    assert bool(receiver.received) == arrives
    assert delivery["state"] == "delivered" if arrives else "certificate" in delivery["log"][0]["error"]


def test_the_allow_list_is_read_from_the_environment(monkeypatch):
    monkeypatch.setenv("SHIFTWRIGHT_WEBHOOK_ALLOW", "HR.internal, 10.0.0.0/8,[::1]")
    assert Settings.load().webhook_allow == ("hr.internal", "10.0.0.0/8", "::1")
    monkeypatch.setenv("SHIFTWRIGHT_WEBHOOK_ALLOW", "http://hr.internal")
    with pytest.raises(CannotStart, match="is neither"):
        Settings.load()
