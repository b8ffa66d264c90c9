"""What a result says beyond its objective: changes, alternatives, conflicts, and who can cover."""

import random
from dataclasses import replace

import pytest

from shiftwright import examples
from shiftwright.checker import check
from shiftwright.checker.cover import who_can_cover
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem
from shiftwright.solver import SolverFault, solve
from shiftwright.solver.budget import Budget
from shiftwright.solver.explain.minimal import shrink
from shiftwright.solver.roster import answer
from shiftwright.solver.roster.found import Found
from tests.rosters.draw import draw_problem
from tests.rosters.make import SHIFTS, lines, roster, solved

ONE_EARLY = [{"shift": "E", "need": 1, "exact": True}]


def test_a_replan_lists_its_changes():
    published = {"assignments": lines(a="EE-", b="--E")}
    leave = {"employee": "a", "want": "off", "days": ["tue"]}
    result = solved(
        roster("ab", 3, shifts=SHIFTS[:1], demand=ONE_EARLY, published=published, requests=[leave])
    )
    changes = [(c["employee"], c["date"], len(c["before"]), len(c["after"])) for c in result["changes"]]
    assert changes == [("a", "2027-01-05", 1, 0), ("b", "2027-01-05", 0, 1)]


def test_nothing_moves_before_the_frozen_date():
    people = [{"id": "a", "hourly_rate": 9}, {"id": "b", "hourly_rate": 1}]
    published = {"assignments": lines(a="EEE"), "frozen_before": "2027-01-06"}
    document = roster(people, 3, demand=ONE_EARLY, published=published)
    assert [one["employee"] for one in solved(document)["assignments"]] == ["a", "a", "b"]
    blocked = solved(document | {"requests": [{"employee": "a", "want": "off", "days": ["mon"]}]})
    assert {member["path"] for member in blocked["conflict"]} == {"/requests/0", "/published/frozen_before"}


def test_alternatives_are_more_than_swaps_of_like_people():
    # Two days. The like people: one does both, or one each. The dear one: the first, the second, or both.
    people = [{"id": "p", "count": 2, "hourly_rate": 1}, {"id": "dear", "hourly_rate": 2}]
    document = roster(people, 2, shifts=SHIFTS[:1], demand=ONE_EARLY, options={"alternatives": 9})
    result = solved(document)
    assert [result["objective"]] + [other["objective"] for other in result["alternatives"]] == [
        16,
        16,
        24,
        24,
        32,
    ]
    assert all(check(load_problem(document), other["assignments"]).valid for other in result["alternatives"])


def test_a_conflict_names_people_dates_and_figures():
    assert [member["message"] for member in solved(examples.read("no-schedule"))["conflict"]] == [
        "Tuesday 5 January needs 3 people on nights, but only Ada and Ben can work then",
        "The rule for Dev is no shifts on nights",
        "Cleo is away from Tuesday 5 January to Wednesday 6 January",
    ]


def test_closest_breaks_a_rule_only_where_rules_contradict():
    rules = [{"rule": "total", "of": "shifts", "min": 3}, {"rule": "total", "of": "shifts", "max": 2}]
    closest = solved(roster(rules=rules, demand=[{"need": 1}]))["closest"]
    assert closest["metrics"]["short"] == 4
    assert [v["path"] for v in closest["violations"] if v["path"] != "/demand/0"] == ["/rules/1"]


def test_shrinking_owns_up_when_it_cannot_tell():
    def holds(members, budget):
        return None if 7 not in members else 3 not in members

    assert shrink(range(10), holds, Budget.of(60)) == ([3, 7], False)
    assert shrink(range(10), lambda members, _: not {3, 7} <= set(members), Budget.of(60)) == ([3, 7], True)


def test_a_roster_that_the_checker_rejects_is_never_returned(monkeypatch):
    monkeypatch.setattr(answer, "find", lambda *_: Found((), 0, 0))
    with pytest.raises(SolverFault, match="needs exactly 1 person on E"):
        solved(roster(demand=ONE_EARLY))


def test_a_cancel_before_any_roster_is_no_solution():
    assert solve(load_problem(examples.read("bank-it")), cancelled=lambda: True).status == "no_solution"


def test_progress_ends_at_the_result():
    seen = []
    result = solve(load_problem(examples.read("bank-it")), on_progress=seen.append)
    assert seen[-1].result().objective == result.objective


def test_metadata_is_handed_back():
    people, shifts = [{"id": "a", "metadata": {"hr": 7}}], [SHIFTS[0] | {"metadata": {"code": "x"}}]
    result = solved(roster(people, shifts=shifts, metadata={"team": 1}))
    handed_back = result["metadata"], result["people"][0]["metadata"], result["shifts"][0]["metadata"]
    assert handed_back == ({"team": 1}, {"hr": 7}, {"code": "x"})


def test_cover_ranks_by_added_cost_and_names_what_stops_the_rest():
    rates = {"ill": 2, "dear": 5, "cheap": 1, "tired": 1, "away": 1}
    document = roster(
        [{"id": one, "hourly_rate": rate} for one, rate in rates.items()],
        days=2,
        demand=[{"shift": "E", "need": {"tue": 1}}],
        rules=[{"rule": "rest", "hours": 11}],
        requests=[{"employee": "away", "want": "off"}],
    )
    wanted = {"date": "2027-01-05", "shift": "E", "replacing": "ill"}
    ranked = who_can_cover(load_problem(document), lines(ill="-E", tired="L-"), wanted)["candidates"]
    assert [
        (one["employee"], one["added_cost"], [v["path"] for v in one["violations"]]) for one in ranked
    ] == [
        ("cheap", -8, []),
        ("dear", 24, []),
        ("away", None, ["/requests/0"]),
        ("tired", None, ["/rules/0"]),
    ]
    with pytest.raises(BadInput, match="ill does not work E on Monday 4 January"):
        who_can_cover(load_problem(document), lines(ill="-E"), wanted | {"date": "2027-01-04"})


@pytest.mark.parametrize("seed", range(30))
def test_cover_agrees_with_checking_the_whole_roster(seed):
    draw = random.Random(seed)
    problem = load_problem(draw_problem(draw, people=3, days=6, rotating=seed % 6 == 0))
    result = solve(replace(problem, options=replace(problem.options, gap=0.2))).to_json()
    assignments = (result.get("closest") or result)["assignments"]
    before = check(problem, assignments)
    for given_up in assignments[:2] if before.valid else ():
        wanted = {key: value for key, value in given_up.items() if key != "employee"}
        others = [one for one in assignments if one is not given_up]
        for one in who_can_cover(problem, assignments, wanted | {"replacing": given_up["employee"]})[
            "candidates"
        ]:
            after = check(problem, [*others, given_up | {"employee": one["employee"], "role": one["role"]}])
            theirs = [miss for miss in after.violations if miss not in check(problem, others).violations]
            assert one["can"] >= after.valid
            assert one["can"] or theirs
            assert not after.valid or one["added_cost"] == pytest.approx(after.objective - before.objective)
