"""The client against a server that is having a bad day."""

import json
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest

from shiftwright.client import Client, Unreachable
from tests.service.problems import DESK
from tests.stack import free_port


def test_a_post_is_retried_under_one_idempotency_key():
    keys = []

    class Flaky(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            keys.append(self.headers["Idempotency-Key"])
            if len(keys) > 1:  # the first gets no answer at all
                self.send_response(503 if len(keys) == 2 else 202)
                self.end_headers()
                self.wfile.write(json.dumps({"id": "the-job"}).encode())

    with HTTPServer(("127.0.0.1", 0), Flaky) as server, Client(f"127.0.0.1:{server.server_port}") as client:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        assert client.submit(DESK) == client.submit(DESK) == "the-job"
        server.shutdown()
    assert keys[0] == keys[1] == keys[2] != keys[3]


def test_a_server_that_stays_away_is_named():
    url = f"http://127.0.0.1:{free_port()}"
    with Client(url, patience=0) as client, pytest.raises(Unreachable, match=url):
        client.submit(DESK)
