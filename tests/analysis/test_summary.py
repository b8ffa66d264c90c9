import random
from itertools import product
from statistics import median

import pytest

from shiftwright.analysis.summary import Row, summarise
from shiftwright.sweeps.batch import Batch

SWEEP = {
    "days_off": [3, 1, 2],
    "demand_scale": {"from": 1, "to": 1.3, "step": 0.1},
    "worker_types": [["a"], ["b"]],
}
BATCH = Batch({"problem": {}, "sweep": SWEEP})
WHY = {"conflict": [{"path": "/demand/0", "message": "Too few"}], "closest": None}


def summary_of(rows, batch=BATCH):
    return summarise(batch, rows, lambda position: WHY, str)


def random_rows(seed):
    draw = random.Random(seed)
    for position in range(BATCH.total):
        status = draw.choice(["optimal"] * 5 + ["feasible", "infeasible", "no_solution", None])
        cost, short = draw.randint(10, 30), draw.randint(0, 9)
        if status in ("optimal", "feasible"):
            yield Row(position, status, cost + short, draw.randint(1, 9), cost, short)
        elif status:
            yield Row(position, status)


def like_pairs(rows, axis, one, other):
    for a, b in product(rows, rows):
        if BATCH.params(a.position)[axis] == one and BATCH.params(a.position) | {axis: other} == BATCH.params(
            b.position
        ):
            yield a, b


@pytest.mark.parametrize("seed", range(8))
def test_each_part_matches_comparing_every_pair(seed):
    rows = list(random_rows(seed))
    solved = [row for row in rows if row.objective]
    summary = summary_of(rows)
    assert summary["cheapest"]["objective"] == min(row.objective for row in solved)
    assert sum(summary["counts"].values()) == 24
    for effect in summary["effects"]:
        for step in effect["steps"]:
            pairs = list(like_pairs(solved, effect["axis"], step["from"], step["to"]))
            rises = [b.objective / a.objective - 1 for a, b in pairs]
            assert list(step["objective"].values()) == pytest.approx(
                [min(rises), median(rises), max(rises)], abs=1e-6
            )
            assert step["headcount"]["most"] == max(b.headcount - a.headcount for a, b in pairs)
            assert step["unproved"] == sum("feasible" in (a.status, b.status) for a, b in pairs)
    turns = {
        (t["feasible"], t["infeasible"]): t["count"]
        for t in summary["turns_infeasible"]
        if t["axis"] == "days_off"
    }
    for move in ((1, 2), (2, 1), (2, 3), (3, 2), (1, 3)):
        found = sum(
            bool(a.objective) and b.status == "infeasible" for a, b in like_pairs(rows, "days_off", *move)
        )
        assert turns.get(move, 0) == (0 if move == (1, 3) else found)  # 1 and 3 are not neighbours
    points = {(row.cost, row.short) for row in solved}
    unbeaten = {p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)}
    assert [(one["cost"], one["short"]) for one in summary["frontier"]] == sorted(unbeaten)


def test_an_effect_reads_as_a_sentence_and_marks_what_is_unproved():
    batch = Batch({"problem": {}, "sweep": {"demand_scale": [1, 2], "days_off": [2, 3]}})
    figures = [("optimal", 100, 8), ("optimal", 112, 9), ("optimal", 200, 16), ("feasible", 250, 20)]
    summary = summary_of([Row(i, *row, row[1], 0) for i, row in enumerate(figures)], batch)
    assert summary["effects"][1]["steps"][0]["message"] == (
        "days_off from 2 to 3 costs 12% to 25% more, with 1 to 4 more people (1 of 2 comparisons not proved)."
    )
    assert summary["notes"] == ["Not proved optimal: 1 scenario, whose true cost may be lower."]


def test_a_rise_from_nothing_is_given_in_money():
    batch = Batch({"problem": {}, "sweep": {"demand_scale": [0, 1]}})
    (step,) = summary_of([Row(0, "optimal", 0, 0, 0, 0), Row(1, "optimal", 7, 1, 7, 0)], batch)["effects"][0][
        "steps"
    ]
    assert (step["objective"], step["message"]) == (
        None,
        "demand_scale from 0 to 1 costs 7 more, with 1 more person.",
    )


def test_a_batch_that_has_not_begun_has_an_empty_summary():
    summary = summary_of([])
    assert (summary["cheapest"], summary["frontier"], summary["counts"]["unfinished"]) == (None, [], 24)
