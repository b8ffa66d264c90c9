"""A batch: its scenarios times its grid. Nothing is expanded; a scenario is worked out from its position."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import Any

from shiftwright.problem.result import Json
from shiftwright.sweeps.axes import apply_settings

# The name under which the list of scenarios counts as an axis, the slowest to change.
SCENARIO = "scenario"


@dataclass(frozen=True)
class Steps:
    """The values of `{from, to, step}`, in exact arithmetic, so that 0.1 + 0.2 is 0.3 and `to` is reached."""

    first: Fraction
    step: Fraction
    size: int

    @classmethod
    def of(cls, span: Json) -> "Steps":
        first, last, step = (Fraction(str(span.get(key, 1))) for key in ("from", "to", "step"))
        return cls(first, step, (last - first) // step + 1)

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> float:
        if not 0 <= index < self.size:
            raise IndexError(index)
        value = self.first + index * self.step
        return int(value) if value.denominator == 1 else float(value)


@dataclass(frozen=True)
class Axis:
    name: str
    values: Sequence[Any] | Steps
    stride: int  # positions from one value to the next

    def index_at(self, position: int) -> int:
        return position // self.stride % len(self.values)


@dataclass(frozen=True)
class Batch:
    """A view of a batch document that `validation.load_batch` has accepted."""

    document: Json

    @cached_property
    def scenarios(self) -> list[Json]:
        return self.document.get("scenarios") or [{}]

    @cached_property
    def grid(self) -> list[Axis]:
        axes: list[Axis] = []
        stride = 1
        for name, given in reversed(self.document.get("sweep", {}).items()):
            values = given if isinstance(given, list) else Steps.of(given)
            axes.insert(0, Axis(name, values, stride))
            stride *= len(values)
        return axes

    @cached_property
    def grid_size(self) -> int:
        return prod(len(axis.values) for axis in self.grid)

    @cached_property
    def axes(self) -> dict[str, Axis]:
        """Everything that tells one position from another: the scenarios' names, if any, and the grid."""
        names = [scenario.get("name") for scenario in self.scenarios]
        listed = [Axis(SCENARIO, names, self.grid_size)] if self.document.get("scenarios") else []
        return {axis.name: axis for axis in [*listed, *self.grid]}

    @property
    def total(self) -> int:
        return len(self.scenarios) * self.grid_size

    def scenario(self, position: int) -> Json:
        return self.scenarios[position // self.grid_size]

    def name(self, position: int) -> str | None:
        name: str | None = self.scenario(position).get("name", self.document["problem"].get("name"))
        return name

    def params(self, position: int) -> Json:
        point = {axis.name: axis.values[axis.index_at(position)] for axis in self.grid}
        settings = self.scenario(position).get("set", {})
        return {axis: value for axis, value in settings.items() if axis not in point} | point

    def problem(self, position: int) -> Json:
        return apply_settings(self.document["problem"], self.params(position))
