"""Who can cover looks only near the day in question. Checking the whole roster must come to the same."""

import random
from collections import Counter

import pytest

from shiftwright.checker import check
from shiftwright.checker.cover import who_can_cover
from shiftwright.problem.faults import BadInput
from shiftwright.problem.types import Assignment
from shiftwright.schemas import load_problem
from shiftwright.schemas.assignments import dump_assignment, load_assignments
from tests.rosters.draw import draw_problem


def any_roster(draw, problem):
    """It breaks rules freely. Some people work most days, and some hardly ever."""
    return [
        dump_assignment(
            problem.calendar, Assignment(person.id, draw.choice(duties), draw.choice(person.roles))
        )
        for person in problem.employees
        for share in [draw.choice([0.02, 0.4, 0.7, 0.95])]
        for duties in problem.duties
        if duties and draw.random() < share
    ]


def broken(report):
    amounts = Counter()
    for miss in report.violations:
        amounts[miss.path, miss.employee] += miss.amount
    return amounts


@pytest.mark.parametrize("seed", range(60))
def test_cover_in_a_long_roster_agrees_with_checking_it_whole(seed):
    draw = random.Random(seed)
    document = draw_problem(draw, people=3, days=75)
    for rule in document["rules"][:2]:
        rule |= {} if "pay_factor" in rule else {"cost": 3}
    problem = load_problem(document)
    roster = any_roster(draw, problem)
    before = check(problem, roster)
    for given_up in draw.sample(roster, min(len(roster), 3)):
        others = [one for one in roster if one is not given_up]
        vacant = broken(check(problem, others))
        wanted = {key: value for key, value in given_up.items() if key != "employee"}
        for one in who_can_cover(problem, roster, wanted | {"replacing": given_up["employee"]})["candidates"]:
            after = check(problem, [*others, given_up | {"employee": one["employee"], "role": one["role"]}])
            worse = {path for (path, _), rise in (broken(after) - vacant).items() if rise > 1e-6}
            assert {violation["path"] for violation in one["violations"]} == worse
            assert worse or one["added_cost"] == pytest.approx(after.objective - before.objective, abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_assignments_read_the_same_however_they_are_spelled(seed):
    draw = random.Random(seed)
    problem = load_problem(draw_problem(draw, people=3, days=9))
    roster = any_roster(draw, problem)
    by_date = [{key: value for key, value in one.items() if key != "day"} for one in roster]
    assert load_assignments(problem, roster) == load_assignments(problem, by_date)


@pytest.mark.parametrize(
    "slip", [{"employee": "zed"}, {"shift": "Z"}, {"day": True}, {"start": 5}, {"breaks": [1]}, {"note": ""}]
)
def test_a_slip_in_a_saved_result_is_named(slip):
    draw = random.Random(1)
    problem = load_problem(draw_problem(draw, people=3, days=9))
    roster = any_roster(draw, problem)
    with pytest.raises(BadInput) as refusal:
        load_assignments(problem, [*roster, roster[0] | slip])
    assert refusal.value.faults[0].path.startswith(f"/assignments/{len(roster)}/{next(iter(slip))}")
