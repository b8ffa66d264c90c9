"""A small team, and a service in this process whose worker moves only when a test says so."""

import json
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from shiftwright.api import access
from shiftwright.api.app import create_app
from shiftwright.api.context import Service
from shiftwright.messaging.broker import Broker
from shiftwright.schemas import load_problem
from shiftwright.settings import Settings
from shiftwright.solver import solve
from shiftwright.store.claims import claim_work
from shiftwright.store.database import Database
from shiftwright.store.deliveries import fan_out, subscriptions_with_work
from shiftwright.store.leases import finish_jobs, hand_back
from shiftwright.store.outbox import take_events
from shiftwright.store.reads import get_problem
from shiftwright.store.records import Outcome, PackedResult
from shiftwright.store.workers import heartbeat
from shiftwright.worker.courier import deliver_due
from shiftwright.worker.sweeper import advance_plans

MON, TUE, WED, THU, FRI, SAT, SUN = WEEK = [f"2127-01-{day:02}" for day in range(6, 13)]


def team(**changes):
    """One shift a day for a week far ahead. The lower rates make a, b, c the order of choice."""
    return {
        "kind": "roster",
        "horizon": {"start": MON, "days": 7},
        "employees": [{"id": one, "hourly_rate": rate} for one, rate in zip("abc", (1, 2, 3), strict=True)],
        "shifts": [{"id": "D", "start": "09:00", "end": "17:00"}],
        "demand": [{"shift": "D", "need": 1}],
        **changes,
    }


def leave(employee, *days, **more):
    return {"type": "leave.approved", "employee": employee, "days": list(days), **more}


def rota(plan):
    """Who works each day, as in "a a b ab - a a"."""
    days = range(plan["horizon"]["days"])
    on = [sorted(one["employee"] for one in plan["assignments"] if one["day"] == day) for day in days]
    return " ".join("".join(people) or "-" for people in on)


def noon(day):
    return datetime.fromisoformat(f"{day}T12:00").replace(tzinfo=UTC).timestamp()


@cache
def _one_app():
    """Building the app takes longer than most tests, so each points this one at a database of its own."""
    return create_app(Settings(Path(), "sqlite:///unused.db", "redis+socket://unused.sock"))


class Office:
    def __init__(self, url, folder: Path, allow=("127.0.0.1",)):
        self.settings = Settings(folder, url, f"redis+socket://{folder}/none.sock", webhook_allow=allow)
        self.database = Database(url)
        self.service = Service(self.settings, self.database, Broker(self.settings.broker_url))
        self.app = _one_app()
        self.app.extensions["shiftwright"] = self.service
        self.app.extensions.pop(access.LOCKED, None)
        self.http = self.app.test_client()
        self.events_sent = 0

    def call(self, method, path, body=None, *, expect, **options):
        data = None if body is None else json.dumps(body)
        response = self.http.open(path, method=method, data=data, **options)
        assert response.status_code == expect, response.text
        return response.json if response.data else None

    def get(self, path="", expect=200):
        return self.call("GET", f"/v1/plans/ward{path}", expect=expect)

    def post(self, path, body=None, expect=200):
        return self.call("POST", f"/v1/plans/ward{path}", body, expect=expect)

    def put(self, problem, expect=201, **settings):
        body = {"problem": problem, "change_cost": 100, **settings}
        return self.call("PUT", "/v1/plans/ward", body, expect=expect)

    def start(self, problem=None, **settings):
        self.put(problem or team(), **settings)
        return self.settle()

    def send(self, event):
        self.events_sent += 1
        return self.post("/events", {"id": f"e{self.events_sent}", **event}, expect=202)

    def tell(self, *events):
        for event in events:
            self.send(event)
        return self.settle()

    def last_event(self):
        return self.get("/events")["items"][0]

    def settle(self):
        for _ in range(20):
            self.advance()
            if (plan := self.get())["state"] != "planning":
                return plan
            while claim := self.claim():
                self.finish(claim)
        raise AssertionError("the plan does not settle")

    def advance(self):
        advance_plans(self.database, self.service.broker, self.settings)

    def claim(self):
        with self.database.write() as tx:
            heartbeat(tx, "test", 8)
            return claim_work(tx, "test", 1)

    def finish(self, claim, *, result=None, error=None):
        [job_id] = claim.job_ids
        with self.database.read() as connection:
            problem = load_problem(get_problem(connection, job_id))
        packed = None if error else PackedResult.of(result or solve(problem).stored())
        with self.database.write() as tx:
            finish_jobs(tx, claim.lease, [Outcome(job_id, 0.1, packed, error)])
            hand_back(tx, claim.lease)

    def news(self):
        """The plan's events since the last look."""
        with self.database.write() as tx:
            return [event for event in take_events(tx) if event.type.startswith("plan.")]

    def deliver(self):
        with self.database.write() as tx:
            fan_out(tx)
            due = subscriptions_with_work(tx)
        for subscription_id in due:
            deliver_due(self.database, self.settings, subscription_id)
