"""Solve equal scenarios once. A fine sweep of demand often rounds to the same people needed."""

import hashlib
import json
from collections import OrderedDict

from shiftwright.problem.result import Json
from shiftwright.problem.types import Problem
from shiftwright.store.records import PackedResult

MAX_KEPT = 256
MAX_BYTES = 50_000  # of one result

_proved: OrderedDict[bytes, PackedResult] = OrderedDict()


def sameness(document: Json, problem: Problem) -> bytes:
    """Equal for two problems only if they have the same answer."""
    if "outcomes" in document or any(row.queue for row in problem.demand):
        return _digest(document)  # these use the scale again, after rounding
    return _digest([{**document, "demand_scale": None}, [need.people for need in problem.needs]])


def _digest(value: object) -> bytes:
    return hashlib.sha256(json.dumps(value).encode()).digest()


def recall(key: bytes) -> PackedResult | None:
    return _proved.get(key)


def remember(key: bytes, result: PackedResult) -> None:
    """Only a proved optimum is kept: more time could improve any other answer."""
    if result.headline["status"] == "optimal" and len(result.packed) <= MAX_BYTES:
        _proved[key] = result
        if len(_proved) > MAX_KEPT:
            _proved.popitem(last=False)
