"""A made-up ward that is too large for the compact model, and ways to search it."""

import random

from shiftwright.checker.roster import score
from shiftwright.schemas import load_problem
from shiftwright.solver import large
from shiftwright.solver.budget import Budget
from tests.rosters.make import roster


def ward(people=24, days=28, more_rules=(), money=1, **fields):
    draw, ids = random.Random(people), [f"n{i}" for i in range(people)]
    needs = {"E": people // 4, "L": people // 5, "N": people // 8}
    return (
        roster(
            ids,
            days,
            demand=[
                *({"shift": shift, "need": need // 2} for shift, need in needs.items()),
                *(
                    {"shift": shift, "need": need + 1, "under_cost": 50 * money, "over_cost": money}
                    for shift, need in needs.items()
                ),
            ],
            requests=[
                {
                    "employee": one,
                    "want": "off",
                    "days": [f"2027-01-{day:02}"],
                    "cost": draw.randint(1, 3) * money,
                }
                for one in ids
                for day in draw.sample(range(4, 32), 5)
            ],
            rules=[
                {"rule": "rest", "hours": 11},
                {"rule": "run", "of": "work", "max": 5},
                {"rule": "run", "of": "off", "min": 2, "cost": 10 * money},
                {"rule": "total", "of": "hours", "min": days * 4, "max": days * 5},
                {"rule": "total", "of": "weekends", "max": days // 14, "cost": 20 * money},
                *more_rules,
            ],
        )
        | fields
    )


def searched(document, gap=0.02, **options):
    """It ends at the gap, so the generous limit only matters when something is wrong."""
    return searched_problem(load_problem(document | {"options": {"gap": gap, **options}}))


def searched_problem(problem):
    found = large.search(problem, Budget.of(90))
    assert found.within(problem.options.gap)
    if found.assignments is not None:
        report = score(problem, found.assignments)
        assert report.valid, report.violations[0].message
        assert abs(report.objective - found.objective) <= 1e-6 * report.objective
    return found
