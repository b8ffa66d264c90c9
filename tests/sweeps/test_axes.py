import copy

import pytest

from shiftwright.problem.faults import BadInput
from shiftwright.sweeps.axes import apply_settings

PROBLEM = {
    "kind": "staffing",
    "worker_types": [{"id": "1", "cost": 3, "days_off": 1}, {"id": "a/b", "max": 4}],
    "demand": [{"name": "desk", "need": 10}],
}


def test_an_id_wins_over_a_position():
    changed = apply_settings(PROBLEM, {"/worker_types/1/cost": 9})
    assert [kind.get("cost") for kind in changed["worker_types"]] == [9, None]


def test_a_pointer_can_name_escape_create_append_and_remove():
    before = copy.deepcopy(PROBLEM)
    settings = {
        "/demand/desk/need": 4,
        "/demand/-": {"need": 1},
        "/options/time_limit_s": 5,
        "/worker_types/a~1b/max": None,
    }
    changed = apply_settings(PROBLEM, settings)
    assert changed["demand"] == [{"name": "desk", "need": 4}, {"need": 1}]
    assert changed["options"] == {"time_limit_s": 5}
    assert changed["worker_types"][1] == {"id": "a/b"}
    assert before == PROBLEM


def test_days_off_reaches_every_worker_type():
    changed = apply_settings(PROBLEM, {"days_off": 3})
    assert changed["days_off"] == 3
    assert all("days_off" not in kind for kind in changed["worker_types"])


def test_days_off_caps_the_days_in_a_roster_week():
    [rule] = apply_settings({"kind": "roster"}, {"days_off": 3})["rules"]
    assert (rule["rule"], rule["of"], rule["per"], rule["max"]) == ("total", "days", "week", 4)


def test_a_scale_multiplies_an_earlier_one_exactly():
    assert apply_settings({**PROBLEM, "demand_scale": 1.1}, {"demand_scale": 1.1})["demand_scale"] == 1.21


@pytest.mark.parametrize(
    ("axis", "value", "words"),
    [
        ("demand_scal", 1, "did you mean demand_scale?"),
        ("demand_scale", "big", "takes a number"),
        ("days_off", 2.5, "whole number"),
        ("days_off", True, "whole number"),
        ("worker_types", "senior", "list of ids"),
        ("/demand/dsek/need", 1, "did you mean desk?"),
        ("/demand/1/need", 1, "unknown item 1"),
        ("/demand/desk/need/mon", 1, "is a single value"),
    ],
)
def test_a_setting_that_cannot_apply_says_why(axis, value, words):
    with pytest.raises(BadInput) as refusal:
        apply_settings(PROBLEM, {axis: value})
    assert words in str(refusal.value)
