"""Pages of a list, each with the address of the next."""

from collections.abc import Sequence
from urllib.parse import urlencode

from flask import request

from shiftwright.problem.result import Json
from shiftwright.store.records import BatchStatus, Job


def this_url_with(**changes: object) -> str:
    return f"{request.base_url}?{urlencode({**request.args.to_dict(), **changes})}"


def newest_first(found: Sequence[Job | BatchStatus], limit: int) -> Json:
    """`found` holds one more than `limit` if there is a further page."""
    items = found[:limit]
    return {"items": items, "next": this_url_with(before=items[-1].id) if len(found) > limit else None}
