"""The solver against the checker, which shares none of its logic, on random problems over all the rules."""

import random

import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from shiftwright.checker import check
from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment
from shiftwright.schemas import load_problem
from shiftwright.solver import compact, solve
from shiftwright.solver.budget import Budget
from tests.rosters import brute
from tests.rosters.draw import draw_problem

SEEDS = st.integers(0, 2**32).map(random.Random)
TINY = [(1, 7, 1), (1, 8, 1), (1, 4, 2), (2, 2, 2), (2, 3, 1), (2, 4, 1), (3, 2, 1), (3, 1, 2)]


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


def tiny_document(draw):
    document = draw_problem(draw, *draw.choice(TINY), rotating=draw.random() < 0.15)
    assume(brute.schedule_count(load_problem(document)) <= 300)
    return document


def with_only(document, paths):
    kept = {
        key: [item for i, item in enumerate(document[key]) if f"/{key}/{i}" in paths]
        for key in ("demand", "rules", "requests")
    }
    if "published" in document and "/published/frozen_before" not in paths:
        kept["published"] = {"assignments": document["published"]["assignments"]}
    return load_problem(document | kept)


@seeded(120)
@given(SEEDS)
def test_status_and_optimum_are_those_of_enumeration(draw):
    problem = load_problem(tiny_document(draw))
    best, result = brute.optimum(problem), solve(problem).to_json()
    if best is None:
        assert result["status"] == "infeasible"
        return
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(best))
    again = check(problem, result["assignments"])
    assert again.valid
    assert again.objective == result["objective"]


@seeded(40)
@given(SEEDS)
def test_a_conflict_is_infeasible_and_minimal(draw):
    document = tiny_document(draw)
    for member in document["demand"] + document["rules"] + document["requests"]:
        if draw.random() < 0.7:
            member.pop("cost", None)
            member.pop("under_cost", None)
    result = solve(load_problem(document)).to_json()
    assume(result["status"] == "infeasible")
    paths = {member["path"] for member in result["conflict"]}
    assert not brute.feasible(with_only(document, paths))
    assert all(brute.feasible(with_only(document, paths - {path})) for path in paths)
    assert result["closest"]["violations"]


@seeded(25)
@given(SEEDS)
def test_closest_misses_least_and_keeps_the_rules(draw):
    document = tiny_document(draw)
    document["demand"].append({"need": draw.randint(1, 3)})
    problem = load_problem(document)
    hard = {row.path for row in problem.demand if row.under_cost is None}
    rows = [row | {"exact": False} for row in document["demand"]]
    problem = load_problem(document | {"demand": rows})
    missed = [
        sum(miss.amount for miss in report.violations)
        for report in brute.reports(problem)
        if all(miss.path in hard for miss in report.violations)
    ]
    assume(missed and min(missed) > 0)
    violations = solve(problem).to_json()["closest"]["violations"]
    assert {violation["path"] for violation in violations} <= hard
    assert sum(violation["amount"] for violation in violations) == pytest.approx(min(missed))


@seeded(100)
@given(SEEDS)
def test_the_model_prices_any_roster_as_the_checker_does(draw):
    """Reaches horizons that are too long to enumerate: weeks, months, windows and rotations."""
    size = draw.randint(1, 3), draw.choice([7, 9, 14]), 2
    document = draw_problem(draw, *size, rotating=draw.random() < 0.2)
    for member in document["rules"] + document["requests"]:
        if not member.keys() & {"pay_factor", "credit_hours"}:
            member.setdefault("cost", 3)
    problem = load_problem(document | {"demand": [row | {"under_cost": 5} for row in document["demand"]]})
    roster = {
        Assignment(person.id, draw.choice(duties), draw.choice(person.roles))
        for person in problem.employees
        for duties in problem.duties
        if duties and draw.random() < 0.55
    }

    def fix(grid):
        for assignment, flag in grid.options():
            grid.model.addCons(flag == int(assignment in roster))

    report, found = score(problem, list(roster)), compact.search(problem, Budget.of(60), further=fix)
    assert found.infeasible != report.valid
    assert not report.valid or found.objective == pytest.approx(report.objective)
