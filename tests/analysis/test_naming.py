import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from shiftwright import examples
from shiftwright.analysis.naming import roster_problem
from shiftwright.checker import check
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from tests.staffing.draw import problems, seeded


def named(document, **settings):
    result = solve(load_problem(document)).to_json()
    return roster_problem(document, result, {"start": "2027-01-04"} | settings), result


def as_it_stands(roster):
    return check(load_problem(roster), roster["published"]["assignments"])


@pytest.mark.parametrize("name", ["seniors-and-juniors", "jeddah-two-off-together", "dining-two-divisions"])
def test_the_roster_solves_as_it_stands_at_the_same_cost(name):
    roster, result = named(examples.read(name), days=14)
    solved = solve(load_problem(roster)).to_json()
    assert (solved["status"], solved["objective"]) == ("optimal", 2 * result["objective"])
    assert len(roster["employees"]) == result["metrics"]["headcount"]
    assert "metadata" not in roster


def test_it_takes_names_and_leave():
    roster, _ = named(examples.read("seniors-and-juniors"), days=7)
    roster["employees"][2]["name"] = "Ada"
    first = next(one for one in roster["published"]["assignments"] if one["employee"] == "junior-1")
    roster["requests"].append({"employee": "junior-1", "want": "off", "days": [first["date"]]})
    solved = solve(load_problem(roster)).to_json()
    assert solved["status"] == "optimal"
    assert ("junior-1", first["date"]) in {(one["employee"], one["date"]) for one in solved["changes"]}


@seeded(60)
@given(problems(most_days=7, most_need=3, most_hired=(None,)), st.integers(20, 28), st.integers(1, 16))
def test_any_staffing_week_gives_a_feasible_roster_on_any_dates(document, first, days):
    result = solve(load_problem(document)).to_json()
    assume(result["metrics"].get("headcount"))
    roster = roster_problem(document, result, {"start": f"2027-03-{first}", "days": days})
    assert as_it_stands(roster).violations == []


def test_the_first_morning_and_a_clock_change_are_excepted_and_nothing_else():
    document = {
        "kind": "staffing",
        "worker_types": [{"id": "guard"}, {"id": "spare", "cost": 9}],
        "days_off": 0,
        "rest_hours": 16,
        "shifts": [
            {"id": "N", "start": "16:00", "end": "00:00"},
            {"id": "L", "start": "23:00", "end": "01:00"},
        ],
        "demand": [{"shift": "N", "need": 1}, {"from": "00:00", "to": "01:00", "need": 1}],
    }
    roster, _ = named(document, start="2027-03-22", days=14, timezone="Europe/Berlin")
    report = as_it_stands(roster)
    assert report.valid
    assert len(report.misses) == len(roster["metadata"]["notes"]) == 2
    assert [(row.get("under_cost"), len(row.get("days", ()))) for row in roster["demand"]] == [
        (None, 0),
        (None, 13),
        (1000, 1),
    ]


def test_an_outcome_brings_its_own_demand():
    document = examples.read("uncertain-demand")
    roster, result = named(document, outcome="rush", days=7)
    assert as_it_stands(roster).objective == result["outcomes"][2]["objective"]
    with pytest.raises(BadInput, match="did you mean rush"):
        named(document, outcome="rusj")
