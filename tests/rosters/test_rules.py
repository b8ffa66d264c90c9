"""What each rule means, on rosters small enough to count by eye. Each unit costs 1."""

import pytest

from tests.rosters.make import checked, lines, roster

CYCLIC = {"horizon": {"cyclic": True}}


def after(past):
    return {"history": lines(-len(past), a=past)}


def units(rule, codes, **fields):
    people = dict(zip("abc", codes.split(), strict=False))
    document = roster(**{"people": people, "days": len(people["a"]), "rules": [rule | {"cost": 1}]} | fields)
    report = checked(document, lines(**people))
    assert report["valid"]
    return report["objective"]


@pytest.mark.parametrize(
    ("rule", "codes", "fields", "expected"),
    [
        ({"of": "hours", "max": 20}, "EEE----", {}, 4),
        ({"of": "shifts", "per": "week", "min": 3}, "E------E", {}, 2),  # the second week is not whole
        ({"of": "shifts", "per": "week", "max": 3}, "EEE", {"start": "2027-01-06"} | after("EE"), 2),
        ({"of": "shifts", "max": 3}, "EEE", after("EE"), 0),  # history never counts per horizon
        ({"of": "shifts", "per": "month", "max": 1}, "EEEE", {"start": "2027-01-30"}, 2),
        ({"of": "days", "window_days": 3, "max": 2}, "--EEE", {}, 1),  # the very last window
        ({"of": "days", "window_days": 3, "max": 2}, "E----", after("EE"), 1),
        ({"of": "days", "window_days": 3, "max": 2}, "E--EE", CYCLIC, 1),
        ({"of": "days", "window_days": 9, "min": 2, "max": 2}, "EEE", {}, 1),  # one window, and no minimum
        ({"of": "weekends", "max": 0}, "-----EE-----E-", {}, 2),
        ({"of": "weekends", "max": 0}, "E-----E", {"start": "2027-01-03"}, 2),
        ({"of": "weekends", "max": 0}, "E-----E", {"start": "2027-01-03"} | CYCLIC, 1),  # joined by the wrap
        ({"of": "hours", "per": "day", "max": 5, "split_at_midnight": True}, "N-", {}, 1),
        ({"of": "hours", "days": ["tue"], "shifts": ["N"], "max": 0}, "NN", {}, 8),
    ],
)
def test_total(rule, codes, fields, expected):
    assert units({"rule": "total"} | rule, codes, **fields) == expected


@pytest.mark.parametrize(
    ("rule", "codes", "fields", "expected"),
    [
        ({"of": "work", "max": 2}, "EEEE-E", {}, 2),
        ({"of": "work", "min": 3}, "E-E--E", {}, 2),  # the runs at the edges are exempt
        ({"of": "work", "min": 3}, "-E", after("E-E"), 2),  # ended at the start, while still open
        ({"of": "work", "min": 3}, "--", after("E-E-"), 0),  # wholly in the past
        ({"of": "work", "max": 2}, "E-", after("EE"), 1),
        ({"of": "off", "min": 2}, "E-E--E", {}, 1),
        ({"of": "work", "shifts": ["N"], "max": 1}, "LNN", {}, 1),
        ({"of": "work", "max": 9}, "EEE", CYCLIC, 3),  # it never ends
        ({"of": "work", "max": 2}, "-EE E--", {"horizon": {"rotating": True}}, 1),
    ],
)
def test_run(rule, codes, fields, expected):
    assert units({"rule": "run"} | rule, codes, **fields) == expected


@pytest.mark.parametrize(
    ("rule", "codes", "fields", "expected"),
    [
        ({"rule": "rest", "hours": 8}, "LE", {}, 0),
        ({"rule": "rest", "hours": 41}, "EEE", {}, 3),  # any later shift, not only the next
        ({"rule": "rest", "hours": 11, "after": ["N"]}, "LENL", {}, 1),
        ({"rule": "rest", "hours": 11}, "E-L", CYCLIC, 1),
        ({"rule": "weekly_rest", "hours": 35}, "EEE-EEE", {}, 0),  # 14:00 to 06:00 two days on is 40 h
        ({"rule": "weekly_rest", "hours": 35}, "-LLLLLL", after("N"), 1),  # the night leaves 32 h of 38
        ({"rule": "sequence", "pattern": [["N"], "off", "work"]}, "-EN-L", after("N"), 2),
        ({"rule": "sequence", "pattern": ["work", "off"], "days": ["sat"]}, "E----E-", {}, 1),
        ({"rule": "compare", "shifts": ["N"], "at_most": ["E"]}, "ENNN", {}, 2),
        ({"rule": "off_if", "shifts": ["N"], "off": ["sat", "sun"]}, "N----EE-----EE", {}, 2),
        ({"rule": "fair", "of": "shifts", "max_spread": 1}, "EEEE E---", {}, 2),
        ({"rule": "apart"}, "EL EL E-", {}, 4),
        ({"rule": "accompanied", "who": ["a"], "by": ["a", "b"]}, "EEE EL-", {}, 2),
    ],
)
def test_the_other_rules(rule, codes, fields, expected):
    assert units(rule, codes, **fields) == expected


def test_rules_lapse_for_a_person_who_is_left_out():
    spare = {"id": "a", "optional": True, "hire_cost": 50, "idle_cost": 3}
    rule = {"rule": "total", "of": "shifts", "min": 2}
    assert units(rule, "---", people=[spare]) == 3
    assert units(rule, "E--", people=[spare]) == 51


def test_the_highest_premium_pays_each_minute():
    premiums = [{"pay_factor": 1.25, "shifts": ["N"]}, {"pay_factor": 2, "from": "00:00", "to": "04:00"}]
    document = roster([{"id": "a", "hourly_rate": 10}], premiums=premiums)
    assert checked(document, lines(a="N"))["objective"] == 4 * 12.5 + 4 * 20


def test_a_night_across_the_autumn_change_lasts_nine_hours():
    document = roster(days=1, start="2027-10-30", timezone="Europe/Berlin")
    assert checked(document, lines(a="N"))["metrics"]["hours"] == 9


def test_nobody_on_a_break_is_present_or_paid():
    shift = {
        "id": "D",
        "start": "09:00",
        "end": "17:00",
        "breaks": [{"minutes": 30, "earliest": 180, "latest": 240}],
    }
    document = roster(days=1, shifts=[shift], demand=[{"from": "09:00", "to": "17:00", "need": 1}])
    report = checked(document, [lines(a="D")[0] | {"breaks": [{"start": "12:45", "end": "13:15"}]}])
    assert report["metrics"]["hours"] == 7.5
    assert [v["message"] for v in report["violations"]] == [
        "Monday 4 January needs 1 person at 12:45-13:15 and has 0"
    ]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ([{"shift": "E"}, {"shift": "L"}], "max_shifts_per_day is 1"),
        ([{"shift": "E", "role": "cook"}], "does not hold the role cook"),
        ([{"shift": "E", "start": "07:00"}], "at 07:00-14:00, which the shift does not allow"),
        ([{"shift": "E", "day": 9}], "outside the horizon"),
        ([{"shift": "E", "breaks": [{"start": "07:00"}]}], "breaks"),
    ],
)
def test_a_hand_made_roster_is_held_to_the_givens(entries, words):
    report = checked(roster(), [{"employee": "a", "day": 0} | entry for entry in entries])
    assert not report["valid"]
    assert words in report["violations"][0]["message"]
