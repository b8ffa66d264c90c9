"""The studies and the known traps. `cases/expected.json` says why each figure is right."""

import json
from pathlib import Path

import pytest

from shiftwright import examples
from shiftwright.checker import check
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem
from shiftwright.solver import solve

CASES = Path(__file__).with_name("cases")
EXPECTED = json.loads((CASES / "expected.json").read_text())


def document(name):
    return (
        examples.read(name) if name in examples.names() else json.loads((CASES / f"{name}.json").read_text())
    )


def named(status):
    return [name for name, expected in EXPECTED.items() if expected.get("status") == status]


@pytest.mark.parametrize("name", named("optimal"))
def test_optimum(name):
    problem, expected = load_problem(document(name)), EXPECTED[name]
    result = solve(problem).to_json()
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(expected["objective"]))
    assert expected.get("metrics", {}).items() <= result["metrics"].items()
    assert check(problem, result["assignments"]).to_json()["objective"] == result["objective"]


@pytest.mark.parametrize("name", named("infeasible"))
def test_explanation(name):
    result, expected = solve(load_problem(document(name))).to_json(), EXPECTED[name]
    blamed = {member["path"] for member in result["conflict"]}
    assert (result["status"], result["assignments"]) == ("infeasible", [])
    assert blamed >= set(expected["conflict"])
    assert not blamed & set(expected.get("not_conflict", ()))
    assert result["closest"]["metrics"]["short"] == expected.get("closest_short", 0)


@pytest.mark.parametrize("name", named(None))
def test_refusal(name):
    with pytest.raises(BadInput) as refused:
        load_problem(document(name))
    assert sorted(fault.path for fault in refused.value.faults) == EXPECTED[name]["errors"]
