"""Words that name people, shifts and roles which the document defines."""

from collections.abc import Collection, Mapping
from typing import Any

from marshmallow import ValidationError

from shiftwright.problem.fields.values import Value, read_known, read_list, read_text, text, texts
from shiftwright.problem.names import NAMES
from shiftwright.problem.selectors import Selection
from shiftwright.problem.words import listed


def _read_person(value: Any, what: str, known: Collection[str]) -> str:
    names = NAMES.get()
    if names.lacks_people:
        return read_text(value)
    if (word := read_text(value)) not in known and word in names.roles:
        raise ValidationError(f"unknown {what} {word}; that is a role, so name its people or give them a tag")
    return read_known(value, what, known, names.by_name)


def _read_shift(value: Any, what: str, known: Collection[str]) -> str:
    names = NAMES.get()
    if names.lacks_shifts:
        return read_text(value)
    if (word := read_text(value)) not in known and word in names.shifts:
        raise ValidationError(f"{word} is a tag; name one shift: {listed(sorted(names.shifts[word]), 'or')}")
    return read_known(value, what, known)


def _selection(words: tuple[str, ...], meanings: Mapping[str, frozenset[str]]) -> Selection:
    return Selection(frozenset().union(*(meanings.get(word, ()) for word in words)), words)


def read_shifts(value: Any) -> Selection:
    meanings = NAMES.get().shifts
    return _selection(read_list(value, lambda word: _read_shift(word, "shift or tag", meanings)), meanings)


def shifts(**options: Any) -> Value:
    return texts(read_shifts, **options)


def shift(**options: Any) -> Value:
    return text(lambda value: _read_shift(value, "shift", NAMES.get().shift_ids), **options)


def who(what: str = "employee or tag", **options: Any) -> Value:
    def read(value: Any) -> Selection:
        meanings = NAMES.get().who
        return _selection(read_list(value, lambda word: _read_person(word, what, meanings)), meanings)

    return texts(read, **options)


def employee(**options: Any) -> Value:
    return text(lambda value: _read_person(value, "employee", NAMES.get().employees), **options)


def role(**options: Any) -> Value:
    def read(value: Any) -> str:
        names = NAMES.get()
        return read_text(value) if names.lacks_people else read_known(value, "role", names.roles)

    return text(read, **options)
