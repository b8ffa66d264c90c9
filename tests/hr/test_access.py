import re
import socket
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from sqlalchemy import select

from shiftwright.api import access
from shiftwright.cli.main import main
from shiftwright.cli.serving.exposure import require_key_beyond_loopback
from shiftwright.settings import CannotStart
from shiftwright.store.database import Database
from shiftwright.store.keys import SESSION_SECONDS
from shiftwright.store.tables import access_keys
from tests.hr.team import team

HOOK = {"url": "https://hr.invalid/"}


@pytest.fixture
def keys(office):
    def run(*arguments, code=0):
        variables = {"SHIFTWRIGHT_DATABASE_URL": office.settings.database_url}
        done = CliRunner().invoke(
            main, ["keys", *arguments, "--data-dir", office.settings.data_dir], env=variables
        )
        assert done.exit_code == code, done.output
        return done.output.strip()

    return run


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 201),
        ({"Host": "127.0.0.1:8000"}, 201),
        ({"Host": "[::1]:8000"}, 201),
        ({"Host": "localhost:8000", "Origin": "http://localhost:8000"}, 201),
        ({"Sec-Fetch-Site": "same-origin"}, 201),
        ({"Host": "evil.example"}, 403),
        ({"Host": "127.0.0.1.evil.example"}, 403),
        ({"Host": "localhost:8000", "Origin": "http://localhost:9000"}, 403),
        ({"Origin": "https://evil.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Authorization": "Bearer x"}, 403),
    ],
)
def test_without_keys_only_this_machine_and_our_own_pages_may_post(office, headers, status):
    office.call("POST", "/v1/webhooks", HOOK, headers=headers, expect=status)


def test_without_keys_nothing_is_read_under_a_foreign_name_or_from_afar(office):
    office.call("GET", "/v1/jobs", headers={"Host": "evil.example"}, expect=403)
    office.call("GET", "/v1/jobs", environ_overrides={"REMOTE_ADDR": "192.0.2.1"}, expect=403)
    office.call("GET", "/v1/jobs", headers={"Sec-Fetch-Site": "cross-site"}, expect=200)


def test_once_a_key_exists_every_other_route_needs_one(office, keys):
    keys("create", "ops")
    open_routes = set()
    for rule in office.app.url_map.iter_rules():
        path = re.sub("<any\\((\\w+)[^>]*>", r"\1", rule.rule)
        path = re.sub("<[^>]*>", "1", path)
        for method in rule.methods - {"HEAD", "OPTIONS"}:
            response = office.http.open(path, method=method)
            if response.status_code != 401 and not (response.location or "").startswith("/sign-in"):
                open_routes.add(path)
    guarded_otherwise = {"/healthz", "/readyz", "/feeds/1.ics", "/v1/inbound/1"}
    assert {path for path in open_routes if not path.startswith(("/static/", "/sign-"))} == guarded_otherwise


def test_keys_are_hashed_listed_limited_and_revoked(office, keys):
    full, viewer = keys("create", "ops"), keys("create", "viewer", "--read-only")
    assert "already a key named ops" in keys("create", "ops", code=1)
    with office.database.read() as connection:
        stored = str(connection.execute(select(access_keys)).all())
    assert full not in stored + keys("list")
    assert re.search("viewer +read-only", keys("list"))

    office.call("POST", "/v1/webhooks", HOOK, headers=bearer(full) | {"Host": "rota.example"}, expect=201)
    office.call("GET", "/v1/webhooks", headers=bearer(viewer), expect=200)
    office.call("POST", "/v1/webhooks", HOOK, headers=bearer(viewer), expect=403)
    office.call("GET", "/v1/webhooks", headers=bearer(full + "x"), expect=401)

    keys("revoke", "viewer")
    assert "stays locked" in keys("revoke", "ops")
    for headers in (bearer(full), {}):
        office.call("GET", "/v1/webhooks", headers=headers, expect=401)
    office.call("GET", "/v1/webhooks", headers=bearer(keys("create", "ops")), expect=200)
    assert "did you mean ops" in keys("revoke", "opps", code=1)


def sign_in(office, key):
    with office.app.test_request_context():
        if not access.sign_in(key):
            return None
        cookie = office.app.process_response(office.app.make_response("")).headers["Set-Cookie"]
    office.http.set_cookie(access.COOKIE, re.search("=([^;]*)", cookie)[1])
    return cookie


def test_a_session_stands_for_its_key_until_that_is_revoked(office, keys):
    key = keys("create", "ops")
    assert sign_in(office, "guess") is None
    cookie = sign_in(office, key)
    assert ("HttpOnly" in cookie, "SameSite=Lax" in cookie, key in cookie) == (True, True, False)
    office.put(team())
    office.call("DELETE", "/v1/plans/ward", headers={"Origin": "https://evil.example"}, expect=403)
    keys("revoke", "ops")
    office.get(expect=401)


def test_a_session_runs_out(office, keys, clock):
    sign_in(office, keys("create", "ops"))
    office.put(team())
    clock.ahead = SESSION_SECONDS + 1
    office.get(expect=401)


@pytest.mark.parametrize(
    "wanted", ["//evil.example", "/\\evil.example", "/\t/evil.example", "https://x", None]
)
def test_signing_in_leads_nowhere_else(wanted):
    assert (access.safe_next(wanted), access.safe_next("/plans?x=1")) == ("/", "/plans?x=1")


def test_listening_beyond_loopback_takes_a_key(office, keys):
    everywhere = SimpleNamespace(getsockname=lambda: ("0.0.0.0", 8000))
    with socket.create_server(("127.0.0.1", 0)) as local:
        require_key_beyond_loopback(local, office.database, office.settings)
    with pytest.raises(CannotStart, match="shiftwright keys create"):
        require_key_beyond_loopback(everywhere, office.database, office.settings)
    keys("create", "ops")
    require_key_beyond_loopback(everywhere, office.database, office.settings)


def test_a_failing_feed_does_not_log_its_address(office, caplog, monkeypatch):
    monkeypatch.setattr("shiftwright.api.routes.feeds.calendar_at", lambda *_: 1 / 0)
    assert office.http.get("/feeds/opensesame.ics").status_code == 500
    assert ("ZeroDivisionError" in caplog.text, "opensesame" in caplog.text) == (True, False)


def test_a_key_in_a_new_data_folder_comes_with_a_warning(tmp_path):
    def create(name):
        return CliRunner().invoke(main, ["keys", "create", name, "--data-dir", str(tmp_path / "new")])

    first, second = create("first"), create("second")
    assert "so one is made" in first.stderr
    assert (first.stdout[:4], second.stderr) == ("swk_", "")


def test_a_front_that_started_with_a_key_is_alive_without_its_database(office, keys, monkeypatch):
    keys("create", "ops")
    access.learn_of_keys(office.app)
    monkeypatch.setattr(Database, "read", lambda _: pytest.fail("the probe asked the database"))
    office.call("GET", "/healthz", headers={"Host": "pod.example"}, expect=200)
