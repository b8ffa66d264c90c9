"""Connections and transactions, and the few places where SQLite and PostgreSQL differ."""

import json
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any

from sqlalchemy import Connection, Engine, Table, create_engine, event, exc, make_url, text
from sqlalchemy.dialects import postgresql, sqlite

from shiftwright.settings import CannotStart

# The database is down, full, locked or out of connections: nothing was written, and a later try may work.
UNAVAILABLE = (exc.OperationalError, exc.InterfaceError, exc.InternalError, exc.TimeoutError)

_BUSY_SECONDS = 15


class NotFound(Exception):
    pass


class Conflict(Exception):
    """The request makes sense, but not in the state that things are in."""


class Database:
    def __init__(self, url: str) -> None:
        self.engine = _create_engine(url)

    def read(self) -> AbstractContextManager[Connection]:
        return self.engine.connect()

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """One transaction: all of it is kept, or none."""
        with self.engine.begin() as tx:
            if tx.dialect.name == "sqlite":
                # Take the lock first: SQLite cannot wait for it once a transaction has read.
                tx.exec_driver_sql("BEGIN IMMEDIATE")
            yield tx

    def close(self) -> None:
        self.engine.dispose()


def now(connection: Connection) -> float:
    """The database's clock, the only one that all machines share."""
    if connection.dialect.name == "sqlite":
        return time.time()
    return float(connection.scalar(text("SELECT extract(epoch FROM clock_timestamp())")))


def new_id() -> str:
    """Ids sort by age, so an id is also a cursor for paging."""
    return f"{time.time_ns() // 1000:013x}{secrets.token_hex(4)}"


def upsert(connection: Connection, table: Table) -> postgresql.Insert | sqlite.Insert:
    """An INSERT that has `on_conflict_do_nothing` and `on_conflict_do_update`."""
    return sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)


def storable(words: str | None) -> str | None:
    """JSON can spell NUL and half a surrogate pair; a text column can hold neither."""
    return words and words.encode(errors="replace").decode().replace("\0", "?")


def cause_of(error: Exception) -> str:
    """The driver's reason in one line, without the statement and its values."""
    return str(getattr(error, "orig", None) or error).strip().partition("\n")[0]


def _create_engine(address: str) -> Engine:
    create = partial(
        create_engine, json_serializer=partial(json.dumps, separators=(",", ":")), hide_parameters=True
    )
    scheme = address.partition(":")[0].partition("+")[0]
    try:
        if scheme == "sqlite":
            engine = create(address, connect_args={"timeout": _BUSY_SECONDS}, max_overflow=-1)
            event.listen(engine, "connect", _prepare_sqlite)
            return engine
        if scheme in ("postgres", "postgresql"):
            url = make_url(address).set(drivername="postgresql+psycopg")
            patience = {"connect_timeout": 5, "tcp_user_timeout": 15_000, "keepalives_idle": 10}
            engine = create(url, pool_pre_ping=True, connect_args=patience)
            event.listen(engine, "connect", _prepare_postgresql)
            return engine
    except ImportError as error:
        raise CannotStart("PostgreSQL needs its driver: pip install 'shiftwright[postgres]'") from error
    except (exc.ArgumentError, ValueError) as error:
        raise CannotStart("SHIFTWRIGHT_DATABASE_URL is not a well-formed URL") from error
    raise CannotStart("SHIFTWRIGHT_DATABASE_URL must start with postgresql:// or sqlite:///")


def _prepare_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    connection.isolation_level = None
    deadline = time.monotonic() + _BUSY_SECONDS
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            break
        except sqlite3.OperationalError as error:
            # Turning a new file to WAL is the one step for which SQLite does not wait by itself.
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.05)
    for pragma in ("synchronous = FULL", "foreign_keys = ON", "journal_size_limit = 67108864"):
        connection.execute(f"PRAGMA {pragma}")


def _prepare_postgresql(connection: Any, _record: object) -> None:
    # A worker that freezes or is cut off inside a transaction must not keep its locks.
    connection.execute("SET idle_in_transaction_session_timeout = '15s'")
    connection.commit()
