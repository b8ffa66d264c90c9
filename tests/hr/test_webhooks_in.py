"""Each sender is played as its documentation describes it."""

import base64
import hmac
import json
from datetime import UTC, datetime, timedelta

import pytest
from standardwebhooks import Webhook

from tests.hr.team import FRI, THU, TUE, WED, leave, rota, team


def sha256(secret, message):
    return hmac.digest(secret.encode(), message, "sha256")


def as_standard(secret, body, moment):
    signature = Webhook(secret).sign("msg_1", moment, body)
    return {
        "webhook-id": "msg_1",
        "webhook-timestamp": int(moment.timestamp()),
        "webhook-signature": signature,
    }


def as_frappe(secret, body, _moment):
    return {"X-Frappe-Webhook-Signature": base64.b64encode(sha256(secret, body)).decode()}


def as_bamboohr(secret, body, moment):
    stamp = str(int(moment.timestamp()))
    return {
        "X-BambooHR-Timestamp": stamp,
        "X-BambooHR-Signature": sha256(secret, body + stamp.encode()).hex(),
    }


def as_personio(secret, body, moment):
    stamp = f"{moment:%Y-%m-%dT%H:%M:%SZ}"
    both = [sha256(one, f"{stamp}.".encode() + body).hex() for one in ("a retiring secret", secret)]
    return {"X-Personio-Webhook-Timestamp": stamp, "X-Personio-Webhook-Signature": ",".join(both)}


SIGNERS = {"standard": as_standard, "frappe": as_frappe, "bamboohr": as_bamboohr, "personio": as_personio}
APPLICATION = {"name": "HR-LAP-1", "employee": "a", "from_date": TUE, "to_date": WED, "status": "Approved"}
PAYLOADS = {
    "standard": (
        {"type": "leave.approved", "data": {"id": 9, "employee": "7", "days": [TUE]}},
        "a b a a a a a",
    ),
    "frappe": (
        APPLICATION | {"doctype": "Leave Application", "docstatus": 1, "employee": "7"},
        "a b b a a a a",
    ),
    "bamboohr": (
        {"type": "employee.deleted", "data": {"companyId": "1", "employeeId": "7"}},
        "b b b b b b b",
    ),
    "personio": ({"event_name": "person.deleted", "payload": {"person": {"id": "7"}}}, "b b b b b b b"),
}


def add_source(office, **settings):
    return office.post("/sources", settings, expect=201)


def call_in(office, source, payload, *, expect=202, age=0, added=b""):
    body = json.dumps(payload, indent=3).encode()
    headers = SIGNERS[source["signature"]](source["secret"], body, datetime.now(UTC) - timedelta(seconds=age))
    response = office.http.post(source["url"], data=body + added, headers=headers | {"Host": "hr.example"})
    assert response.status_code == expect, response.text
    return response.json


@pytest.mark.parametrize("preset", PAYLOADS)
def test_a_genuine_call_is_stored_once_and_acted_on_later(office, preset):
    office.start()
    source, (payload, expected) = add_source(office, preset=preset, employees={"7": "a"}), PAYLOADS[preset]
    for _ in range(2):
        assert [event["state"] for event in call_in(office, source, payload)["events"]] == ["pending"]
    assert rota(office.settle()) == expected
    assert len(office.get("/events")["items"]) == 1


@pytest.mark.parametrize("preset", PAYLOADS)
def test_a_doubtful_call_stores_nothing(office, preset):
    office.put(team())
    source, (payload, _) = add_source(office, preset=preset), PAYLOADS[preset]
    call_in(office, source, payload, added=b" ", expect=401)
    call_in(office, source | {"secret": "whsec_c29tZXRoaW5nIGVsc2U="}, payload, expect=401)
    garbled = dict.fromkeys(SIGNERS[preset](source["secret"], b"", datetime.now(UTC)), "\xe9" * 9)
    for headers in ({}, garbled):
        office.call("POST", source["url"], payload, headers=headers, expect=401)
    for age in (400, -400) if preset != "frappe" else ():
        call_in(office, source, payload, age=age, expect=401)
    assert office.get("/events")["items"] == []


def test_frappe_leave_counts_only_between_submission_and_cancellation(office):
    office.start(change_cost=0)
    source = add_source(office, preset="frappe")
    for status, docstatus, expected in [
        ("Open", 0, "a a a a a a a"),
        ("Approved", 0, "a a a a a a a"),
        ("Rejected", 1, "a a a a a a a"),
        ("Approved", "1", "a b b a a a a"),
        ("Cancelled", 2, "a a a a a a a"),
    ]:
        call_in(office, source, APPLICATION | {"status": status, "docstatus": docstatus})
        assert rota(office.settle()) == expected, status
    assert len(office.get("/events?state=ignored")["items"]) == 3


def test_the_standard_preset_takes_our_bare_events_too(office):
    office.start()
    call_in(office, add_source(office, preset="standard"), leave("a", FRI, id="1"))
    assert rota(office.settle()) == "a a a a b a a"


def test_a_mapping_of_ones_own_with_a_secret_in_the_url(office):
    office.start()
    event = {"id": "{/id}", "type": "leave.approved", "employee": "{/who/0}", "days": ["{/first}..{/last}"]}
    rule = {"each": "/rows", "when": {"/state": ["validate", "done"]}, "event": event}
    source = add_source(office, signature="token", mapping=[rule], employees={"7": "a"})
    rows = [
        {"id": 1, "state": "validate", "who": [7, "A"], "first": THU, "last": FRI},
        {"id": 2, "state": "draft", "who": [7, "A"], "first": TUE, "last": TUE},
        {"id": 3, "state": "done", "who": [7, "A"], "first": TUE},
        {"id": 4, "state": "done", "who": [8, "B"], "first": TUE, "last": TUE},
    ]
    office.call("POST", source["url"] + "?token=guess", {"rows": rows}, expect=401)
    office.call("POST", f"{source['url']}?token={source['secret']}", {"rows": rows}, expect=202)
    assert rota(office.settle()) == "a a a b b a a"
    assert [one["state"] for one in office.get("/events")["items"]] == ["unmatched", "rejected", "applied"]


def test_a_vendors_secret_can_be_set_later_and_is_never_shown(office):
    office.put(team())
    source, secret = add_source(office, preset="bamboohr"), "the vendor made this"
    answers = [
        office.call("PATCH", f"/v1/plans/ward/sources/{source['id']}", {"secret": secret}, expect=200),
        add_source(office, preset="frappe", secret=secret),
        office.post("/sources", {"preset": "standard", "secret": [secret]}, expect=422),
        office.get("/sources"),
    ]
    assert secret not in json.dumps(answers)
    call_in(office, source, {}, expect=401)
    call_in(office, source | {"secret": secret}, {})
    office.call("DELETE", f"/v1/plans/ward/sources/{source['id']}", expect=204)
    call_in(office, source | {"secret": secret}, {}, expect=404)
