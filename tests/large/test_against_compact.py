"""The lines alone, with no help from SCIP, against the compact model on small problems over all the rules."""

import random

import pytest

from shiftwright.checker.roster import score
from shiftwright.schemas import load_problem
from shiftwright.solver import compact, large
from shiftwright.solver.budget import Budget
from shiftwright.solver.large.model import build_model
from shiftwright.solver.large.strategy import by_lines
from shiftwright.solver.roster.found import ignore
from tests.rosters.draw import draw_problem


def drawn(seed):
    draw = random.Random(seed)
    return load_problem(draw_problem(draw, people=draw.randint(2, 3), days=draw.choice([2, 4, 7, 9])))


def test_lines_give_valid_rosters_true_costs_and_true_bounds():
    settled = 0
    for seed in range(100):
        problem = drawn(seed)
        exact, model = compact.search(problem, Budget.of(60)), build_model(problem, Budget.of(60))
        found = by_lines(model, Budget.of(60), ignore, attempts=range(1))
        assert exact.proved
        assert found.bound <= exact.objective + 1e-6, seed
        if found.assignments is not None and not model.unread:
            report = score(problem, found.assignments)
            assert report.valid, seed
            assert report.objective == pytest.approx(found.objective), seed
        settled += found.proved
    assert settled >= 80  # a bound of 0 would be true too


@pytest.mark.parametrize("seed", range(100, 125))
def test_the_whole_search_proves_what_the_compact_model_does(seed):
    problem = drawn(seed)
    found = large.search(problem, Budget.of(120))
    assert found.proved
    assert found.objective == pytest.approx(compact.search(problem, Budget.of(60)).objective)
