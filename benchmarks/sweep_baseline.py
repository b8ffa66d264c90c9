"""The plain way to run a sweep: one Celery task and one new SCIP model for each scenario.

It validates nothing, names no workers, checks nothing and keeps only the objective, in Redis.
"""

import math
import os
from fractions import Fraction

from celery import Celery
from pyscipopt import Model, quicksum

URL = os.environ.get("BASELINE_BROKER_URL")
app = Celery("baseline", broker=URL, backend=URL)


@app.task(name="cheapest_workforce")
def cheapest_workforce(problem, demand_scale, days_off):
    model = Model()
    model.hideOutput()
    days = problem["demand"][0]["need"]
    working = {}
    for kind in problem["worker_types"]:
        hired = model.addVar(vtype="I", obj=kind["cost"])
        own = {(kind["id"], role, day): model.addVar(vtype="I") for role in kind["roles"] for day in days}
        for day in days:
            model.addCons(quicksum(own[kind["id"], role, day] for role in kind["roles"]) <= hired)
        model.addCons(quicksum(own.values()) <= (7 - days_off) * hired)
        working |= own
    for row in problem["demand"]:
        for day, load in row["need"].items():
            need = math.ceil(load * Fraction(str(demand_scale)) / row["per_worker"])
            model.addCons(quicksum(v for key, v in working.items() if key[1:] == (row["role"], day)) >= need)
    model.optimize()
    return round(model.getObjVal())
