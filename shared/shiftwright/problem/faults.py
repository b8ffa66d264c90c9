"""What is wrong with an input, and where."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any

_MOST_COMPARED = 500


@dataclass(frozen=True)
class Fault:
    path: str  # a JSON Pointer
    message: str

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class BadInput(ValueError):
    """Every fault of one input."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))

    def to_json(self) -> dict[str, Any]:
        return {"errors": [asdict(fault) for fault in self.faults]}

    def under(self, path: str) -> "BadInput":
        """The same faults, for an input that lies at `path` inside a larger one."""
        return BadInput(Fault(path + fault.path, fault.message) for fault in self.faults)


def pointer(*steps: str | int) -> str:
    return "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in steps)


def unknown(what: str, word: str, known: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    """A message about a word that means nothing here, with what was probably meant.

    `aliases` has other words for the known ones, in lower case, such as people's names for their ids.
    """
    word, aliases = word[:80], aliases or {}
    listed = list((known if isinstance(known, Sequence) else sorted(known))[:_MOST_COMPARED])
    meanings = dict(islice(aliases.items(), _MOST_COMPARED)) | {choice.lower(): choice for choice in listed}
    close = (meanings[one] for one in difflib.get_close_matches(word.lower(), meanings, n=1))
    if meant := aliases.get(word.lower()) or next(close, None):
        return f"unknown {what} {word}; did you mean {meant}?"
    if not listed:
        return f"unknown {what} {word}; the problem defines none"
    return f"unknown {what} {word}; use one of {', '.join(listed[:20])}{', ...' if listed[20:] else ''}"
