import math
import random
from fractions import Fraction

import pytest

from shiftwright import examples
from shiftwright.checker import check
from shiftwright.schemas import load_problem
from shiftwright.solver import solve


def uncertain(row, levels, **fields):
    outcomes = [{"probability": chance, "set": {"demand_scale": scale}} for chance, scale in levels]
    types = [{"id": "worker", "cost": 5}]
    return {"kind": "staffing", "worker_types": types, "demand": [row], "outcomes": outcomes} | fields


@pytest.mark.parametrize("seed", range(8))
def test_the_workforce_is_the_newsvendors(seed):
    draw = random.Random(seed)
    levels = [(chance, draw.randint(1, 30)) for chance in (0.2, 0.5, 0.3)]
    under = draw.choice([1.3, 2.9, 6.1])

    def expected(hired):
        return 5 * hired + under * sum(chance * max(7 * need - 5 * hired, 0) for chance, need in levels)

    problem = load_problem(uncertain({"need": 1, "under_cost": under}, levels))
    result = solve(problem).to_json()
    assert result["objective"] == pytest.approx(min(map(expected, range(50))))
    hired = result["metrics"]["headcount"]
    assert [o["metrics"]["short"] for o in result["outcomes"]] == [
        max(7 * n - 5 * hired, 0) for _, n in levels
    ]
    mean = math.ceil(sum(Fraction(str(chance)) * need for chance, need in levels))
    for_the_mean = min(range(50), key=lambda hired: 5 * hired + under * max(7 * mean - 5 * hired, 0))
    assert result["on_the_mean"]["objective"] == pytest.approx(expected(for_the_mean))
    again = check(problem, result["assignments"], result["outcomes"])
    assert (again.valid, again.objective) == (True, result["objective"])


def test_hard_demand_holds_in_every_outcome_and_the_mean_would_miss_it():
    result = solve(load_problem(uncertain({"need": 10}, [(0.9, 1), (0.1, 2)], days_off=0))).to_json()
    mean = result["on_the_mean"]
    assert result["metrics"]["headcount"] == 20
    assert (mean["workers"], mean["status"], mean["short"]) == (
        {"worker": 11},
        "infeasible",
        pytest.approx(6.3),
    )


def test_the_depot_saves_a_wage_by_not_planning_on_the_mean():
    result = solve(load_problem(examples.read("uncertain-demand"))).to_json()
    assert (result["metrics"]["headcount"], result["objective"]) == (22, 15736)
    assert (result["on_the_mean"]["workers"], result["on_the_mean"]["extra_cost"]) == ({"sorter": 17}, 700)
