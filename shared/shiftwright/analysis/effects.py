"""What one axis of a sweep does, with every other held: scenarios are compared only in like pairs."""

import json
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from shiftwright.analysis.settings import percent
from shiftwright.checker.report import tidy
from shiftwright.problem.result import Json
from shiftwright.problem.words import number
from shiftwright.sweeps.axes import is_number
from shiftwright.sweeps.batch import Axis, Steps

T = TypeVar("T")
MOST_STEPS = 10  # along an axis of numbers
MOST_CHOICES = 50  # on any other


class Figures(NamedTuple):
    """By position in the batch. The objective is NaN where there is no schedule."""

    objective: NDArray[np.float64]
    headcount: NDArray[np.float64]
    unproved: NDArray[np.bool_]
    infeasible: NDArray[np.bool_]


class Border(NamedTuple):
    """Two of an axis's values, by index, between which scenarios turn infeasible."""

    feasible: int
    infeasible: int
    cases: int
    example: int  # the position of one that is infeasible


def spread_out(items: Sequence[T], most: int) -> list[T]:
    """Evenly spaced, with the first and the last."""
    if len(items) <= most:
        return list(items)
    return [items[round(i * (len(items) - 1) / (most - 1))] for i in range(most)]


def value_words(axis: Axis, index: int) -> str:
    value = axis.values[index]
    if value is None and axis.name == "scenario":
        return f"no. {index + 1}"
    words = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return words if len(words) <= 60 else f"{words[:57]}..."


def effects_of(axis: Axis, figures: Figures) -> list[Json]:
    """Numbers are compared step by step, and other values each with the first."""
    objective, headcount, unproved = (_along(axis, column) for column in figures[:3])
    if order := _rising(axis):
        pairs = list(pairwise(spread_out(order, MOST_STEPS + 1)))
    else:
        pairs = [(0, i) for i in range(1, min(len(axis.values), MOST_CHOICES + 1))]
    steps = []
    for a, b in pairs:
        both = ~np.isnan(objective[a] + objective[b])
        if not both.any():
            continue
        before = objective[a][both]
        rise = objective[b][both] - before
        step = {
            "from": axis.values[a],
            "to": axis.values[b],
            "pairs": int(both.sum()),
            "unproved": int((unproved[a] | unproved[b])[both].sum()),
            "objective": _range(rise / before) if before.all() else None,
            "amount": _range(rise),
            "headcount": _range((headcount[b] - headcount[a])[both]),
        }
        move = f"{axis.name} from {value_words(axis, a)} to {value_words(axis, b)}"
        steps.append(step | {"message": f"{move} {_step_words(step)}."})
    return steps


def borders(axis: Axis, figures: Figures) -> Iterator[Border]:
    """Between values that lie next to each other."""
    order = _rising(axis) or range(len(axis.values))
    solved, infeasible = _along(axis, ~np.isnan(figures.objective)), _along(axis, figures.infeasible)
    positions = _along(axis, np.arange(len(figures.objective)))
    lower, upper = np.array(order[:-1], dtype=int), np.array(order[1:], dtype=int)
    for good, bad in ((lower, upper), (upper, lower)):
        turns = solved[good] & infeasible[bad]
        for i in np.flatnonzero(turns.any(axis=1)):
            example = positions[bad[i]][turns[i].argmax()]
            yield Border(int(good[i]), int(bad[i]), int(turns[i].sum()), int(example))


def _along(axis: Axis, column: NDArray[Any]) -> NDArray[Any]:
    """One row for each of the axis's values. Down a column, all other axes stay the same."""
    return column.reshape(-1, len(axis.values), axis.stride).swapaxes(0, 1).reshape(len(axis.values), -1)


def _rising(axis: Axis) -> Sequence[int] | None:
    """The indexes of the values from low to high, if they are numbers."""
    values = axis.values
    if isinstance(values, Steps):
        return range(len(values))[:: 1 if values.step > 0 else -1]
    return sorted(range(len(values)), key=values.__getitem__) if all(map(is_number, values)) else None


def _range(changes: NDArray[np.float64]) -> Json:
    figures = {"least": changes.min(), "median": np.median(changes), "most": changes.max()}
    return {key: tidy(round(float(figure), 6)) for key, figure in figures.items()}


def _step_words(step: Json) -> str:
    cost = (
        _between(step["objective"], percent, "less")
        if step["objective"]
        else _between(step["amount"], number, "less")
    )
    people = _between(step["headcount"], number, "fewer")
    one = max(abs(step["headcount"][end]) for end in ("least", "most")) == 1
    staff = f"{people} {'person' if one else 'people'}" if people else "the same headcount"
    doubt = f" ({step['unproved']:,} of {step['pairs']:,} comparisons not proved)" if step["unproved"] else ""
    return f"costs {cost or 'the same'}, with {staff}{doubt}"


def _between(change: Json, spell: Callable[[float], str], less: str) -> str:
    """'12% to 25% more', 'up to 2 fewer', or nothing where there is no change."""
    least, most = change["least"], change["most"]
    if least < 0 < most:
        return f"between {spell(-least)} {less} and {spell(most)} more"
    small, large, way = (least, most, "more") if most > 0 else (-most, -least, less)
    if not large:
        return ""
    if spell(small) == spell(large):
        return f"{spell(large)} {way}"
    return f"{spell(small) if small else 'up'} to {spell(large)} {way}"
