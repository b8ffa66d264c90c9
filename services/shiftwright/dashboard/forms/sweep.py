"""The fields that turn a problem into a batch: demand levels, days off and worker types."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from werkzeug.datastructures import MultiDict

from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.sweeps.batch import Batch
from shiftwright.sweeps.shape import shape_faults

MOST_GROUPS = 8
_LEVEL = r"(\d{1,6}(?:\.\d{1,6})?)\s*%?"
_RANGE = re.compile(rf"{_LEVEL}\s*(?:to|-|\.\.)\s*{_LEVEL}(?:\s*(?:by|step)\s*{_LEVEL})?", re.IGNORECASE)


@dataclass(frozen=True)
class Sweep:
    form: MultiDict[str, str]
    given: Any  # a problem or a batch, not yet validated

    @property
    def problem(self) -> Json:
        problem = self.given.get("problem", self.given) if isinstance(self.given, dict) else None
        return problem if isinstance(problem, dict) else {}

    @property
    def mixes(self) -> dict[str, list[str]]:
        """The choices of who may be used, by name."""
        groups = _groups(self.problem)
        if not 2 <= len(groups) <= MOST_GROUPS:
            return {}
        without = {f"without {group}": [one for one in groups if one != group] for group in groups}
        only = {f"only {group}": [group] for group in groups}
        return {"everyone": groups} | (without if len(groups) > 2 else {}) | only

    def document(self) -> Any:
        """The batch, or what was given if no axis is chosen. A chosen axis replaces one of the same name."""
        chosen = {
            "demand_scale": _levels(self.form.get("demand_scale", "").strip()),
            "days_off": self.form.getlist("sweep_days_off", type=int),
            "worker_types": [ids for name, ids in self.mixes.items() if name in self.form.getlist("mix")],
        }
        axes = {axis: values for axis, values in chosen.items() if values}
        if not (axes and isinstance(self.given, dict)):
            return self.given
        batch = self.given if "problem" in self.given else {"problem": self.given}
        earlier = batch.get("sweep", {})
        return batch | {"sweep": earlier | axes if isinstance(earlier, dict) else earlier}

    def count(self) -> int:
        """Raises BadInput if the sweep is malformed or too large."""
        document = self.document()
        if not is_batch(document):
            return 1
        if faults := shape_faults(document):
            raise BadInput(faults)
        return Batch(document).total

    def field_of(self, fault: Fault) -> str:
        """The field that a fault of `document()` concerns, or nothing."""
        fields = {"demand_scale": "demand_scale", "days_off": "sweep_days_off", "worker_types": "mix"}
        match fault.path.split("/")[1:]:
            case ["sweep", axis, *_] if axis in fields and self.form.get(fields[axis]):
                return fields[axis]
        return ""

    def as_given(self, fault: Fault) -> Fault:
        """The fault with its path into what was given, which the sweep may have wrapped."""
        return fault if is_batch(self.given) else Fault(fault.path.removeprefix("/problem"), fault.message)


def is_batch(document: Any) -> bool:
    return isinstance(document, dict) and "problem" in document


def _levels(text: str) -> Json | list[float]:
    def factor(level: str) -> float:
        return float(Decimal(level) / 100)

    if span := _RANGE.fullmatch(text):
        return dict(zip(("from", "to", "step"), map(factor, span.groups("10")), strict=True))
    if not re.fullmatch(r"[\s,;]*", re.sub(rf"{_LEVEL}(?![\d.])", "", text)):
        advice = "write percentages, as in 80, 100, 120, or a range, as in 50 to 150 by 5"
        raise BadInput([Fault("/sweep/demand_scale", advice)])
    return [factor(level) for level in re.findall(r"[\d.]+", text)]


def _groups(problem: Json) -> list[str]:
    """Words that between them select everyone: the worker types, or each person's first tag or id."""
    entries = problem.get("worker_types") or problem.get("employees")
    words = []
    for entry in entries if isinstance(entries, list) else ():
        if isinstance(entry, dict):
            tags = entry.get("tags")
            words.append(tags[0] if isinstance(tags, list) and tags else entry.get("id"))
    return list(dict.fromkeys(word for word in words if isinstance(word, str) and word))
