"""Words that name people, shifts and roles which the document defines."""

from collections.abc import Mapping
from typing import Any

from shiftwright.problem.fields.values import Value, read_known, read_list, text, texts
from shiftwright.problem.names import NAMES
from shiftwright.problem.selectors import Selection


def _read_selection(value: Any, what: str, meanings: Mapping[str, frozenset[str]]) -> Selection:
    words = read_list(value, lambda word: read_known(word, what, meanings))
    return Selection(frozenset().union(*(meanings[word] for word in words)), words)


def read_shifts(value: Any) -> Selection:
    return _read_selection(value, "shift or tag", NAMES.get().shifts)


def shifts(**options: Any) -> Value:
    return texts(read_shifts, **options)


def who(what: str = "employee or tag", **options: Any) -> Value:
    return texts(lambda value: _read_selection(value, what, NAMES.get().who), **options)


def employee(**options: Any) -> Value:
    return text(lambda value: read_known(value, "employee", NAMES.get().employees), **options)


def shift(**options: Any) -> Value:
    return text(lambda value: read_known(value, "shift", NAMES.get().shift_ids), **options)


def role(**options: Any) -> Value:
    return text(lambda value: read_known(value, "role", NAMES.get().roles), **options)
