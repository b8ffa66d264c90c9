"""Access keys, and the dashboard sessions that stand for them."""

from dataclasses import dataclass

from sqlalchemy import Connection, delete, insert, select, update

from shiftwright.problem.faults import unknown
from shiftwright.store.database import Conflict, NotFound, now, upsert
from shiftwright.store.rows import fetch_all, fetch_one, select_for
from shiftwright.store.tables import access_keys, sessions
from shiftwright.store.tokens import digest_of, new_token

SESSION_SECONDS = 7 * 24 * 3600


@dataclass(frozen=True)
class Key:
    name: str
    read_only: bool
    created_at: float
    revoked_at: float | None


_KEYS = select_for(Key, access_keys)
_in_use = access_keys.c.revoked_at.is_(None)


def create_key(tx: Connection, name: str, *, read_only: bool = False) -> str:
    """Returns the key, which cannot be had again. The name of a revoked key is free."""
    tx.execute(delete(access_keys).where(access_keys.c.name == name, ~_in_use))
    token = new_token("swk_")
    row = {"digest": digest_of(token), "name": name, "read_only": read_only, "created_at": now(tx)}
    if not tx.scalar(
        upsert(tx, access_keys).values(row).on_conflict_do_nothing().returning(access_keys.c.name)
    ):
        raise Conflict(f"there is already a key named {name}; revoke it, or choose another name")
    return token


def list_keys(connection: Connection) -> list[Key]:
    return fetch_all(connection, Key, _KEYS.order_by(access_keys.c.created_at))


def revoke_key(tx: Connection, name: str) -> None:
    """The row stays, so that revoking the last key does not open the service to all."""
    names = [key.name for key in list_keys(tx)]
    if name not in names:
        raise NotFound(unknown("key", name, names) if names else "there are no keys")
    tx.execute(update(access_keys).where(access_keys.c.name == name, _in_use).values(revoked_at=now(tx)))


def keys_exist(connection: Connection) -> bool:
    return connection.scalar(select(access_keys.c.name).limit(1)) is not None


def any_key_in_use(connection: Connection) -> bool:
    return connection.scalar(select(access_keys.c.name).where(_in_use).limit(1)) is not None


def find_key(connection: Connection, token: str) -> Key | None:
    return fetch_one(connection, Key, _KEYS.where(access_keys.c.digest == digest_of(token), _in_use))


def open_session(tx: Connection, key_token: str) -> str | None:
    """A session's token, or None if the key is not in use."""
    if find_key(tx, key_token) is None:
        return None
    token, moment = new_token(), now(tx)
    tx.execute(delete(sessions).where(sessions.c.expires_at < moment))
    row = {"digest": digest_of(token), "key_digest": digest_of(key_token)}
    tx.execute(insert(sessions).values(**row, expires_at=moment + SESSION_SECONDS))
    return token


def find_session(connection: Connection, token: str) -> Key | None:
    live = sessions.c.digest == digest_of(token), sessions.c.expires_at > now(connection)
    return fetch_one(connection, Key, _KEYS.join(sessions).where(*live, _in_use))


def close_session(tx: Connection, token: str) -> None:
    tx.execute(delete(sessions).where(sessions.c.digest == digest_of(token)))
