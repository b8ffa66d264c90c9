from collections import Counter

import pytest

from shiftwright import examples
from shiftwright.checker.staffing import check
from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from shiftwright.solver.staffing import branching

NIGHT = {"id": "N", "start": "22:00", "end": "06:00"}
MORNING = {"id": "M", "start": "06:00", "end": "14:00"}


def staffing(*demand, **fields):
    return {"kind": "staffing", "worker_types": [{"id": "worker"}], "demand": list(demand)} | fields


def solved(document, **hooks):
    problem = load_problem(document)
    result = solve(problem, **hooks).to_json()
    if result["objective"] is not None:
        report = check(problem, result["assignments"], result.get("outcomes"))
        assert (report.violations, report.objective) == ([], result["objective"])
    return result


def shifts_each(result):
    return sorted(Counter(entry["employee"] for entry in result["assignments"]).values())


@pytest.mark.parametrize(
    ("name", "objective"),
    [
        ("jeddah-radisson", 6),
        ("jeddah-two-off-together", 10),
        ("jeddah-two-off-any", 9),
        ("jeddah-floor", 18),
        ("textbook-post-office", 23),
        ("hierarchy-2-off", 368),
        ("hierarchy-4-off", 578),
        ("hierarchy-breaks", 254),
    ],
)
def test_studies(name, objective):
    result = solved(examples.read(name))
    assert (result["status"], result["objective"], result["gap"]) == ("optimal", objective, 0)


@pytest.mark.parametrize("scale", [1, 1.37, 2.9, 400])
@pytest.mark.parametrize("name", ["hierarchy-2-off", "textbook-post-office"])
def test_plain_branching_agrees_with_scip(name, scale, monkeypatch):
    document = examples.read(name) | {"demand_scale": scale}
    quick = solve(load_problem(document))
    monkeypatch.setattr(branching, "MOST_NODES", 0)
    assert solve(load_problem(document)).objective == quick.objective


@pytest.mark.parametrize("together", [False, True])
def test_workers_get_their_full_week(together):
    result = solved(staffing({"need": {"mon": 3, "thu": 1}}, consecutive_days_off=together))
    assert shifts_each(result) == [5, 5, 5]


def test_days_without_a_shift_serve_as_the_days_off():
    shift = MORNING | {"days": ["mon", "tue", "wed", "fri", "sat"]}
    result = solved(staffing({"need": {"mon": 1}}, shifts=[shift], consecutive_days_off=True))
    assert shifts_each(result) == [4]  # two days in a row cost one working day, wherever they lie


@pytest.mark.parametrize("against", [{"exact": True}, {"over_cost": 0.1}])
def test_weeks_are_filled_only_where_nothing_speaks_against_it(against):
    result = solved(staffing({"need": {"mon": 2, "tue": 0, "wed": 0, "thu": 0, "fri": 0}} | against))
    assert Counter(entry["day"] for entry in result["assignments"]) == {"mon": 2, "sat": 2, "sun": 2}


@pytest.mark.parametrize(("rest", "workers"), [(0, 1), (11, 2)])
def test_rest_holds_from_sunday_night_to_monday_morning(rest, workers):
    rows = {"shift": "N", "need": {"sun": 1}}, {"shift": "M", "need": {"mon": 1}}
    assert solved(staffing(*rows, shifts=[NIGHT, MORNING], rest_hours=rest))["objective"] == workers


@pytest.mark.parametrize(("rest", "workers"), [(24, 1), (24.5, 2)])
def test_rest_holds_across_a_day_off(rest, workers):
    rows = {"shift": "N", "need": {"mon": 1}}, {"shift": "M", "need": {"wed": 1}}
    assert solved(staffing(*rows, shifts=[NIGHT, MORNING], rest_hours=rest))["objective"] == workers


def test_a_week_must_close_on_itself():
    # Each shift bars the next day's, round an odd circle: at most two are busy, yet it takes three.
    assert solved(staffing({"need": 1}, shifts=[MORNING], rest_hours=17, days_off=0))["objective"] == 3


def test_sunday_night_covers_monday_morning():
    result = solved(
        staffing({"days": ["mon"], "from": "02:00", "to": "04:00", "need": 2, "exact": True}, shifts=[NIGHT])
    )
    assert sum(entry["day"] == "sun" for entry in result["assignments"]) == 2


def test_somebody_must_cover_a_break():
    shift = MORNING | {"breaks": [{"minutes": 30, "earliest": 180, "latest": 270}]}
    # Six on the floor, and four half hours in which to take a break: eight people, two at a time.
    result = solved(staffing({"days": ["mon"], "from": "06:00", "to": "14:00", "need": 6}, shifts=[shift]))
    assert (result["objective"], result["metrics"]["hours"]) == (8, 8 * 5 * 7.5)


def test_a_minimum_is_hired_even_with_nothing_to_do():
    result = solved(staffing({"need": 0, "exact": True}, worker_types=[{"id": "guard", "min": 2, "cost": 4}]))
    assert (result["objective"], result["metrics"]["workers"], result["assignments"]) == (8, {"guard": 2}, [])


def test_no_more_unpaid_workers_are_taken_on_than_needed():
    assert (
        solved(staffing({"need": 5}, worker_types=[{"id": "volunteer", "cost": 0}]))["metrics"]["headcount"]
        == 7
    )


def test_a_large_workforce_is_stored_as_counts():
    stored = solve(load_problem(staffing({"need": 50_000}))).stored()
    assert stored["objective"] == sum(week["count"] for week in stored["weeks"]) == 70_000
    assert len(stored["weeks"]) < 22


def test_stopping_at_a_gap_is_not_called_optimal_and_progress_is_told():
    document, seen = examples.read("hierarchy-breaks"), []
    document["demand"] = [row | {"under_cost": 100} for row in document["demand"]]
    result = solved(document | {"options": {"gap": 0.9}}, on_progress=seen.append)
    assert result["status"] == "feasible"
    assert result["bound"] <= 254 < result["objective"] <= seen[-1].objective
    assert seen[-1].result().objective == result["objective"]


def test_a_cancelled_solve_claims_nothing():
    assert solved(examples.read("hierarchy-breaks"), cancelled=lambda: True)["status"] == "no_solution"


def test_alternatives_reach_for_dearer_workforces_when_equal_ones_run_out():
    types = [{"id": "cheap", "roles": ["desk"]}, {"id": "dear", "cost": 1.25, "roles": ["desk"]}]
    document = staffing(
        {"need": 1, "exact": True}, worker_types=types, days_off=0, options={"alternatives": 2}
    )
    assert [other["objective"] for other in solved(document)["alternatives"]] == [1.25, 2.25]


def test_alternatives_deal_the_same_counts_another_way():
    result = solved(staffing({"need": 5, "exact": True}, options={"alternatives": 4}))
    assert [other["objective"] for other in result["alternatives"]] == [7] * 4


class TestNoWorkforce:
    def conflict(self, document):
        result = solved(document)
        assert result["status"] == "infeasible"
        return {member["path"]: member["message"] for member in result["conflict"]}, result

    def test_too_few_may_be_hired(self):
        document = staffing(
            {"need": 1}, {"need": 5, "under_cost": 1}, {"need": 5}, worker_types=[{"id": "cook", "max": 6}]
        )
        conflict, result = self.conflict(document)
        assert conflict == {
            "/demand/2": "The week needs 35 working days, but 6 people can work only 30",
            "/worker_types/0/max": "At most 6 workers of type cook may be hired; it would take 7",
        }
        assert sum(miss["amount"] for miss in result["closest"]["violations"]) == 5
        assert "notes" not in result

    def test_what_it_would_take_counts_the_demand_outside_the_conflict_too(self):
        rows = ({"days": [day], "need": need} for day, need in (("mon", 7), ("tue", 8), ("wed", 9)))
        conflict, _ = self.conflict(staffing(*rows, worker_types=[{"id": "cook", "max": 6}]))
        assert conflict["/worker_types/0/max"].endswith("it would take 9")

    def test_no_shift_reaches(self):
        conflict, result = self.conflict(
            staffing({"days": ["tue"], "from": "12:00", "to": "16:00", "need": 2}, shifts=[MORNING])
        )
        assert conflict == {"/demand/0": "Tuesday needs 2 people at 14:00-16:00, but no shift runs then"}
        assert (result["closest"]["metrics"]["short"], result["closest"]["metrics"]["headcount"]) == (4, 2)

    def test_rows_that_contradict_each_other(self):
        conflict, _ = self.conflict(staffing({"need": 3}, {"need": 1}, {"need": {"fri": 2}, "exact": True}))
        assert list(conflict) == ["/demand/0", "/demand/2"]
        assert conflict["/demand/2"] == "Friday needs exactly 2 people"

    def test_the_outcome_is_named(self):
        outcomes = [
            {"name": "calm", "probability": 1},
            {"name": "flood", "probability": 0, "set": {"demand_scale": 9}},
        ]
        conflict, _ = self.conflict(
            staffing({"need": 1}, worker_types=[{"id": "w", "max": 4}], outcomes=outcomes)
        )
        assert conflict["/demand/0"].startswith("In flood, Monday needs 9 people")

    def test_it_says_so_when_time_runs_out(self):
        document = staffing({"need": 5}, {"need": 1}, worker_types=[{"id": "w", "max": 6}])
        asked = iter([False] * 2)
        result = solved(document, cancelled=lambda: next(asked, True))
        assert result["status"] == "infeasible"
        assert any("minimal" in note for note in result["notes"])
