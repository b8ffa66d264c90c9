"""The problem reference shows only what works."""

import json
import re
from pathlib import Path

import pytest

from shiftwright.rules import SCHEMAS
from tests.rosters.make import solved

PAGE = (Path(__file__).parents[1] / "docs/problem-format.md").read_text()
STAFFING, ROSTER = map(json.loads, re.findall(r"```json\n(.*?)```", PAGE, re.DOTALL))
RULES = [json.loads(text) for text in re.findall(r'`(\{"rule".*?)`', PAGE)]
SHIFTS = [json.loads(text) for text in re.findall(r'`(\{"id".*?)`', PAGE)]


def test_every_rule_has_an_example():
    assert {rule["rule"] for rule in RULES} == set(SCHEMAS)


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule["rule"])
def test_each_rule_can_be_added_to_the_roster(rule):
    assert solved(ROSTER | {"rules": [*ROSTER["rules"], rule]})["status"] == "optimal"


@pytest.mark.parametrize("shift", SHIFTS, ids=lambda shift: shift["id"])
def test_the_staffing_example_takes_each_form_of_shift(shift):
    # Friday and Saturday need seven at work, one of them a senior; seven days of a senior take two.
    assert solved(STAFFING | {"shifts": [shift]})["metrics"]["workers"] == {"senior": 2, "junior": 5}
