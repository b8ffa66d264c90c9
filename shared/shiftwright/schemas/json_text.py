"""Strict JSON: nothing in the text may be lost or changed in silence."""

import json
import math
from collections.abc import Iterator
from typing import Any

from shiftwright.problem.faults import BadInput, Fault, pointer
from shiftwright.schemas.json_syntax import syntax_fault
from shiftwright.schemas.limits import NESTING

_TOO_DEEP = f"is nested more than {NESTING} levels deep, which is the limit"


class _Repeated(dict[str, Any]):
    """An object in which some keys stood twice."""

    keys_twice: list[str]


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) == len(pairs):
        return found
    repeated, keys = _Repeated(found), sorted(key for key, _ in pairs)
    repeated.keys_twice = sorted({key for i, key in enumerate(keys[1:]) if key == keys[i]})
    return repeated


def parse_json(text: bytes | str) -> Any:
    try:
        document = json.loads(
            text.removeprefix("\ufeff") if isinstance(text, str) else text, object_pairs_hook=_object
        )
    except json.JSONDecodeError as error:
        message = syntax_fault(error) if text.strip() else "is empty; it should hold JSON"
        raise BadInput([Fault("", message)]) from None
    except UnicodeDecodeError as error:
        raise BadInput([Fault("", f"byte {error.start} is not UTF-8; save the file as UTF-8")]) from None
    except RecursionError:
        raise BadInput([Fault("", _TOO_DEEP)]) from None
    except ValueError:
        raise BadInput([Fault("", "holds a number with thousands of digits; shorten it")]) from None
    if faults := list(_faults(document, ())):
        raise BadInput(faults)
    return document


def _faults(value: Any, path: tuple[str | int, ...]) -> Iterator[Fault]:
    if isinstance(value, float) and not math.isfinite(value):
        yield Fault(pointer(*path), "must be a finite number, not NaN or infinity")
    if not isinstance(value, dict | list):
        return
    if len(path) >= NESTING:
        yield Fault(pointer(*path), _TOO_DEEP)
        return
    if isinstance(value, _Repeated):
        yield from (
            Fault(pointer(*path, key), f"the key {key} stands twice; keep one") for key in value.keys_twice
        )
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        if not isinstance(item, str | int):
            yield from _faults(item, (*path, key))
