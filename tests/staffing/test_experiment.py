"""Seçkiner and Kurt's 24 random problems. The shipped batch is `experiment()`."""

import random

import numpy as np
from pyscipopt import quicksum

from shiftwright import examples
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from shiftwright.solver.scip import new_model
from shiftwright.sweeps.validation import load_batch

COSTS = (12, 8, 6, 5, 2)
SEED = 24


def experiment():
    draw = random.Random(SEED).random  # the one method that is the same in every Python
    scenarios = []
    for size in (2, 3, 4, 5):
        grades = [f"grade{i + 1}" for i in range(size)]
        types = [{"id": grade, "cost": COSTS[i], "roles": grades[i:]} for i, grade in enumerate(grades)]
        for days_off, copy in ((off, copy) for off in (2, 3, 4) for copy in "ab"):
            needs = [{day: int(draw() * 21) for day in WEEKDAYS} for _ in grades]
            demand = [
                {"role": grade, "need": n, "exact": True} for grade, n in zip(grades, needs, strict=True)
            ]
            settings = {"/worker_types": types, "/demand": demand, "days_off": days_off}
            scenarios.append({"name": f"{size} grades, {days_off} days off ({copy})", "set": settings})
    first = scenarios[0]["set"]
    return {
        "name": "Seçkiner and Kurt's experiment: 24 hierarchies with random needs of 0 to 20",
        "metadata": {"seed": SEED},
        "problem": {"kind": "staffing", "worker_types": first["/worker_types"], "demand": first["/demand"]},
        "scenarios": scenarios,
    }


def cheapest(document):
    """Hall's theorem: pick a grade for each day, and work of that grade or above must find its people."""
    needs = [[0] * 7, *([row["need"][day] for day in WEEKDAYS] for row in document["demand"])]
    down_to = np.cumsum(needs, axis=0)
    picks = np.indices([len(needs)] * 7, dtype=np.int8).reshape(7, -1)
    work = sum(down_to[picks[day], day] for day in range(7))
    days = [
        np.minimum((picks >= grade).sum(axis=0), 7 - document["days_off"]) for grade in range(1, len(needs))
    ]
    most = np.zeros([6] * len(days), dtype=int)
    np.maximum.at(most, tuple(days), work)
    with new_model() as model:
        hired = [model.addVar(vtype="I", obj=kind["cost"]) for kind in document["worker_types"]]
        for each in np.argwhere(most):
            model.addCons(
                quicksum(int(d) * n for d, n in zip(each, hired, strict=True)) >= int(most[tuple(each)])
            )
        model.optimize()
        return round(model.getObjVal())


def test_the_shipped_batch_is_the_seeded_one():
    assert examples.read("hierarchy-experiment") == experiment()


def test_each_problem_is_proved_and_meets_halls_bound():
    batch = load_batch(examples.read("hierarchy-experiment"))
    assert batch.total == 24
    for document in map(batch.problem, range(24)):
        result = solve(load_problem(document))
        assert (result.status, result.objective) == ("optimal", cheapest(document))
