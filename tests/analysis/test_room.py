import math
import random
from fractions import Fraction

import pytest

from shiftwright import examples
from shiftwright.analysis.room import room_problem
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.schemas import load_problem
from shiftwright.solver import solve


def staffing(*demand, **fields):
    return {"kind": "staffing", "worker_types": [{"id": "worker"}], "demand": list(demand)} | fields


def room_of(document, **hooks):
    return solve(load_problem(document | {"room": True}), **hooks).to_json()["room"]


def fewest(loads, days_off):
    """With any days off, the peak and the week's total are all that count."""
    people = [math.ceil(load / 10) for load in loads]
    return max(*people, math.ceil(sum(people) / (7 - days_off)))


@pytest.mark.parametrize("seed", range(12))
def test_every_figure_matches_the_closed_form(seed):
    draw = random.Random(seed)
    loads, days_off = [Fraction(draw.randint(1, 150)) for _ in range(7)], draw.randint(0, 4)
    need = dict(zip(WEEKDAYS, map(int, loads), strict=True))
    room, hired = (
        room_of(staffing({"need": need, "per_worker": 10}, days_off=days_off)),
        fewest(loads, days_off),
    )

    def after(days, change):
        return fewest([change(load) if day in days else load for day, load in enumerate(loads)], days_off)

    for days, part in [
        (range(7), room["overall"]),
        *(([day], part) for day, part in enumerate(room["days"])),
    ]:
        factor = 1 + Fraction(str(part["growth"] if part["growth"] is not None else 99))
        assert after(days, factor.__mul__) == hired
        assert part["growth"] is None or after(days, (factor + Fraction(1, 10_000)).__mul__) > hired
    assert [day["binds"] for day in room["days"]] == [after([d], lambda x: x + 10) > hired for d in range(7)]
    people = [math.ceil(load / 10) for load in loads]
    covered = min(sum(min(n, hired - 1) for n in people), (hired - 1) * (7 - days_off))
    (fewer,) = room["one_fewer"]
    assert (
        fewer["short"] == sum(people) - covered == sum(c["need"] - c["staffed"] for c in fewer["uncovered"])
    )
    assert room["proved"]


def test_a_role_binds_though_juniors_have_days_to_spare():
    types = [{"id": "senior", "cost": 4, "roles": ["lead", "crew"]}, {"id": "junior", "roles": ["crew"]}]
    rows = {"role": "lead", "need": 5}, {"role": "crew", "need": {"mon": 3, "tue": 1}}
    room = room_of(staffing(*rows, worker_types=types))  # 7 seniors work all their 35 days
    assert [(one["role"], one["day"]) for one in room["binding"] if one["role"] == "crew"] == [
        ("crew", "mon")
    ]
    assert sum(one["role"] == "lead" for one in room["binding"]) == 7
    assert {one["type"]: one["short"] for one in room["one_fewer"]} == {"senior": 5, "junior": 1}


def test_with_soft_demand_a_hire_comes_when_it_pays():
    # A hire costs 5 and saves 2 on each day that is short: one day never pays for it, a week does.
    room = room_of(
        staffing(
            {"need": 95, "per_worker": 10, "under_cost": 2}, worker_types=[{"id": "w", "cost": 5}], days_off=0
        )
    )
    assert room["overall"]["growth"] == 0.0526  # 100 / 95
    assert [(day["growth"], day["binds"]) for day in room["days"]] == [(None, False)] * 7


def test_a_cap_on_hiring_is_no_room():
    room = room_of(staffing({"need": 4.5, "under_cost": 9}, worker_types=[{"id": "w", "max": 2}]))
    assert (room["overall"]["growth"], "already" in room["message"]) == (0, True)


def test_hard_demand_must_fit_in_the_busiest_outcome():
    outcomes = [{"probability": 0.9}, {"probability": 0.1, "set": {"demand_scale": 1.5}}]
    room = room_of(staffing({"need": 50, "per_worker": 10}, days_off=0, outcomes=outcomes))
    assert room["overall"]["growth"] == 0.0666  # 80 / 75
    assert {gap["outcome"] for gap in room["one_fewer"][0]["uncovered"]} == {"outcome 2"}


def test_the_question_keeps_the_workforce_of_the_result():
    document = examples.read("textbook-post-office")
    generous = {"status": "feasible", "metrics": {"workers": {"worker": 30}}}
    result = solve(load_problem(room_problem(document, generous))).to_json()
    assert result["metrics"]["workers"] == {"worker": 30}
    assert result["room"]["overall"]["growth"] > 0.25
    assert result["room"]["one_fewer"][0]["short"] == 0


def test_what_time_did_not_settle_is_marked():
    asked = iter([False] * 3)
    room = room_of(examples.read("textbook-post-office"), cancelled=lambda: next(asked, True))
    assert (room["proved"], room["overall"]) == (False, {"growth": 0, "proved": False})
    assert room["one_fewer"][0]["short"] <= 5
