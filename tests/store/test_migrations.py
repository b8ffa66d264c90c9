"""Every schema version has a dump in dumps/, which all later versions must open and work on.

After adding a migration: python -m tests.store.test_migrations
"""

import sqlite3
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy import text

from shiftwright.settings import CannotStart
from shiftwright.store.database import Database
from shiftwright.store.migrate import migrate, schema_version
from shiftwright.store.reads import get_batch_status, get_result, list_batches, list_jobs
from shiftwright.store.tables import schema
from tests.store.desk import Desk, answer

DUMPS = Path(__file__).with_name("dumps")


def test_the_migrations_build_the_tables_that_the_code_uses(database):
    with database.read() as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema) == []


def test_processes_that_start_together_migrate_once(database_url):
    with ProcessPoolExecutor(4) as pool:
        versions = list(pool.map(_migrate, [database_url] * 4))
    assert versions == [max(dump.stem for dump in DUMPS.iterdir())] * 4, "each version needs its dump"


def test_a_database_from_a_later_version_is_refused(database):
    with database.write() as tx:
        tx.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(CannotStart, match="newer Shiftwright"):
        migrate(database)


@pytest.mark.parametrize("dump", sorted(DUMPS.glob("*.sql")), ids=lambda dump: dump.stem)
def test_an_earlier_database_keeps_its_results_and_finishes_its_work(dump, tmp_path):
    with closing(sqlite3.connect(tmp_path / "old.db")) as old:
        old.executescript(dump.read_text())
    desk = Desk(Database(f"sqlite:///{tmp_path / 'old.db'}"))
    migrate(desk.database)

    [done] = desk.do(list_jobs, state="done")
    assert desk.do(get_result, done.id) == answer(7)
    assert len(desk.drain()) == 3
    [batch] = desk.do(list_batches)
    assert desk.do(get_batch_status, batch.id).counts["done"] == 3


def _migrate(url):
    database = Database(url)
    migrate(database)
    return schema_version(database)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        version = _migrate(f"sqlite:///{folder}/new.db")
        desk = Desk(Database(f"sqlite:///{folder}/new.db"))
        desk.job(name="done")
        desk.batch(3)
        desk.finish(desk.claim())
        desk.finish(desk.claim())
        desk.job(name="queued")
        (DUMPS / f"{version}.sql").write_text(
            "\n".join(sqlite3.connect(f"{folder}/new.db").iterdump()) + "\n"
        )
