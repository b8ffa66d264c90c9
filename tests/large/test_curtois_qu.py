import pytest

from shiftwright.formats import curtois_qu
from shiftwright.problem.faults import BadInput
from shiftwright.schemas import load_problem

FILE = """# Two people, one week
SECTION_HORIZON
7

SECTION_SHIFTS
E,480,
L,600,E

SECTION_STAFF
A,E=7|L=2,2400,960,5,2,2,1
B,E=0|L=7,2400,960,5,1,2,1

SECTION_DAYS_OFF
A,3,4

SECTION_SHIFT_ON_REQUESTS
B,0,L,2
B,1,L,2

SECTION_SHIFT_OFF_REQUESTS
A,6,E,3

SECTION_COVER
0,E,1,100,1
1,E,-0,100,1
0,L,2,50,1
"""


def test_a_file_becomes_an_ordinary_problem():
    document = curtois_qu.read(FILE)
    assert load_problem(document).calendar.weekday(0) == 0
    assert document["demand"] == [
        {"shift": "E", "need": {"2024-01-01": 1, "2024-01-02": 0}, "under_cost": 100, "over_cost": 1},
        {"shift": "L", "need": {"2024-01-01": 2}, "under_cost": 50, "over_cost": 1},
    ]
    assert document["requests"] == [
        {"employee": "A", "want": "off", "days": ["2024-01-04", "2024-01-05"]},
        {"employee": "B", "want": "work", "days": ["2024-01-01", "2024-01-02"], "shifts": ["L"], "cost": 2},
        {"employee": "A", "want": "off", "days": ["2024-01-07"], "shifts": ["E"], "cost": 3},
    ]
    assert document["rules"] == [
        {"rule": "sequence", "pattern": [["L"], ["E"]]},
        {"rule": "total", "of": "minutes", "min": 960, "max": 2400},
        {"rule": "run", "of": "work", "min": 2, "max": 5, "who": ["A"]},
        {"rule": "run", "of": "off", "min": 2},
        {"rule": "total", "of": "weekends", "max": 1},
        {"rule": "total", "of": "shifts", "shifts": ["L"], "max": 2, "who": ["A"]},
        {"rule": "run", "of": "work", "min": 1, "max": 5, "who": ["B"]},
        {"rule": "total", "of": "shifts", "shifts": ["E"], "max": 0, "who": ["B"]},
    ]


@pytest.mark.parametrize("saved", [FILE.replace("\n", "\r\n"), "\ufeff" + FILE, FILE.replace(",", " , ")])
def test_how_a_file_was_saved_makes_no_difference(saved):
    assert curtois_qu.looks_like(saved)
    assert curtois_qu.read(saved) == curtois_qu.read(FILE)


def test_json_that_mentions_a_section_is_not_such_a_file():
    assert not curtois_qu.looks_like('{\n"name":\n"SECTION_HORIZON"\n}')


@pytest.mark.parametrize(
    ("good", "bad", "message"),
    [
        ("E,480,", "E,long,", "line 6: expected a whole number, not 'long'"),
        ("A,3,4", "A,3,7", "line 14: day 7 is outside the horizon"),
        ("B,0,L,2", "B,0,X,2", "line 17: unknown shift X"),
        ("0,L,2,50,1", "0,L,2", "line 26: a line of SECTION_COVER has 5 fields, not 3"),
        ("1,E,-0", "0,E,-0", "line 25: the cover of shift E on day 0 is given twice"),
        ("\n7\n", "\n99999\n", "line 3: the horizon must be 1 to 732 days"),
        ("\n7\n", "\n", "SECTION_HORIZON is missing or empty"),
    ],
)
def test_a_fault_names_its_line(good, bad, message):
    with pytest.raises(BadInput, match=message):
        curtois_qu.read(FILE.replace(good, bad))
