"""Find the place in a JSON text that a fault points at."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from shiftwright.problem.faults import Fault

_SPACE = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder()
_CONTEXT = 36


@dataclass(frozen=True)
class Excerpt:
    """The field at fault, with a little of its line on either side."""

    line: int
    column: int
    before: str
    field: str
    after: str


class Source:
    def __init__(self, text: str) -> None:
        self.text = text
        self._members: dict[int, dict[str, tuple[int, int, int]]] = {}

    def excerpt(self, fault: Fault) -> Excerpt | None:
        """For a field that is missing, the object that lacks it."""
        if (span := self._find(fault)) is None:
            return None
        start, end = span
        opening = self.text.rfind("\n", 0, start) + 1
        line = self.text[opening : end + _CONTEXT].partition("\n")[0]
        start, end = start - opening, min(end - opening, start - opening + 2 * _CONTEXT)
        before = line[max(start - _CONTEXT, 0) : start].lstrip()
        number = self.text.count("\n", 0, opening) + 1
        return Excerpt(number, start, before, line[start:end], line[end : end + _CONTEXT])

    def _find(self, fault: Fault) -> tuple[int, int] | None:
        if not fault.path:
            return self._syntax_error()
        span, at = None, self._skip(0)
        for step in fault.path.split("/")[1:]:
            if at not in self._members:
                self._members[at] = dict(self._scan(at))
            if not (member := self._members[at].get(step.replace("~1", "/").replace("~0", "~"))):
                break
            start, at, end = member
            span = start, end
        return span

    def _syntax_error(self) -> tuple[int, int] | None:
        try:
            json.loads(self.text)
        except json.JSONDecodeError as error:
            return (error.pos, error.pos + 1) if self.text.strip() else None
        except (RecursionError, ValueError):
            pass
        return None

    def _scan(self, at: int) -> Iterator[tuple[str, tuple[int, int, int]]]:
        """Each member of the object or list here: where it starts, where its value starts, and its end."""
        opener, index = self.text[at : at + 1], 0
        if opener not in ("{", "["):
            return
        start = self._skip(at + 1)
        try:
            while self.text[start] not in "}]":
                key, end = _DECODER.raw_decode(self.text, start) if opener == "{" else (str(index), start)
                value = self._skip(end)
                end = _DECODER.raw_decode(self.text, value)[1]
                yield key, (start, value, end)
                start, index = self._skip(end), index + 1
        except (IndexError, RecursionError, ValueError):
            return

    def _skip(self, at: int) -> int:
        space = _SPACE.match(self.text, at)
        return space.end() if space else at
