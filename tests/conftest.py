import os
import uuid

import pytest

from shiftwright.store.database import Database
from shiftwright.store.migrate import migrate
from tests.servers import Postgres
from tests.stack import Stack

# The tests start many processes, and each would spend half its start on compiling the sources again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(scope="session")
def stack(tmp_path_factory):
    """One `shiftwright up` for all tests. Leave it working, and do not expect it to be empty."""
    with Stack(tmp_path_factory.mktemp("stack"), SHIFTWRIGHT_WEBHOOK_ALLOW="127.0.0.1") as running:
        running.start("up")
        yield running


@pytest.fixture(scope="session")
def postgres():
    """For tests marked `servers`."""
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=pytest.mark.servers)])
def database_url(request, tmp_path):
    """The address of an empty database, of each kind in turn."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'test.db'}"
    return request.getfixturevalue("postgres").create_database(f"test_{uuid.uuid4().hex}")


@pytest.fixture
def database(database_url):
    opened = Database(database_url)
    migrate(opened)
    yield opened
    opened.close()
