import random

import pytest

from shiftwright.checker.roster import score
from shiftwright.schemas import load_problem
from shiftwright.solver import compact
from shiftwright.solver.budget import Budget
from shiftwright.solver.rotating.circulation import circulate
from shiftwright.solver.rotating.graph import steps_of
from tests.rosters.draw import draw_problem
from tests.rosters.make import roster, solved


def rotations(count):
    """Random problems whose lines are interchangeable, with their steps."""
    draw = random.Random(0)
    while count:
        document = draw_problem(draw, draw.randint(1, 3), draw.choice([1, 2, 4, 7]), rotating=True)
        like = document["employees"][0] | {"max_shifts_per_day": 1}
        document["employees"] = [like | {"id": person["id"]} for person in document["employees"]]
        document["demand"] = [
            {k: v for k, v in row.items() if k not in ("who", "role")} for row in document["demand"]
        ]
        document.pop("published", None)
        problem = load_problem(document | {"requests": []})
        if (steps := steps_of(problem, Budget.of(60))) is not None:
            count -= 1
            yield problem, steps


def test_the_walk_agrees_with_the_compact_model_and_the_checker():
    for problem, steps in rotations(40):
        walk, model = circulate(problem, steps, Budget.of(60)), compact.search(problem, Budget.of(60))
        assert walk.proved
        assert walk.objective == pytest.approx(model.objective)
        if walk.assignments is not None:
            report = score(problem, walk.assignments)
            assert report.valid
            assert report.objective == pytest.approx(walk.objective)


def test_a_rotation_of_two_hundred_lines_is_proved():
    document = roster(
        [{"id": "line", "count": 200}],
        horizon={"rotating": True},
        demand=[{"shift": shift, "need": 45, "exact": True} for shift in "ELN"],
        rules=[
            {"rule": "rest", "hours": 11},
            {"rule": "run", "of": "work", "min": 3, "max": 6},
            {"rule": "run", "of": "off", "min": 2, "max": 3},
            {"rule": "total", "of": "shifts", "per": "week", "max": 5},
        ],
    )
    result = solved(document)
    assert (result["status"], len(result["assignments"])) == ("optimal", 7 * 3 * 45)
