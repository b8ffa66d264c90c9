"""What events have said about people. It is kept beside the problem, so that it outlives a new one."""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Self

from shiftwright.problem.result import Json
from shiftwright.schemas.names import ids_of
from shiftwright.store.plans import Plan


@dataclass
class Amendments:
    leave: dict[str, Json] = field(default_factory=dict)  # hard `off` requests, by the id of the leave
    cancelled_early: list[str] = field(default_factory=list)  # leave whose approval has yet to arrive
    joined: dict[str, Json] = field(default_factory=dict)  # entries for `employees`
    first_days: dict[str, str] = field(default_factory=dict)
    last_days: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, plan: Plan) -> Self:
        return cls(**deepcopy(plan.amendments))

    def employees(self, problem: Json) -> list[Json]:
        """Where the problem lists somebody who joined by an event, its entry wins."""
        listed = set(people_in(problem["employees"]))
        return [*problem["employees"], *(entry for one, entry in self.joined.items() if one not in listed)]

    def people(self, problem: Json) -> list[str]:
        return people_in(self.employees(problem))


def people_in(employees: list[Json]) -> list[str]:
    return [one for entry in employees for one in ids_of(entry)]
