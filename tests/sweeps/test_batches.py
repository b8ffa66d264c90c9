from itertools import product

import pytest

from shiftwright.problem.faults import BadInput
from shiftwright.sweeps.validation import load_batch

PROBLEM = {"kind": "staffing", "worker_types": [{"id": "cook"}], "demand": [{"name": "desk", "need": 10}]}


def faults(**parts):
    with pytest.raises(BadInput) as refusal:
        load_batch({"problem": PROBLEM, **parts})
    return {fault.path: fault.message for fault in refusal.value.faults}


def test_positions_run_through_the_scenarios_and_then_each_axis_in_order():
    scenarios = [{"name": name, "set": {"/demand/desk/need": need}} for name, need in (("a", 1), ("b", 2))]
    sweep = {"demand_scale": {"from": 0.1, "to": 0.3, "step": 0.1}, "days_off": [2, 1]}
    batch = load_batch({"problem": PROBLEM, "scenarios": scenarios, "sweep": sweep})
    found = [tuple(batch.params(position).values()) for position in range(batch.total)]
    assert found == list(product([1, 2], [0.1, 0.2, 0.3], [2, 1]))
    assert [batch.name(5), batch.name(6)] == ["a", "b"]


def test_a_batch_with_nothing_to_vary_is_the_problem_itself():
    batch = load_batch({"problem": PROBLEM})
    assert (batch.total, batch.problem(0)) == (1, PROBLEM)


@pytest.mark.parametrize(
    ("parts", "path", "words"),
    [
        ({"sweeps": {}}, "/sweeps", "did you mean sweep?"),
        ({"sweep": {"days_off": []}}, "/sweep/days_off", "one or more"),
        ({"sweep": {"days_off": [1, 9, 2]}}, "/sweep/days_off/1", "0 to 7"),
        ({"sweep": {"days_off": {"from": 1, "to": 3, "step": 0.5}}}, "/sweep/days_off", "whole number"),
        ({"sweep": {"days_off": {"from": 3, "to": 1}}}, "/sweep/days_off", "never lead"),
        ({"sweep": {"days_off": {"from": 1, "to": 3, "step": 0}}}, "/sweep/days_off/step", "not be 0"),
        ({"sweep": {"demand_scale": {"from": 1, "to": 2, "step": 1e-300}}}, "/sweep/demand_scale", "limit"),
        ({"sweep": {"worker_types": [["cook"], ["chef"]]}}, "/sweep/worker_types/1", "chef"),
        ({"sweep": {"/worker_types/chef/cost": [1, 2]}}, "/sweep/~1worker_types~1chef~1cost", "chef"),
        ({"sweep": {"/worker_types/cook/cots": [1]}}, "/sweep/~1worker_types~1cook~1cots/0", "cost?"),
        ({"scenarios": [{}, {"set": {"days_off": "two"}}]}, "/scenarios/1/set/days_off", "whole number"),
        ({"scenarios": ["calm"]}, "/scenarios/0", "must be an object"),
        ({"problem": {**PROBLEM, "days_of": 1}}, "/problem/days_of", "did you mean days_off?"),
    ],
)
def test_a_fault_names_its_place_and_cause(parts, path, words):
    assert words in faults(**parts)[path]


def test_faults_on_two_axes_come_at_once():
    assert faults(sweep={"days_off": [9, 1], "demand_scale": [1, -1]}).keys() == {
        "/sweep/days_off/0",
        "/sweep/demand_scale/1",
    }


@pytest.mark.parametrize("wrong", [-1, 2.5, "many", 10**12])
def test_one_wrong_value_among_many_thousands_is_found(wrong):
    scenarios = [{"set": {"/demand/desk/floor": index % 50}} for index in range(20_000)]
    scenarios[17_654] = {"set": {"/demand/desk/floor": wrong}}
    assert faults(scenarios=scenarios).keys() == {"/scenarios/17654/set/~1demand~1desk~1floor"}


def test_values_that_clash_only_together_are_refused_as_a_combination():
    sweep = {"/worker_types/cook/min": [1, 5], "/worker_types/cook/max": [3, 9]}
    assert "min = 5" in faults(sweep=sweep)["/sweep"]


def test_the_number_of_scenarios_is_limited():
    thousands = {"from": 1, "to": 2000}
    found = faults(sweep={"demand_scale": thousands, "/worker_types/cook/cost": thousands})
    assert "4,000,000 scenarios; the limit is 1,000,000" in found["/sweep"]
