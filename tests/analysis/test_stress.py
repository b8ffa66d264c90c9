import math
from statistics import NormalDist

import pytest

from shiftwright.analysis.stress import stress_test
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem
from shiftwright.solver import solve

DRAWS = 40_000


def stressed(document, assignments=None, **settings):
    problem = load_problem(document)
    result = {"status": "feasible", "assignments": assignments} if assignments else solve(problem).to_json()
    return stress_test(problem, result, {"draws": DRAWS, "absence": 0, "demand_spread": 0} | settings)


def team(size, *demand, **fields):
    types = [{"id": "w", "min": size, "max": size}]
    return {"kind": "staffing", "worker_types": types, "days_off": 0, "demand": list(demand)} | fields


def near(chance):
    return pytest.approx(chance, abs=4 * math.sqrt(chance * (1 - chance) / DRAWS))


def test_absence_is_binomial_and_days_are_independent():
    answer = stressed(team(12, {"need": 10}), absence=0.1)
    absent = [math.comb(12, k) * 0.1**k * 0.9 ** (12 - k) for k in range(13)]
    daily = sum(absent[3:])
    assert [day["chance"] for day in answer["days"]] == [near(daily)] * 7
    assert answer["overall"]["chance"] == near(1 - (1 - daily) ** 7)
    expected = 7 * sum(chance * max(k - 2, 0) for k, chance in enumerate(absent))
    assert answer["overall"]["expected_short"] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("row", "first_short"),
    [
        ({"need": 100, "per_worker": 10}, 1.11),
        ({"need": 10}, 1.15),
    ],  # a workload rounds up, people to the nearest
)
def test_demand_is_normal_in_whole_percents(row, first_short):
    answer = stressed(team(11, row), demand_spread=0.2)
    assert answer["days"][0]["chance"] == near(1 - NormalDist(1, 0.2).cdf(first_short - 0.005))


def test_the_interval_holds_the_true_chance_19_times_in_20():
    days = [
        day
        for seed in range(60)
        for day in stressed(team(1, {"need": 1}), absence=0.2, draws=300, seed=seed)["days"]
    ]
    assert 0.92 <= sum(day["low"] <= 0.2 <= day["high"] for day in days) / len(days) <= 0.98


def test_a_seed_repeats_and_nothing_is_short_without_chance():
    document = team(3, {"need": 3})
    assert (
        stressed(document, absence=0.1)
        == stressed(document, absence=0.1)
        != stressed(document, absence=0.1, seed=1)
    )
    calm = stressed(document)["overall"]
    assert (calm["chance"], calm["low"], calm["high"]) == (0, 0, pytest.approx(3.84 / DRAWS, rel=0.01))


def test_a_roster_is_judged_by_shift_and_across_midnight():
    roster = {
        "kind": "roster",
        "horizon": {"start": "2027-01-04", "days": 2},
        "employees": [{"id": "p", "count": 3}],
        "shifts": [
            {"id": "D", "start": "06:00", "end": "22:00"},
            {"id": "N", "start": "22:00", "end": "06:00"},
        ],
        "demand": [{"days": ["tue"], "from": "04:00", "to": "08:00", "need": 1}],
    }
    worked = [("p-1", 0, "N"), ("p-2", 1, "D"), ("p-3", 1, "D")]
    answer = stressed(roster, [{"employee": e, "day": d, "shift": s} for e, d, s in worked], absence=0.3)
    by_shift = {(one["date"], one["shift"]): one["chance"] for one in answer["shifts"]}
    assert by_shift == {("2027-01-04", "N"): near(0.3), ("2027-01-05", "D"): near(0.09)}
    assert answer["days"][0]["chance"] == near(1 - 0.7 * 0.91)
    assert answer["overall"]["expected_short"] == pytest.approx(2 * 0.3 + 2 * 0.09, rel=0.03)


def test_outcomes_are_drawn_by_their_probability():
    outcomes = [{"probability": 0.75}, {"probability": 0.25, "set": {"demand_scale": 2}}]
    assert stressed(team(3, {"need": 2, "under_cost": 1}, outcomes=outcomes))["overall"]["chance"] == near(
        0.25
    )


def test_bad_settings_are_all_named():
    with pytest.raises(BadInput) as refusal:
        stressed(team(1, {"need": 1}), absence="5", draws=10**9, demand_spread="nan", sead=1)
    assert {fault.path for fault in refusal.value.faults} == {"/absence", "/draws", "/demand_spread", "/sead"}
