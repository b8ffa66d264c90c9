"""People with no wage cost nothing, and are still not given shifts that nothing asks for."""

from hypothesis import assume, given

from shiftwright import examples
from shiftwright.checker.roster import score
from shiftwright.problem.types import Assignment
from shiftwright.schemas import load_problem
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.roster.trim import trimmed
from tests.rosters.draw import draw_problem
from tests.rosters.make import lines, roster, solved
from tests.rosters.test_against_brute_force import SEEDS, seeded

ONE_EACH = [{"shift": "E", "need": 1}, {"shift": "L", "need": 1}]


def test_only_the_needed_shifts_are_worked():
    document = roster("abcdef", demand=ONE_EACH, rules=[{"rule": "rest", "hours": 11}])
    assert len(solved(document)["assignments"]) == 14


def test_contracts_wishes_and_published_shifts_stay():
    document = roster(
        "abc",
        rules=[{"rule": "total", "of": "shifts", "who": ["a"], "min": 3}],
        requests=[{"employee": "b", "want": "work", "days": ["mon"], "cost": 1}],
        published={"assignments": lines(c="EE"), "change_cost": 0.01},
    )
    assert [person["shifts"] for person in solved(document)["people"]] == [3, 1, 2]


def test_the_closest_roster_has_none_to_spare_either():
    assert solved(examples.read("no-schedule"))["closest"]["metrics"]["over"] == 0


@seeded(60)
@given(SEEDS)
def test_trimming_breaks_no_rule_and_costs_nothing(draw):
    document = draw_problem(draw, 3, 7, 2, rotating=draw.random() < 0.2)
    for person in document["employees"]:
        person.pop("hourly_rate", None)
    problem = load_problem(document)
    busy = dict.fromkeys(every_assignment(problem), -1000)
    full = compact.search(problem, Budget.of(30), prices=busy, quick=True).assignments
    assume(full)
    after = score(problem, trimmed(problem, full, Budget.of(30)))
    assert after.valid
    assert after.objective <= score(problem, full).objective + 1e-6


def every_assignment(problem):
    duties = [duty for day in problem.duties for duty in day]
    return [
        Assignment(one.id, duty, role) for one in problem.employees for role in one.roles for duty in duties
    ]
