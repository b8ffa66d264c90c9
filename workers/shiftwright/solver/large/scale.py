"""The size of a problem's costs, so that the search behaves alike in any currency."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from shiftwright.problem.calendar import DAY
from shiftwright.problem.types import Roster
from shiftwright.rules.fair import Fair
from shiftwright.solver.large.arrays import HARD
from shiftwright.solver.large.person import Person
from shiftwright.solver.large.rows import Row
from shiftwright.solver.large.tables import Array, joined

LARGE = 100.0  # what a large cost, such as that of one person short, comes to in the model's unit
LARGEST = 1e8


class Scale(NamedTuple):
    unit: float  # in the problem's money
    small: float  # the least cost that is worth telling apart, in units
    step: float  # every roster's cost is a whole multiple of it, in units; 0 if there is no such figure


def scale_of(problem: Roster, people: Sequence[Person], rows: Sequence[Row]) -> Scale:
    short = _real(np.array([row.under / row.hours for row in rows]))
    by_row = _real(np.array([cost / row.hours for row in rows for cost in (row.under, row.over)]))
    by_option = _real(joined((person.costs[:2000] for person in people), float))
    by_rule = _real(np.array([getattr(rule, "cost", 0) or 0 for rule in problem.rules], float))
    hiring = _real(
        np.array([abs(one.hire_cost - one.idle_cost) for one in problem.employees if one.optional])
    )
    kinds = [costs for costs in (by_row, by_option, by_rule, hiring / problem.calendar.days) if len(costs)]
    if not kinds:
        return Scale(max(map(_largest, _terms(problem, people, rows))) / LARGE or 1, 1, 0)
    large = float(np.median(short)) if len(short) else max(float(np.quantile(one, 0.9)) for one in kinds)
    small = min(float(np.quantile(costs, 0.1, method="lower")) for costs in kinds)
    terms = np.unique(joined(map(np.unique, map(_real, _terms(problem, people, rows))), float))
    unit = max(large / LARGE, _largest(terms) / LARGEST)
    exact = not any(isinstance(rule, Fair) and rule.cost for rule in problem.rules)
    return Scale(unit, min(max(small / unit, 1e-3), 10), _common_step(terms) / unit if exact else 0)


def ceiling_of(problem: Roster, people: Sequence[Person], rows: Array, unit: float) -> float:
    """In units. Only for costs that the lines' bound counts, so without `fair` or the pairs of `apart`."""
    days, own = problem.calendar.days, 0.0
    steepest = cache(lambda layer: _largest(layer.arc_cost))
    for person in people:
        own += _largest(np.array([person.hired, person.left_out])) + days * _largest(person.costs)
        own += sum(map(steepest, person.automaton.layers))
        most = days * person.employee.max_shifts_per_day * 2 * DAY
        for one in person.counters:
            own += one.under * max(one.low, 0) if 0 < one.under < math.inf else 0
            own += one.over * max(most - one.high, 0) if 0 < one.over < math.inf else 0
    under, over = (np.where(rows[side] < HARD, rows[side], 0) for side in ("under", "over"))
    return own / unit + float(under @ rows["need"] + over.sum() * len(people))


def _real(costs: Array) -> Array:
    return np.asarray(costs[(costs > 0) & (costs < math.inf)])


def _largest(costs: Array) -> float:
    return float(_real(costs).max(initial=0))


def _terms(problem: Roster, people: Sequence[Person], rows: Sequence[Row]) -> Iterator[Array]:
    """The figures of which a roster's cost is a sum."""
    yield np.array([cost for row in rows for cost in (row.under, row.over, row.pairs)])
    yield from (layer.arc_cost for layer in {layer for one in people for layer in one.automaton.layers})
    for person in people:
        yield person.costs
        yield np.array([person.hired, person.left_out])
        for one in person.counters:
            for rate, limit in ((one.under, one.low), (one.over, one.high)):
                if 0 < rate < math.inf:
                    yield np.array([rate, rate * (limit % 1)])


def _common_step(terms: Array) -> float:
    if not 0 < len(terms) < 10_000:
        return 0
    parts = 1
    for ratio in (terms / terms[0]).tolist():
        near = Fraction(ratio * parts).limit_denominator(1000)
        parts *= near.denominator
        if parts > 10_000 or abs(ratio * parts - round(ratio * parts)) > 1e-9:
            return 0
    return float(terms[0] / parts)
