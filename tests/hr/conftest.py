import socket
import time

import pytest

from shiftwright.store import database as store_database
from shiftwright.webhooks import addresses
from tests.hr.team import Office


@pytest.fixture(autouse=True)
def names(monkeypatch):
    """The only host names that resolve in this process."""
    known = {}

    def resolve(host):
        if host not in known:
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return known[host]

    monkeypatch.setattr(addresses, "resolve", resolve)
    return known


@pytest.fixture
def office(database, database_url, tmp_path):
    opened = Office(database_url, tmp_path)
    yield opened
    opened.database.close()


class Clock:
    monotonic, sleep = time.monotonic, time.sleep
    time_ns = time.time_ns
    ahead = 0

    def time(self):
        return time.time() + self.ahead

    def go_to(self, moment):
        self.ahead = moment - time.time()


@pytest.fixture
def clock(monkeypatch, database):
    if database.engine.dialect.name != "sqlite":
        pytest.skip("PostgreSQL keeps its own time")
    monkeypatch.setattr(store_database, "time", moved := Clock())
    return moved
