"""Do a thing once per key, however often and however nearly at once it is asked for."""

from collections.abc import Callable

from sqlalchemy import Connection, select, update

from shiftwright.problem.result import Json
from shiftwright.store.database import Conflict, now, upsert
from shiftwright.store.tables import idempotency_keys as keys


def once_per_key(tx: Connection, key: str, fingerprint: str, act: Callable[[Connection], Json]) -> Json:
    # A second request waits at this INSERT until the first has committed or failed.
    insert = upsert(tx, keys).values(key=key, fingerprint=fingerprint, created_at=now(tx))
    if tx.scalar(insert.on_conflict_do_nothing().returning(keys.c.key)) is not None:
        answer = act(tx)
        tx.execute(update(keys).where(keys.c.key == key).values(answer=answer))
        return answer
    first = tx.execute(select(keys).where(keys.c.key == key)).one()
    if first.fingerprint != fingerprint:
        raise Conflict("this Idempotency-Key was used for a different request; send a new key")
    return dict(first.answer)
