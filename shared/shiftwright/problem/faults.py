"""What is wrong with an input, and where."""

import difflib
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any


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


def unknown(what: str, word: str, known: Iterable[str]) -> str:
    """A message about a word that means nothing here, with what was probably meant."""
    word, choices = word[:80], {choice.lower(): choice for choice in sorted(known)[:500]}
    if close := difflib.get_close_matches(word.lower(), choices, n=1):
        return f"unknown {what} {word}; did you mean {choices[close[0]]}?"
    if not choices:
        return f"unknown {what} {word}; the problem defines none"
    listed = list(choices.values())
    return f"unknown {what} {word}; use one of {', '.join(listed[:20])}{', ...' if listed[20:] else ''}"
