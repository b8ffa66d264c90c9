"""Rosters that are too large for the compact model."""

import math
import subprocess
import sys
from dataclasses import dataclass, replace

import pytest

from shiftwright.checker.roster import score
from shiftwright.problem.types import Rule
from shiftwright.rules.base import breaches
from shiftwright.rules.run import Run
from shiftwright.schemas import load_problem
from shiftwright.solver import large, solve
from shiftwright.solver.budget import Budget
from shiftwright.solver.compact.rules import constrain
from shiftwright.solver.large import automaton, best, menu
from shiftwright.solver.large.model import build_model
from tests.large.wards import searched, searched_problem, ward
from tests.rosters.make import roster


def test_the_bound_meets_a_known_optimum():
    # 20 people with 15 shifts each fill 300 of 28 x 12 places, whoever works when.
    document = roster(
        [f"n{i}" for i in range(20)],
        28,
        demand=[{"shift": shift, "need": 4, "under_cost": 7} for shift in "ELN"],
        rules=[
            {"rule": "rest", "hours": 11},
            {"rule": "run", "of": "work", "min": 2, "max": 4},
            {"rule": "total", "of": "shifts", "max": 15},
        ],
    )
    found = searched(document, gap=0)
    assert (found.objective, found.bound) == pytest.approx((36 * 7, 36 * 7))


def test_the_same_seed_gives_the_same_roster_and_another_seed_another():
    def lines(seed):
        return [
            (one.employee, one.duty.day, one.duty.shift.id) for one in searched(ward(), seed=seed).assignments
        ]

    assert lines(1) == lines(1) != lines(2)


@pytest.mark.parametrize("money", [0.001, 1000])
def test_the_currency_makes_no_difference(money):
    assert searched(ward(money=money)).objective / money == pytest.approx(
        searched(ward()).objective, rel=0.005
    )


@pytest.mark.parametrize(
    "rules",
    [
        [{"rule": "fair", "of": "shifts", "shifts": ["N"], "max_spread": 1}],
        [{"rule": "fair", "of": "weekends", "cost": 5, "max_spread": 1}],
        [{"rule": "apart", "who": ["n0", "n1", "n2"]}, {"rule": "apart", "who": ["n3", "n4"], "cost": 9}],
        [{"rule": "accompanied", "who": ["n0", "n1"], "by": ["n2", "n3"]}],
        [
            {"rule": "weekly_rest", "hours": 36},
            {"rule": "total", "of": "hours", "window_days": 10, "max": 64},
        ],
    ],
    ids=lambda rules: rules[0]["rule"],
)
def test_further_rules_leave_a_roster_near_its_bound(rules):
    assert searched(ward(more_rules=rules), gap=0.05).assignments


def test_a_cyclic_ward_keeps_its_rules_across_the_wrap():
    assert searched(ward(horizon={"start": "2027-01-04", "days": 28, "cyclic": True}), gap=0.05).assignments


@pytest.mark.parametrize(
    "document",
    [
        ward(demand=[{"shift": shift, "need": 5} for shift in "ELN"]),  # 420 shifts, and 24 x 17 allowed
        ward(more_rules=[{"rule": "total", "of": "shifts", "who": ["n3"], "max": 13}]),  # of 112 hours
        ward(
            more_rules=[
                {"rule": "total", "of": "shifts", "shifts": ["N"], "who": ["n0"], "max": 0},
                {"rule": "fair", "of": "shifts", "shifts": ["N"], "max_spread": 1},  # 23 nights, of 28
            ]
        ),
    ],
    ids=["demand", "one person", "fairness"],
)
def test_a_ward_with_no_roster_is_proved_to_have_none(document):
    assert searched(document).infeasible


def test_progress_only_improves_and_a_cancel_keeps_the_best():
    heard = []
    problem = load_problem(ward(people=40, days=56, options={"time_limit_s": 600}))
    result = solve(
        problem,
        on_progress=heard.append,
        cancelled=lambda: sum(one.objective is not None for one in heard) >= 2,
    )
    objectives = [one.objective for one in heard if one.objective is not None]
    assert result.status == "feasible"
    assert objectives == sorted(objectives, reverse=True)
    assert result.objective <= objectives[-1]


def first_roster(problem):
    heard = []
    budget = Budget.of(90, lambda: any(one.assignments for one in heard))
    found = large.search(problem, budget, heard.append)
    assert score(problem, found.assignments).valid
    assert found.bound <= found.objective < math.inf
    return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Newcomer(Rule):
    """A kind of rule that has its check and its constraints, but no tracker."""

    kind = "newcomer"

    means: Run

    def words(self):
        return self.means.words()


breaches.register(Newcomer, lambda rule, lines: breaches(rule.means, lines))
constrain.register(Newcomer, lambda rule, grid, lines: constrain(rule.means, grid, lines))


def test_a_rule_that_the_lines_do_not_know_is_kept_by_scip():
    plain, run = load_problem(ward(people=16, days=14)), Run(path="/rules/9", of="work", max=3)
    found = first_roster(replace(plain, rules=(*plain.rules, Newcomer(path=run.path, means=run))))
    known = replace(plain, rules=(*plain.rules, run), options=replace(plain.options, gap=0.05))
    assert found.bound <= searched_problem(known).objective


def test_an_automaton_that_grows_too_large_still_leaves_a_roster(monkeypatch):
    monkeypatch.setattr(automaton, "STEPS_A_DAY", 30)
    problem = load_problem(ward(people=16, days=14))
    assert build_model(problem, Budget.of(60)).unread
    first_roster(problem)


def test_a_sample_of_split_days_leaves_a_roster_and_claims_no_bound(monkeypatch):
    monkeypatch.setattr(menu, "COMBINATIONS_A_DAY", 20)
    document = roster(
        [{"id": "cook", "count": 12, "max_shifts_per_day": 2, "hourly_rate": 10}],
        shifts=[{"id": "F", "from": "08:00", "to": "20:00", "hours": [2, 6]}],
        demand=[{"from": "08:00", "step_minutes": 120, "curve": [3, 5, 8, 2, 8, 4]}],
    )
    assert first_roster(load_problem(document)).bound == 0


def test_importing_the_package_does_not_load_numba():
    program = "import sys, shiftwright.solver.large; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0


def test_a_far_better_roster_is_told_however_slow_the_telling(monkeypatch):
    monkeypatch.setattr(best, "TELLING_SHARE", 1e-30)
    model, told = build_model(load_problem(roster("a", 2)), Budget.of(60)), []
    monkeypatch.setattr(type(model), "assignments", lambda *_: ())
    standing = best.Best(model, Budget.of(60), lambda found: told.append(found.objective / model.scale.unit))
    for cost in (100, 99, 50, 49):
        standing.offer(cost, list)
    assert told == pytest.approx([100, 50])
