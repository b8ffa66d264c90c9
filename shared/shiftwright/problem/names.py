"""The ids and tags that a document defines, so that each field can check its own references."""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import date

from shiftwright.problem.selectors import Selection


@dataclass(frozen=True)
class Names:
    """Gathered before validation, from whatever is readable: one fault then never hides another."""

    employees: frozenset[str] = frozenset()  # or worker types
    who: Mapping[str, frozenset[str]] = field(default_factory=dict)  # each id or tag, and whom it selects
    roles: frozenset[str] = frozenset()
    shift_ids: frozenset[str] = frozenset()
    shifts: Mapping[str, frozenset[str]] = field(default_factory=dict)
    clockless: frozenset[str] = frozenset()  # shifts that are only a length
    flexible: frozenset[str] = frozenset()
    by_name: Mapping[str, str] = field(default_factory=dict)  # each person's id, by their name in lower case
    # A list that is missing is one fault, and not one more for each word that points into it.
    lacks_people: bool = False
    lacks_shifts: bool = False
    start: date | None = None
    dated: bool = True  # a staffing week has no dates

    def clock_fault(self, what: str, *selections: Selection) -> str | None:
        """The message for something that needs clock times, if it selects a shift that has none."""
        for shift in sorted(self.clockless):
            if any(shift in selection for selection in selections):
                return f"{what} needs clock times, but shift {shift} has only minutes; give it start and end"
        return None


NAMES: ContextVar[Names] = ContextVar("names")
