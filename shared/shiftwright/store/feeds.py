"""The secret addresses of calendar feeds: at most one for each person in a plan."""

from sqlalchemy import Connection, delete, insert, select

from shiftwright.store.database import NotFound, now
from shiftwright.store.tables import feeds
from shiftwright.store.tokens import digest_of, new_token


def replace_feed(tx: Connection, plan: str, employee: str) -> str:
    token = new_token()
    delete_feed(tx, plan, employee)
    tx.execute(
        insert(feeds).values(plan=plan, employee=employee, digest=digest_of(token), created_at=now(tx))
    )
    return token


def delete_feed(tx: Connection, plan: str, employee: str) -> bool:
    return tx.execute(delete(feeds).where(feeds.c.plan == plan, feeds.c.employee == employee)).rowcount > 0


def find_feed(connection: Connection, token: str) -> tuple[str, str]:
    """The plan and the person."""
    row = connection.execute(select(feeds).where(feeds.c.digest == digest_of(token))).first()
    if row is None:
        raise NotFound("there is no feed at this address; ask for a new one")
    return row.plan, row.employee
