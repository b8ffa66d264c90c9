"""Rows as records."""

from dataclasses import fields
from typing import Any, TypeVar

from sqlalchemy import Connection, Select, Table, select

Record = TypeVar("Record")


def select_for(record: type[Any], table: Table) -> Select[Any]:
    """The columns of the table that the dataclass has fields for."""
    return select(*(table.c[field.name] for field in fields(record) if field.name in table.c))


def fetch_all(connection: Connection, record: type[Record], query: Select[Any]) -> list[Record]:
    return [record(**row) for row in connection.execute(query).mappings()]


def fetch_one(connection: Connection, record: type[Record], query: Select[Any]) -> Record | None:
    return next(iter(fetch_all(connection, record, query)), None)
