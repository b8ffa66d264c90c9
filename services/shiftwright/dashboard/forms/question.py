"""The form for a simple staffing question: worker types, their need on each weekday, and days off."""

import math
import re
from dataclasses import dataclass

from werkzeug.datastructures import MultiDict

from shiftwright.problem.faults import Fault
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS

MOST_TYPES = 12
OPENING = MultiDict({"id-0": "worker", "cost-0": "1", "days_off": "2", "per_worker": "1"})


@dataclass(frozen=True)
class Question:
    form: MultiDict[str, str]

    @property
    def size(self) -> int:
        """How many rows the form has, filled in or not."""
        return max(sum(f"id-{row}" in self.form for row in range(MOST_TYPES)), 1)

    @property
    def rows(self) -> list[int]:
        columns = ("id", "cost", *WEEKDAYS)
        return [row for row in range(self.size) if any(self._text(f"{c}-{row}") for c in columns)] or [0]

    def document(self) -> Json:
        """Whatever is not a number is passed on as it was typed, for the loader to refuse."""
        ids = [self._text(f"id-{row}") for row in self.rows]
        types, demand = [], []
        for place, row in enumerate(self.rows):
            below = ids[place + 1 :] if "stand_in" in self.form else []
            roles = [ids[place], *filter(None, below)]
            types.append({"id": ids[place], "cost": self._number(f"cost-{row}", 1), "roles": roles})
            need = {day: self._number(f"{day}-{row}", 0) for day in WEEKDAYS}
            demand.append({"role": ids[place], "need": need, "per_worker": self._number("per_worker", 1)})
        return ({"name": self._text("name")} if self._text("name") else {}) | {
            "kind": "staffing",
            "days_off": self._number("days_off", 2),
            "consecutive_days_off": "together" in self.form,
            "worker_types": types,
            "demand": demand,
        }

    def field_of(self, fault: Fault) -> str:
        """The field that a fault of `document()` concerns, or nothing."""
        match fault.path.split("/")[1:]:
            case ["name" | "days_off" as field] | ["demand", _, "per_worker" as field]:
                return field
            case ["worker_types", place, "cost" as column] | ["demand", place, "need", column]:
                return f"{column}-{self.rows[int(place)]}"
            case ["worker_types" | "demand", place, *_]:
                return f"id-{self.rows[int(place)]}"
        return ""

    def _text(self, field: str) -> str:
        return self.form.get(field, "").strip()

    def _number(self, field: str, default: float) -> float | str:
        return read_number(self._text(field)) if self._text(field) else default


def read_number(text: str) -> float | str:
    """A decimal comma counts as a point, unless it could as well separate thousands."""
    try:
        number = float(text if re.search(r",\d{3}$", text) else text.replace(",", "."))
    except ValueError:
        return text
    return text if not math.isfinite(number) else int(number) if number.is_integer() else number
