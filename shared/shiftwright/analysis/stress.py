"""A finished schedule under seeded draws of demand and absence: how often is it short, and where?

Each draw gives every day one factor on all its demand, and keeps each person at home on each day by chance.
Nobody is called in or moved.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from marshmallow import fields
from marshmallow.validate import Range
from numpy.typing import NDArray

from shiftwright.analysis.exposure import Exposure, Place, exposure_of
from shiftwright.analysis.settings import percent, read_settings, require_schedule
from shiftwright.checker.report import when
from shiftwright.problem.demand import Need
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.fields import Part
from shiftwright.problem.result import Json
from shiftwright.problem.types import Problem, Staffing
from shiftwright.problem.words import day_words

MOST_DRAWS = 100_000
MOST_WORK = 200_000_000  # draws x (groups at work + stretches of demand)
BLOCK = 1000  # draws at a time
Z = 1.959964  # for a 95% interval


class StressSettings(Part):
    absence = fields.Float(
        load_default=0.05, validate=Range(0, 1), metadata={"description": "Per person and day"}
    )
    demand_spread = fields.Float(
        load_default=0.1,
        validate=Range(0, 1),
        metadata={"description": "The standard deviation of a day's factor"},
    )
    draws = fields.Integer(load_default=2000, validate=Range(1, MOST_DRAWS))
    seed = fields.Integer(load_default=0, validate=Range(0, 2**63 - 1))


class _Tally:
    def __init__(self) -> None:
        self.draws_short = 0
        self.short = 0.0

    def add(self, short: NDArray[np.float64]) -> None:
        self.draws_short += int(np.count_nonzero(short))
        self.short += float(short.sum())

    def to_json(self, draws: int) -> Json:
        """Wilson's interval, which also holds for a chance near 0 or 1."""
        chance = self.draws_short / draws
        middle = (chance + Z**2 / (2 * draws)) / (1 + Z**2 / draws)
        reach = Z * math.sqrt(chance * (1 - chance) / draws + Z**2 / (4 * draws**2)) / (1 + Z**2 / draws)
        figures = {"chance": chance, "low": max(middle - reach, 0.0), "high": min(middle + reach, 1.0)}
        return {key: round(x, 6) for key, x in (figures | {"expected_short": self.short / draws}).items()}


class _Needs:
    """The people that a need takes at each whole percent of itself, worked out when first drawn."""

    def __init__(self, scale: Fraction, spread: float) -> None:
        self.scale, self.highest = scale, math.ceil(100 + 800 * spread)  # eight deviations are never drawn
        self._known: dict[object, NDArray[np.int64]] = defaultdict(lambda: np.full(self.highest + 1, -1))

    def people(self, need: Need, percents: NDArray[np.int64]) -> NDArray[np.int64]:
        minutes = need.span[1] - need.span[0] if need.span else 0
        known = self._known[need.row, need.figure, minutes]
        for drawn in np.unique(percents[known[percents] < 0]).tolist():
            known[drawn] = self._at(need, minutes, drawn)
        return known[percents]

    def _at(self, need: Need, minutes: int, percent: int) -> int:
        """Workloads and calls round up as ever. A need given in people goes to the nearest, or 1% more than
        one nurse would be two.
        """
        row = need.row
        if row.queue or row.per_worker != 1:
            return row.people(need.figure, self.scale * Fraction(percent, 100), minutes)
        return max(row.floor, (math.ceil(need.figure * self.scale) * percent + 50) // 100)


def stress_test(problem: Problem, result: Json, settings: Mapping[str, Any]) -> Json:
    """With outcomes, each draw first picks one, and meets it with that outcome's schedule."""
    chosen = read_settings(StressSettings(), settings)
    require_schedule(result)
    cases, draws = _cases(problem, result), chosen["draws"]
    size = max(exposure.size for _, exposure in cases)
    if draws * size > MOST_WORK:
        raise BadInput(
            [Fault("/draws", f"the limit for a schedule of this size is {MOST_WORK // size:,} draws")]
        )
    random = np.random.default_rng(chosen["seed"])
    chances = np.array([chance for chance, _ in cases])
    tallies: dict[Place, _Tally] = {place: _Tally() for _, exposure in cases for place in exposure.places}
    for (_, exposure), share in zip(cases, random.multinomial(draws, chances / chances.sum()), strict=True):
        needs = _Needs(exposure.problem.demand_scale, chosen["demand_spread"])
        for first in range(0, share, BLOCK):
            for place, short in _draw(exposure, needs, min(BLOCK, share - first), chosen, random).items():
                tallies[place].add(short)
    return chosen | _report(problem, tallies, draws)


def _cases(problem: Problem, result: Json) -> list[tuple[float, Exposure]]:
    if not (isinstance(problem, Staffing) and problem.outcomes):
        return [(1, exposure_of(problem, result["assignments"]))]
    schedules = result.get("outcomes") or [result] * len(problem.outcomes)
    return [
        (outcome.probability, exposure_of(outcome.problem, schedule["assignments"]))
        for outcome, schedule in zip(problem.outcomes, schedules, strict=True)
    ]


def _draw(
    exposure: Exposure, needs: _Needs, draws: int, settings: Json, random: np.random.Generator
) -> dict[Place, NDArray[np.float64]]:
    """How much is short at each place, in each draw."""
    days = exposure.problem.calendar.days
    normal = random.normal(1, settings["demand_spread"], (days, draws))
    factors = np.rint(100 * normal).clip(0, needs.highest).astype(int)
    short: dict[Place, NDArray[np.float64]] = defaultdict(lambda: np.zeros(draws))

    @cache
    def attending(group: int) -> NDArray[Any]:
        size, absence = exposure.group_sizes[group], float(settings["absence"])
        if size == 1:  # far quicker
            return random.random(draws) >= absence
        return size - random.binomial(size, absence, draws)

    for need, stretches in exposure.needs:
        wanted = needs.people(need, factors[need.day])
        for stretch in stretches:
            present = np.zeros(draws, dtype=int)
            for group in stretch.groups:
                present += attending(group)
            missing = (wanted - present).clip(0) * stretch.weight
            for place in stretch.places:
                short[place] += missing
    return short


def _report(problem: Problem, tallies: dict[Place, _Tally], draws: int) -> Json:
    calendar = problem.calendar
    first_day = problem.week_starts if isinstance(problem, Staffing) else 0
    order = {shift.id: i for i, shift in enumerate(problem.shifts)}
    places = sorted(
        (place for place in tallies if place.level != "overall"),
        key=lambda place: ((place.day - first_day) % calendar.days, order.get(place.shift or "", -1)),
    )
    lines = {place: when(calendar, place.day) | tallies[place].to_json(draws) for place in places}
    overall = tallies.get(Place("overall"), _Tally()).to_json(draws)
    message = (
        f"Short at some point in {percent(overall['chance'])} of {draws:,} draws "
        f"(95% interval: {percent(overall['low'])} to {percent(overall['high'])})."
    )
    days = [place for place in places if place.level == "day"]
    if overall["chance"]:
        worst = max(days, key=lambda place: lines[place]["chance"])
        message += (
            f" The weakest day is {day_words(calendar, worst.day)}, at {percent(lines[worst]['chance'])}."
        )
    return {
        "message": message,
        "overall": overall,
        "days": [lines[place] for place in days],
        "shifts": [{"shift": place.shift} | lines[place] for place in places if place.level == "shift"],
    }
