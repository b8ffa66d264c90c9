import copy
import random

import pytest

from shiftwright import examples
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem
from shiftwright.schemas.json_text import parse_json
from tests.rosters.draw import draw_problem
from tests.rosters.make import roster

LENGTH_ONLY = [{"id": "S", "minutes": 480}]


def faults(read, source):
    with pytest.raises(BadInput) as refused:
        read(source)
    return {fault.path: fault.message for fault in refused.value.faults}


@pytest.mark.parametrize(
    ("fields", "path", "words"),
    [
        (
            {"rules": [{"rule": "total", "of": "days", "min": 1, "maxx": 2}]},
            "/rules/0/maxx",
            "did you mean max?",
        ),
        ({"horizon": {"timezone": "Europe/Rome"}}, "/horizon/timezone", "it goes beside horizon"),
        ({"rules": [{"rule": "rests"}]}, "/rules/0/rule", "did you mean rest?"),
        ({"rules": [{"rule": "run", "of": "work", "min": 3, "max": 2}]}, "/rules/0/min", "above max"),
        ({"rules": [{"rule": "apart", "who": ["a", "z"]}]}, "/rules/0/who/1", "unknown employee or tag z"),
        (
            {"rules": [{"rule": "rest", "hours": 8}], "shifts": LENGTH_ONLY},
            "/rules/0/rule",
            "shift S has only",
        ),
        ({"people": ["p-2", {"id": "p", "count": 2}]}, "/employees/1/id", "duplicate id p-2"),
        ({"people": [{"id": "p", "count": 1e9}]}, "/employees/0/count", "at most 2,000 (the limit)"),
        ({"people": [{"id": "a", "hourly_rate": "9"}]}, "/employees/0/hourly_rate", "must be a number"),
        ({"people": [{"id": "a", "fte": True}]}, "/employees/0/fte", "must be a number"),
        ({"demand": [{"need": {"monday": 1}}]}, "/demand/0/need/monday", "did you mean mon?"),
        ({"demand": [{"need": 1, "role": "cook"}]}, "/demand/0/role", "unknown role cook"),
        ({"demand": [{"need": 1, "from": "09:00"}]}, "/demand/0/to", "to is missing"),
        ({"demand": [{"need": 1, "days": ["2027-02-30"]}]}, "/demand/0/days/0", "must be a date"),
        ({"demand": [{"need": 1e9}]}, "/demand/0", "the limit"),
        (
            {"shifts": [{"id": "F", "from": "08:00", "to": "10:00", "hours": [4, 8]}]},
            "/shifts/0/hours",
            "not fit",
        ),
        ({"shifts": [{"id": "F", "start": "8 am", "end": "10:00"}]}, "/shifts/0/start", 'such as "09:00"'),
        ({"timezone": "Europe/Berln"}, "/timezone", "did you mean Europe/Berlin?"),
        (
            {"history": [{"employee": "a", "date": "2027-01-04", "shift": "E"}]},
            "/history/0/date",
            "before the",
        ),
        ({"options": {"time_limit_s": 1e6}}, "/options/time_limit_s", "the limit"),
        ({"timezone": "new york"}, "/timezone", "did you mean America/New_York?"),
        ({"timezone": "GMT+1"}, "/timezone", "name a place"),
        ({"constraints": []}, "/constraints", "did you mean rules?"),
        ({"demand": [{"need": 1, "penalty": 5}]}, "/demand/0/penalty", "did you mean under_cost?"),
        ({"time_limit": 5}, "/time_limit", "it goes under options"),
        ({"sweep": {}}, "/sweep", "it belongs to a batch"),
        ({"horizon": {"end": "2027-01-10"}}, "/horizon/end", "give the length in days"),
        ({"people": [{"id": "a", "max_hours": 40}]}, "/employees/0/max_hours", "bounded in rules"),
        ({"people": [], "requests": [{"employee": "a", "want": "off"}]}, "/employees", "is empty"),
        ({"shifts": [], "demand": [{"shift": "E", "need": 1}]}, "/shifts", "is empty"),
        ({"kind": "staffing"}, "/kind", "is of the kind roster"),
        (
            {"people": [{"id": "7", "name": "Ada"}], "requests": [{"employee": "Ada", "want": "off"}]},
            "/requests/0/employee",
            "did you mean 7?",
        ),
        (
            {"people": [{"id": "a", "roles": ["cook"]}], "rules": [{"rule": "apart", "who": ["cook"]}]},
            "/rules/0/who/0",
            "that is a role",
        ),
        (
            {"shifts": [LENGTH_ONLY[0] | {"tags": ["day"]}], "demand": [{"shift": "day", "need": 1}]},
            "/demand/0/shift",
            "day is a tag; name one shift: S",
        ),
        (
            {"shifts": [{"id": "F", "start": "08:00", "to": "16:00"}]},
            "/shifts/0/to",
            "does not go with start",
        ),
        (
            {"shifts": [LENGTH_ONLY[0] | {"breaks": [{"minutes": 30, "earliest": 240, "latest": 60}]}]},
            "/shifts/0/breaks/0/latest",
            "is before earliest",
        ),
        ({"a/b": 1}, "/a~1b", "unknown field"),
    ],
)
def test_a_fault_names_the_place_and_the_cause(fields, path, words):
    found = faults(load_problem, roster(**fields))
    assert list(found) == [path]
    assert words in found[path]


def test_every_fault_comes_at_once():
    document = roster(["a", "a"], days=0, demand=[{"need": -1, "shift": "X"}], rules=[{"rule": "total"}])
    assert set(faults(load_problem, document)) == {
        "/employees/1/id",
        "/horizon/days",
        "/demand/0/need",
        "/demand/0/shift",
        "/rules/0/of",
        "/rules/0/max",
    }


def test_a_word_that_is_an_id_and_a_tag_selects_both():
    document = roster(["a", {"id": "b", "tags": ["a"]}, "c"], rules=[{"rule": "apart", "who": ["a"]}])
    assert load_problem(document).rules[0].who.ids == {"a", "b"}


def test_150_people_for_a_year_pass_and_a_huge_model_does_not():
    flexible = {"id": "F", "from": "06:00", "to": "22:00", "hours": [4, 9], "step_minutes": 30}
    assert len(load_problem(roster([{"id": "p", "count": 150}], 365, shifts=[flexible])).employees) == 150
    assert (
        "the limit is"
        in faults(load_problem, roster([{"id": "p", "count": 2000}], 730, shifts=[flexible]))[""]
    )


@pytest.mark.parametrize(
    ("text", "path", "words"),
    [
        ('{"a": {"b": 1, "b": 2}}', "/a/b", "twice"),
        ('{"a": [NaN]}', "/a/0", "finite"),
        ('{"a": 1e999}', "/a", "finite"),
        ('{"a": 1,\n}', "", "line 2"),
        ("[" * 100_000, "", "levels deep"),
    ],
)
def test_json_that_would_lose_something_is_refused(text, path, words):
    assert words in faults(parse_json, text)[path]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('{"a": [1, 2', "it ends too soon"),
        ('{"a": [1,]}', "comma"),
        ('{"a": 1 // one\n}', "JSON has no comments"),
        ("{'a': 1}", "use straight double quotes"),
        ('{"a": True}', "in lower case"),
        ("```json\n{}\n```", "backticks"),
        ('{"a": 12,5}', "decimals with a point"),
        ('{"a": 9:00}', 'in quotes, as in "09:00"'),
        ("ward.json", "with curl, put @ before it"),
        ("{a: 1}", "the field's name in double quotes"),
        ('{"a": mon}', "put text in double quotes"),
        ('{"a": 1\n"b": 2}', "line 2, column 1: a comma or a closing bracket is missing"),
        ('{"a": 1}}', "a closing bracket too many"),
    ],
)
def test_a_slip_in_typing_json_is_named(text, advice):
    assert advice in faults(parse_json, text)[""]


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def test_no_damage_to_a_document_raises_anything_but_bad_input():
    draw, refused = random.Random(0), 0
    junk = [
        None,
        True,
        -1,
        0,
        1.5,
        10**400,
        "",
        "x",
        "mon",
        "24:00",
        "2027-01-04",
        [],
        [[]],
        [None],
        {},
        {"a": 1},
    ]
    for round_ in range(1500):
        document = draw_problem(draw) if round_ % 5 else examples.read("hierarchy-breaks")
        document = copy.deepcopy(document)
        for _ in range(draw.randint(1, 2)):
            holder, key = draw.choice(list(places(document)))
            if draw.random() < 0.2:
                del holder[key]
            else:
                holder[key] = copy.deepcopy(draw.choice(junk))
        try:
            load_problem(document)
        except BadInput as error:
            refused += all(isinstance(fault.message, str) for fault in error.faults)
    assert refused > 1000
