import pytest

from tests.store.desk import Desk


@pytest.fixture
def desk(database):
    return Desk(database)
