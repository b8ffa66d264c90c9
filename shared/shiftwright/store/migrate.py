"""Bring a database up to date. Any number of processes may try at once."""

from pathlib import Path

from alembic import command, config, util
from alembic.runtime import migration
from sqlalchemy import func, select
from sqlalchemy.exc import DBAPIError

from shiftwright.settings import CannotStart, Settings
from shiftwright.store.database import Database, cause_of

_LOCK = 0x5368_6966  # any number, so long as every process uses the same


def migrate(database: Database) -> None:
    setup = config.Config()
    setup.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    with database.write() as tx:
        if tx.dialect.name == "postgresql":
            tx.execute(select(func.pg_advisory_xact_lock(_LOCK)))
        setup.attributes["connection"] = tx
        try:
            command.upgrade(setup, "head")
        except util.CommandError as error:
            raise CannotStart(f"the database was written by a newer Shiftwright ({error})") from error


def schema_version(database: Database) -> str | None:
    with database.read() as connection:
        return migration.MigrationContext.configure(connection).get_current_revision()


def open_database(settings: Settings) -> Database:
    """The database that a command works on, created or upgraded if need be."""
    settings.make_folders()
    database = Database(settings.database_url)
    try:
        migrate(database)
    except DBAPIError as error:
        raise CannotStart(f"cannot use the database {database.engine.url}: {cause_of(error)}") from error
    return database
