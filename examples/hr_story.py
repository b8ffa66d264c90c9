"""Leave comes in, the repaired roster goes out: `python examples/hr_story.py`.

It starts a Shiftwright of its own in a temporary folder, and plays the HR system against it.
"""

import base64
import hmac
import json
import os
import secrets
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

import httpx

from shiftwright.client import Client

Json = dict[str, Any]

MONDAY = date.today() + timedelta(days=14 - date.today().weekday())
WARD = {
    "kind": "roster",
    "horizon": {"start": str(MONDAY), "days": 7},
    "employees": [{"id": "nurse", "count": 5}],
    "shifts": [
        {"id": "early", "start": "06:00", "end": "14:00"},
        {"id": "late", "start": "14:00", "end": "22:00"},
    ],
    "demand": [{"shift": "early", "need": 1, "exact": True}, {"shift": "late", "need": 1, "exact": True}],
    "rules": [{"rule": "total", "of": "shifts", "min": 2, "max": 4}, {"rule": "rest", "hours": 11}],
}


class HrSystem(HTTPServer):
    """Receives our webhooks. It is down for the first call, as real ones sometimes are."""

    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), HrHandler)
        self.url = f"http://127.0.0.1:{self.server_port}/shiftwright"
        self.secret, self.is_down = "", True
        self.events: list[Json] = []

    def next_event(self) -> Json:
        while not self.events:
            self.handle_request()
        return self.events.pop()


class HrHandler(BaseHTTPRequestHandler):
    server: HrSystem

    def do_POST(self) -> None:
        body = self.rfile.read(int(self.headers["Content-Length"]))
        if self.server.is_down:
            print("   The HR system answers 503. Shiftwright will try again.")
            self.server.is_down = False
            self.send_response(503)
        else:
            self.server.events.append(Client.verify_webhook(body, dict(self.headers), self.server.secret))
            self.send_response(204)
        self.end_headers()

    def log_message(self, *_: Any) -> None:
        pass


def tell_the_story(shiftwright: Client, hr: HrSystem) -> None:
    print("1. The HR system subscribes to published rosters, and the ward gets a plan.")
    hr.secret = shiftwright.subscribe(hr.url, ["plan.published"], plan="ward")["secret"]
    shiftwright.put_plan("ward", WARD, change_cost=10)
    roster = hr.next_event()["data"]
    print(f"   It receives version {roster['version']}, with {len(roster['added'])} shifts.")

    shift = roster["added"][0]
    print(f"2. A manager approves leave for {shift['employee']} on {shift['date']}. The HR system calls in.")
    settings = {
        "preset": "frappe",
        "secret": secrets.token_hex(),
        "employees": {"HR-EMP-00007": shift["employee"]},
    }
    source = shiftwright.call("POST", "/v1/plans/ward/sources", settings).json()
    application = {"name": "HR-LAP-00001", "employee": "HR-EMP-00007", "status": "Approved", "docstatus": 1}
    body = json.dumps(application | {"from_date": shift["date"], "to_date": shift["date"]}).encode()
    signature = base64.b64encode(hmac.digest(settings["secret"].encode(), body, "sha256")).decode()
    headers = {"X-Frappe-Webhook-Signature": signature}
    httpx.post(source["url"], content=body, headers=headers, trust_env=False).raise_for_status()

    repaired = hr.next_event()["data"]
    print(f"3. It receives version {repaired['version']}, with these changes:")
    for change in repaired["changes"]:
        before, after = (change[side][0]["shift"] if change[side] else "off" for side in ("before", "after"))
        print(f"   {change['date']}  {change['employee']}  {before} -> {after}")


@contextmanager
def own_service() -> Iterator[Client]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    variables = {name: value for name, value in os.environ.items() if not name.startswith("SHIFTWRIGHT_")}
    variables |= {"SHIFTWRIGHT_WEBHOOK_ALLOW": "127.0.0.1", "SHIFTWRIGHT_LOG_LEVEL": "error"}
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "shiftwright.cli"]
        key = subprocess.check_output([*command, "keys", "create", "hr", "--data-dir", folder], env=variables)
        options = ["--port", str(port), "--workers", "1", "--data-dir", folder]
        service = subprocess.Popen([*command, "up", *options], env=variables, stdout=subprocess.DEVNULL)
        try:
            with Client(f"http://127.0.0.1:{port}", key.decode().strip()) as client:
                yield client
        finally:
            service.terminate()
            service.wait()


if __name__ == "__main__":
    with own_service() as client, HrSystem() as hr_system:
        tell_the_story(client, hr_system)
