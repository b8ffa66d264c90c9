"""One person's best line against every line there is, scored by the checker."""

import math
import random
from dataclasses import replace

import pytest

from shiftwright.checker.roster import score
from shiftwright.schemas import load_problem
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.arrays import HARD, Effort
from shiftwright.solver.large.best import Best
from shiftwright.solver.large.market import Market
from shiftwright.solver.large.model import build_model
from shiftwright.solver.large.rounds import Pull
from shiftwright.solver.roster.found import ignore
from tests.rosters import brute
from tests.rosters.draw import draw_problem


def lone_person(seed):
    draw = random.Random(seed)
    while True:
        problem = load_problem(
            draw_problem(draw, people=1, days=draw.randint(3, 8), shifts=draw.randint(1, 2))
        )
        rules = tuple(rule for rule in problem.rules if not rule.joint)
        problem = replace(problem, demand=(), rules=rules)
        if rules and brute.schedule_count(problem) <= 256:
            return problem


def best_line(problem, effort, arcs_a_day):
    """The line's cost by the checker, and the bound."""
    model = build_model(problem, Budget.of(60), arcs_a_day)
    market = Market(model, Best(model, Budget.of(60), ignore))
    market.turns(market.everybody, effort, Pull())
    bound = market.bounds[0] * model.scale.unit if market.bounds[0] < HARD / 2 else math.inf
    if len(market.invalid()):
        return math.inf, bound
    report = score(problem, model.assignments(market.choices()))
    assert report.valid or model.unread
    return report.objective, bound


@pytest.mark.parametrize("seed", range(80))
def test_a_wide_beam_finds_the_best_line_and_a_narrow_one_still_bounds_it(seed):
    problem = lone_person(seed)
    least = brute.optimum(problem)
    least = math.inf if least is None else least
    for arcs_a_day in (0, 4000):  # counters beside the automaton, then folded into it
        cost, bound = best_line(problem, Effort(width=1000, tuning=5, ends=1000), arcs_a_day)
        assert (cost, bound) == pytest.approx((least, least), abs=1e-4)
    assert best_line(problem, Effort(width=1), 0)[1] <= least + 1e-6
