"""Schemathesis on every route of /openapi.json: no 500, and no answer outside the document.

The app runs in this process with no courier and a stubbed resolver, so no generated address is looked up or
called. For a longer run: FUZZ_EXAMPLES=200 FUZZ_SEED=2 pytest tests/hr/test_openapi.py
"""

import os
from itertools import product

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks

from shiftwright import examples
from shiftwright.api import waiting
from tests.hr.team import MON, WED, leave, team

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "5"))
SEED = int(os.environ.get("FUZZ_SEED", "1"))
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
STAFFING = examples.read("textbook-post-office")
BATCH = {"problem": STAFFING, "sweep": {"demand_scale": [1]}}

# A request that works, for each route that needs a body or a query: chance alone would rarely find one.
GOOD_BODIES = {
    "POST /v1/jobs": STAFFING,
    "POST /v1/batches": BATCH,
    "POST /v1/checks": {"problem": team(), "assignments": []},
    "PUT /v1/plans/{name}": {"problem": team()},
    "POST /v1/plans/{name}/events": leave("a", WED, id="good"),
    "POST /v1/plans/{name}/changes": {"changes": [{"employee": "c", "date": MON, "after": [{"shift": "D"}]}]},
    "POST /v1/plans/{name}/swaps": {"employees": ["a", "b"], "days": [WED]},
    "POST /v1/plans/{name}/feeds": {"employee": "b"},
    "POST /v1/plans/{name}/sources": {"preset": "standard"},
    "PATCH /v1/plans/{name}/sources/{source_id}": {"name": "hr"},
    "POST /v1/inbound/{source_id}": leave("a", MON),
    "POST /v1/webhooks": {"url": "https://hr.invalid/"},
    "PATCH /v1/webhooks/{webhook_id}": {"enabled": True},
}
GOOD_QUERIES = {
    "GET /v1/jobs/{job_id}/cover": {"date": MON, "shift": "D"},
    "GET /v1/jobs/{job_id}/roster": {"start": MON},
    "POST /v1/inbound/{source_id}": {"token": "a secret in the URL"},
}


@pytest.fixture
def real_ids(office):
    """Finished things of every kind, so that requests get further than 404."""

    def create(path, body, expect):
        return office.call("POST", path, body, expect=expect)["id"]

    hook = create("/v1/webhooks", {"url": "https://hr.invalid/"}, 201)
    staffing_job, batch = create("/v1/jobs", STAFFING, 202), create("/v1/batches", BATCH, 202)
    roster_job = office.start()["job_id"]
    for name, publish in [("to approve", "review"), ("to reject", "review"), ("to roll", "auto")]:
        office.call("PUT", f"/v1/plans/{name}", {"problem": team(), "publish": publish}, expect=201)
        office.finish(office.claim())
    office.advance()
    source = {"preset": "standard", "signature": "token", "secret": "a secret in the URL"}
    feed = office.post("/feeds", {"employee": "a"}, expect=201)["url"]
    cancelled_job = create("/v1/jobs", STAFFING, 202)
    create(f"/v1/jobs/{cancelled_job}/cancel", None, 200)
    return {
        "job_id": [roster_job, staffing_job, f"{batch}-0", cancelled_job],
        "batch_id": [batch],
        "name": ["ward", "to approve", "to reject", "to roll"],
        "number": [1],
        "employee": ["a"],
        "token": [feed.rpartition("/")[2].removesuffix(".ics")],
        "source_id": [create("/v1/plans/ward/sources", source, 201)],
        "webhook_id": [hook],
        "delivery_id": [create(f"/v1/webhooks/{hook}/ping", None, 202)],
    }


def place_in_run(operation):
    """What changes or erases the finished things comes after what reads them."""
    unsettling = operation.path.endswith(("/events", "/replan", "/retry"))
    return ["get", "post", "patch", "put", "delete"].index(operation.method), unsettling, -len(operation.path)


def works(operation, real_ids):
    """Whether a well-made request succeeds on any of the real things."""
    names = [parameter.name for parameter in operation.path_parameters]
    given_parts = {"query": GOOD_QUERIES.get(operation.label)}
    if operation.label in GOOD_BODIES:
        given_parts |= {"body": GOOD_BODIES[operation.label], "media_type": "application/json"}
    cases = (
        operation.Case(path_parameters=dict(zip(names, ids, strict=True)), **given_parts)
        for ids in product(*(real_ids[name] for name in names))
    )
    return any(case.call_and_validate(checks=CHECKS).status_code < 300 for case in cases)


def try_generated_requests(operation, real_ids):
    @seed(SEED)
    @settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(st.one_of([operation.as_strategy(generation_mode=mode) for mode in GenerationMode]), st.data())
    def run(case, data):
        for name in case.path_parameters or ():
            if name in real_ids and data.draw(st.integers(0, 3)) < 3:
                case.path_parameters[name] = data.draw(st.sampled_from(real_ids[name]))
        case.call_and_validate(checks=CHECKS)

    run()


def test_no_route_fails_or_strays_from_the_document(office, real_ids, monkeypatch):
    monkeypatch.setattr(waiting, "MAX_WAIT_SECONDS", 0)
    schema = schemathesis.openapi.from_wsgi("/openapi.json", office.app)
    operations = sorted((found.ok() for found in schema.get_all_operations()), key=place_in_run)
    erasing = [operation for operation in operations if operation.method == "delete"]
    never_worked = []
    for group in (operations[: -len(erasing)], erasing):
        never_worked += [operation.label for operation in group if not works(operation, real_ids)]
        for operation in group:
            try_generated_requests(operation, real_ids)
    assert never_worked == []
