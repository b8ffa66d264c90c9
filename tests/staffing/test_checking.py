import pytest

from shiftwright.checker import check
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem

PROBLEM = load_problem(
    {
        "kind": "staffing",
        "worker_types": [
            {"id": "senior-cook", "cost": 3, "roles": ["lead", "cook"], "max": 1},
            {"id": "cook", "cost": 2, "consecutive_days_off": True},
        ],
        "rest_hours": 11,
        "shifts": [
            {
                "id": "D",
                "start": "05:00",
                "end": "13:00",
                "breaks": [{"minutes": 30, "earliest": 180, "latest": 240}],
            },
            {"id": "N", "start": "22:00", "end": "06:00"},
            {"id": "F", "from": "10:00", "to": "20:00", "hours": [4, 6], "days": ["mon"]},
        ],
        "demand": [{"days": ["mon"], "from": "08:00", "to": "10:00", "need": 1, "under_cost": 10}],
    }
)


def works(days, shift="D", employee="cook-1", **fields):
    return [{"employee": employee, "day": day, "shift": shift} | fields for day in days.split()]


def test_a_break_leaves_the_floor_short():
    report = check(PROBLEM, works("mon", breaks=[{"start": "08:30", "end": "09:00"}]))
    assert (report.valid, report.objective, report.metrics["short"], report.metrics["hours"]) == (
        True,
        7,
        0.5,
        7.5,
    )


@pytest.mark.parametrize(
    ("assignments", "words"),
    [
        (works("mon tue wed thu fri sat"), "cook-1 has 1 day off and is due 2"),
        (works("mon wed fri sat"), "does not have 2 days off in a row"),
        (works("mon", role="lead"), "works as lead on Monday, which is not a role of cook"),
        (works("sun", "N") + works("mon"), "works N on Sunday and D on Monday, which overlap"),
        (works("sun", "N") + works("mon", "F", start="10:00", end="14:00"), "has 4 h between"),
        (works("tue", "F", start="10:00", end="14:00"), "does not run at that time"),
        (works("mon", "F", start="10:30", end="14:30"), "does not run at that time"),
        (works("mon", breaks=[{"start": "06:00"}]), "within their windows"),
        (works("mon") + works("mon", "N"), "more than one shift on Monday"),
        (
            works("mon", employee="senior-cook-1") + works("mon", employee="senior-cook-2"),
            "at most 1 may be hired",
        ),
    ],
)
def test_each_broken_rule_is_put_in_words(assignments, words):
    assert any(words in violation.message for violation in check(PROBLEM, assignments).violations)


def test_unreadable_assignments_are_refused_by_place():
    with pytest.raises(BadInput) as refusal:
        check(PROBLEM, works("someday") + works("mon", "X") + works("mon", "F", start="10:00"))
    assert [f.path for f in refusal.value.faults] == [
        "/assignments/0/day",
        "/assignments/1/shift",
        "/assignments/2/end",
    ]
    with pytest.raises(BadInput, match="did you mean cook"):
        check(PROBLEM, works("mon", employee="cock-1"))
