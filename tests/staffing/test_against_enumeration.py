"""The solver against two methods that know nothing of its model, only the checker."""

import os
from collections import Counter
from dataclasses import replace
from itertools import chain, combinations_with_replacement, product
from math import prod
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from pyscipopt import quicksum

from shiftwright.checker.staffing import check, score
from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from shiftwright.solver.scip import new_model
from shiftwright.solver.staffing import branching, search
from tests.staffing.draw import problems, seeded, workable_weeks

EFFORT = int(os.environ.get("SHIFTWRIGHT_TEST_EFFORT", "1"))


def every_workforce(problem):
    teams = []
    for kind in problem.worker_types:
        weeks = workable_weeks(problem, kind, 130)
        assume(weeks and len(weeks) ** kind.max < 2000)
        sizes = range(kind.min, kind.max + 1)
        teams.append([team for size in sizes for team in combinations_with_replacement(weeks, size)])
    assume(prod(map(len, teams)) < 1000)
    return [list(chain(*parts)) for parts in product(*teams)]


def best_mix_of_weeks(problem):
    """One variable for each workable week, with the cover that the checker gives it. None if infeasible."""
    with new_model() as model:
        cover, cost = [[] for _ in problem.needs], []
        for kind in problem.worker_types:
            weeks = workable_weeks(problem, kind, 400)
            assume(weeks)
            counts = [model.addVar(vtype="I") for _ in weeks]
            model.addCons(kind.min <= (quicksum(counts) <= (1000 if kind.max is None else kind.max)))
            cost.append(kind.cost * quicksum(counts))
            for week, count in zip(weeks, counts, strict=True):
                for terms, entry in zip(cover, score(problem, [week]).details["coverage"], strict=True):
                    terms.append(entry["staffed"] * count)
        for need, terms in zip(problem.needs, cover, strict=True):
            short = model.addVar(ub=0 if need.row.under_cost is None else None)
            over = model.addVar(ub=0 if need.row.exact else None)
            model.addCons(quicksum(terms) + short - over == need.people)
            cost.append((need.row.under_cost or 0) * short + need.row.over_cost * over)
        model.setObjective(quicksum(cost))
        model.optimize()
        return model.getObjVal() if model.getNSols() else None


def hard_short(violations):
    return sum(violation["amount"] for violation in violations)


def under(problem, paths):
    kinds = (
        kind if f"{kind.path}/max" in paths else replace(kind, max=None) for kind in problem.worker_types
    )
    return replace(
        problem, worker_types=tuple(kinds), demand=tuple(r for r in problem.demand if r.path in paths)
    )


@seeded(40 * EFFORT)
@given(problems(most_days=3, most_need=1, most_hired=(2, 1)))
def test_optimum_and_closest_match_every_workforce_tried_in_turn(document):
    problem = load_problem(document)
    reports = [score(problem, weeks) for weeks in every_workforce(problem)]
    result = solve(problem).to_json()
    if valid := [report.objective for report in reports if report.valid]:
        assert (result["status"], result["objective"]) == ("optimal", pytest.approx(min(valid)))
        again = check(problem, result["assignments"])
        assert (again.valid, again.objective) == (True, result["objective"])
        return
    exact = {row.path for row in problem.demand if row.exact}
    never_over = [
        report.to_json()["violations"]
        for report in reports
        if all(c["staffed"] <= c["need"] for c in report.details["coverage"] if c["path"] in exact)
    ]
    assert result["status"] == "infeasible"
    assert hard_short(result["closest"]["violations"]) == pytest.approx(min(map(hard_short, never_over)))


@seeded(25 * EFFORT)
@given(problems(most_days=6, most_need=7, most_hired=(None, None, 5)))
def test_counts_stay_exact_for_many_workers_and_conflicts_are_minimal(document):
    problem = load_problem(document)
    best, result = best_mix_of_weeks(problem), solve(problem).to_json()
    if best is not None:
        assert (result["status"], result["objective"]) == ("optimal", pytest.approx(best, abs=1e-5))
        return
    paths = {member["path"] for member in result["conflict"]}
    assert best_mix_of_weeks(under(problem, paths)) is None
    for path in paths:
        assert best_mix_of_weeks(under(problem, paths - {path})) is not None


@seeded(20 * EFFORT)
@given(problems(most_days=7, most_need=7, most_hired=(None, None, 5)))
def test_the_shortcuts_for_many_duties_change_no_answer(document):
    plain = solve(load_problem(document))
    with (
        patch.multiple(search, MANY_DUTIES=0, VERY_MANY_DUTIES=0),
        patch.object(branching, "MOST_COLUMNS", 0),
    ):
        staged = solve(load_problem(document))
    assert (staged.status, staged.objective) == (plain.status, pytest.approx(plain.objective))


@seeded(25 * EFFORT)
@given(problems(most_days=4, most_need=2, most_hired=(None, 3)))
def test_alternatives_are_valid_distinct_and_in_order(document):
    problem = load_problem(document | {"options": {"alternatives": 3}})
    result = solve(problem).to_json()
    assume(result["status"] == "optimal")
    schedules = [result, *result["alternatives"]]
    seen = set()
    for schedule in schedules:
        report = check(problem, schedule["assignments"])
        assert (report.valid, report.objective) == (True, schedule["objective"])
        weeks = {}
        for entry in schedule["assignments"]:
            name = entry.pop("employee")
            weeks[name] = f"{weeks.get(name, name[:2])} {entry}"
        seen.add(frozenset(Counter(weeks.values()).items()))
    objectives = [schedule["objective"] for schedule in schedules]
    assert objectives == sorted(objectives)
    assert len(seen) == len(schedules) <= 4
