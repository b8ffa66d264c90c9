"""Submit, wait and read results. Every call is safe to repeat, and is repeated while the service is away."""

import os
import random
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Self
from urllib.parse import quote

import httpx
from standardwebhooks import Webhook, WebhookVerificationError

from shiftwright.client.errors import ApiError, BadSignature, Unreachable
from shiftwright.problem.result import Json

DEFAULT_URL = "http://127.0.0.1:8000"

_WORTH_RETRYING = (429, 502, 503, 504)
_LONGEST_POLL = 20


class Client:
    """`url` and `key` default to SHIFTWRIGHT_URL and SHIFTWRIGHT_KEY. A call is retried for `patience` s."""

    def __init__(self, url: str | None = None, key: str | None = None, *, patience: float = 60) -> None:
        url = url or os.environ.get("SHIFTWRIGHT_URL") or DEFAULT_URL
        key = key or os.environ.get("SHIFTWRIGHT_KEY")
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        self.patience = patience
        self._http = httpx.Client(
            base_url=self.url,
            headers={"Authorization": f"Bearer {key}"} if key else {},
            timeout=httpx.Timeout(120, connect=5),
            trust_env=httpx.URL(self.url).host not in ("127.0.0.1", "localhost", "::1"),  # no proxy for these
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def solve(self, problem: Json, *, timeout: float | None = None) -> Json:
        """Submit a problem, wait for it, and return its result."""
        job_id = self.submit(problem)
        self.wait(job_id, timeout=timeout)
        return self.result(job_id)

    def submit(self, problem: Json, *, idempotency_key: str | None = None) -> str:
        """Queue a problem, and return the job's id."""
        return str(self.call("POST", "/v1/jobs", problem, idempotency_key=idempotency_key).json()["id"])

    def wait(
        self, job_id: str, *, timeout: float | None = None, on_progress: Callable[[Json], None] | None = None
    ) -> Json:
        """Return the job once it has ended, or raise TimeoutError."""
        return self._wait(_path("jobs", job_id), timeout, on_progress)

    def result(self, job_id: str) -> Json:
        """The job's result, or its best so far."""
        return dict(self.call("GET", _path("jobs", job_id, "result")).json())

    def cancel(self, job_id: str) -> None:
        self.call("POST", _path("jobs", job_id, "cancel"))

    def sweep(
        self,
        problem: Json,
        sweep: Json | None = None,
        scenarios: list[Json] | None = None,
        *,
        name: str | None = None,
        metadata: Json | None = None,
        idempotency_key: str | None = None,
    ) -> str:
        """Queue every scenario times every point of the sweep, and return the batch's id."""
        parts = {
            "problem": problem,
            "sweep": sweep,
            "scenarios": scenarios,
            "name": name,
            "metadata": metadata,
        }
        batch = {field: value for field, value in parts.items() if value is not None}
        return str(self.call("POST", "/v1/batches", batch, idempotency_key=idempotency_key).json()["id"])

    def wait_for_batch(
        self,
        batch_id: str,
        *,
        timeout: float | None = None,
        on_progress: Callable[[Json], None] | None = None,
    ) -> Json:
        """Return the batch once all its jobs have ended, or raise TimeoutError."""
        return self._wait(_path("batches", batch_id), timeout, on_progress)

    def results(self, batch_id: str, **filters: str) -> Iterator[Json]:
        """Each row of the batch's table, a page at a time. Filters are `state`, `status` and `sort`."""
        query: Json = {"limit": 1000, **filters}
        while True:
            page = self.call("GET", _path("batches", batch_id, "results"), params=query).json()
            yield from page["items"]
            if not page["next"]:
                return
            query = dict(httpx.URL(page["next"]).params)  # a proxy may have changed the rest of the URL

    def cancel_batch(self, batch_id: str) -> None:
        self.call("POST", _path("batches", batch_id, "cancel"))

    def put_plan(self, name: str, problem: Json, **settings: Any) -> Json:
        """Create a plan or give it a new problem. Settings are `change_cost`, `publish` and `freeze_past`."""
        return dict(self.call("PUT", _path("plans", name), {"problem": problem, **settings}).json())

    def plan(self, name: str) -> Json:
        """The roster in force, and how the latest re-plan stands."""
        return dict(self.call("GET", _path("plans", name)).json())

    def wait_for_plan(self, name: str, *, timeout: float | None = None) -> Json:
        """Return the plan once every event so far has been planned for, or raise TimeoutError."""
        return self._wait(_path("plans", name), timeout, None)

    def send_event(self, plan: str, event: Json) -> Json:
        """Tell a plan of leave, a joiner, a leaver or new demand. An id is applied once."""
        return dict(self.call("POST", _path("plans", plan, "events"), event).json())

    def approve(self, plan: str, proposal: str) -> Json:
        """Publish the proposal with this id, unless it has been replaced."""
        return dict(self.call("POST", _path("plans", plan, "approve"), {"proposal": proposal}).json())

    def subscribe(self, url: str, events: list[str], *, plan: str | None = None) -> Json:
        """Have events posted to a URL. Keep the answer's `secret`, for `verify_webhook`."""
        return dict(self.call("POST", "/v1/webhooks", {"url": url, "events": events, "plan": plan}).json())

    @staticmethod
    def verify_webhook(body: bytes, headers: Mapping[str, str], secret: str) -> Json:
        """The `{type, timestamp, data}` in a delivery's raw body, or BadSignature if forged or stale."""
        try:
            return dict(Webhook(secret).verify(body, dict(headers.items())))
        except (WebhookVerificationError, ValueError) as error:
            raise BadSignature(str(error)) from None

    def call(
        self,
        method: str,
        path: str,
        body: Any = None,
        *,
        params: Json | None = None,
        idempotency_key: str | None = None,
    ) -> httpx.Response:
        """Any route. A POST carries one Idempotency-Key through all its tries, so it acts once."""
        headers = {"Idempotency-Key": idempotency_key or str(uuid.uuid4())} if method == "POST" else {}
        deadline = time.monotonic() + self.patience
        pause = 0.1
        while True:
            failure: Exception
            try:
                response = self._http.request(method, path, json=body, params=params, headers=headers)
            except httpx.TransportError as error:
                failure = Unreachable(f"no answer from {self.url} ({error})")
            else:
                if response.is_success:
                    return response
                failure = ApiError(response)
                if response.status_code not in _WORTH_RETRYING:
                    raise failure
                if (asked := response.headers.get("Retry-After", "")).isdecimal():
                    pause = int(asked)
            if time.monotonic() + pause > deadline:
                raise failure
            time.sleep(pause * random.uniform(1, 1.25))
            pause = min(2 * pause + 0.1, 5)

    def _wait(self, path: str, timeout: float | None, on_progress: Callable[[Json], None] | None) -> Json:
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while True:
            seconds = max(0, min(0.5 if on_progress else _LONGEST_POLL, deadline - time.monotonic()))
            work: Json = self.call("GET", path, params={"wait": round(seconds, 3)}).json()
            if on_progress:
                on_progress(work)
            if work["state"] not in ("queued", "running", "planning"):
                return work
            if time.monotonic() >= deadline:
                raise TimeoutError(
                    f"{work.get('id') or work['name']} is still {work['state']} after {timeout} s"
                )
            time.sleep(0.05)  # a busy server answers without waiting


def _path(*parts: str) -> str:
    return "/v1/" + "/".join(quote(part, safe="") for part in parts)
