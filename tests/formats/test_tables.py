import pytest

from shiftwright import examples
from shiftwright.formats import read_schedule
from shiftwright.schemas import load_problem
from tests.formats.making import WARD, read_table, refusal

PEOPLE = [
    {"id": "007", "name": "Zoë Brontë", "roles": ["nurse", "senior"], "hourly_rate": 12.5},
    {"id": "ben", "name": "Ben", "roles": ["nurse"], "hourly_rate": 11},
]
CLEAN = 'id,name,roles,hourly_rate\n007,Zoë Brontë,"nurse, senior",12.5\nben,Ben,nurse,11\n'
GERMAN = "Ward 3, January\n\nID;Name;Roles;Hourly rate (€)\r\n"
GERMAN += "007;Zoë Brontë;nurse, senior;12,5\r\n;;;\r\nben;Ben;nurse;11"


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace("\n", "\r").encode(),
        GERMAN.encode("cp1252"),
        GERMAN.replace(";", "\t").encode("utf-16"),
        f"sep=,\n{CLEAN}Total,,,23.5\nExported on: Monday\n".encode(),
        CLEAN.replace("007", '"=""007"""').encode(),
    ],
)
def test_an_ordinary_file_reads_as_a_clean_one(data):
    assert read_table("people", data)["employees"] == PEOPLE


def test_an_extra_column_is_noted_and_a_misspelt_one_refused():
    notes = []
    assert read_table("people", "name,phone,#fte\nAda,123,2", on_note=notes.append)["employees"] == [
        {"id": "Ada"}
    ]
    assert notes == ["people.csv!B1: the column phone means nothing here, and is left out"]
    (message,) = refusal(read_table, "people", "id,hourly_rtae\nada,12")
    assert message.startswith("people.csv!B1: unknown column hourly_rtae; did you mean hourly_rate?")


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("people", "id,hourly_rate\nada,12,5", "people.csv, row 2: has more cells than the header"),
        ("people", 'id,name\nada,"Ada\nben,Ben', "people.csv, row 2: a quotation mark is never closed"),
        ("people", "id,fte,FTE\nada,1,2", "people.csv!C1: the column FTE is also at people.csv!B1"),
        ("people", "id\nada\nada", "people.csv!A3: duplicate id ada: people.csv, row 2 has it too"),
        ("people", "ada,12", "people.csv, row 1: found no header"),
        ("leave", "employee,date\nben,", "leave.csv, row 2: this leave has no dates"),
        ("leave", "employee,date\nben,03/04/2027", "leave.csv!B2: 03/04/2027 could be 3 April"),
        (
            "demand",
            "shift,mon,Wendesday\nD,1,1",
            "demand.csv!C1: unknown column Wendesday; did you mean Wednesday?",
        ),
        ("demand", "time,mon\n9:00,1\n10:00,1\n14:00,1", "demand.csv!A2: the times are not evenly spaced"),
        ("published", "name,4 Jan,5 Jan\nben,D,Q", "published.csv!C2: unknown shift Q"),
        (
            "published",
            "name,4 Jan,5 Jan\nbne,D,N",
            "published.csv!A2: unknown employee bne; did you mean ben?",
        ),
        ("published", "name,Tue,Wed\nben,D,N", "published.csv!B1: these weekdays do not line up"),
        ("export", "id\nada", "unknown table export.csv"),
    ],
)
def test_a_fault_names_its_place_and_cause(table, text, message):
    assert [found[: len(message)] for found in refusal(read_table, table, text)] == [message]


def test_the_user_may_say_how_dates_and_letters_are_meant():
    leave = read_table("leave", "employee,date\nben,03/04/2027", dates="mdy")["requests"]
    assert leave[0]["days"] == ["2027-03-04"]
    people = read_table("people", "id\nJiří".encode("iso8859-2"), encoding="iso8859-2")["employees"]
    assert people == [{"id": "Jiří"}]


def test_leave_is_added_to_the_requests():
    wish = {"employee": "ben", "want": "work", "days": ["sun"], "cost": 1}
    text = "Name;First day;Last day;Days\n"
    text += "zoë brontë;05/01/2027;13/01/2027;7\n7;4 Jan 2027 9am;4 Jan 2027 1pm;0,5"
    assert read_table("leave", text, WARD | {"requests": [wish]})["requests"] == [
        wish,
        {"employee": "007", "want": "off", "days": ["2027-01-05..2027-01-13"]},
        {"employee": "007", "want": "off", "from": "2027-01-04T09:00", "to": "2027-01-04T13:00"},
    ]


def needs(text):
    problem = load_problem(read_table("demand", text))
    return {(need.day, need.row.shift, need.span, need.people) for need in problem.needs}


@pytest.mark.parametrize(
    "text",
    [
        "date,shift,need\n2027-01-04,D,2\n2027-01-05,D,1\n2027-01-04,N,0",
        "Shift,MONDAY,Tuesday,Total\nd,2,1,3\nn,0,,0",
        ",04/01/2027,05/01/2027\nD,2,1\nN,0,-",
        "Day,D,N\nMon,2,0\nTue,1,",
    ],
)
def test_demand_by_shift_long_or_wide(text):
    assert needs(text) == {(0, "D", None, 2), (1, "D", None, 1), (0, "N", None, 0)}


@pytest.mark.parametrize(
    "text",
    [
        "days,from,step_minutes,curve\nmon,9:00,30,2 1",
        "Time,Mon\n9am,2\n9:30am,1",
        ",Mon,Tue\n09:00-09:30,2,\n09:30-10:00,1,",
        "date,time,need\n2027-01-04,9:00,2\n2027-01-04,9:30,1",
        "day,09:00,09:30,10:00\nMonday,2,1,",
    ],
)
def test_demand_by_time_long_or_wide(text):
    assert needs(text) == {(0, None, (540, 570), 2), (0, None, (570, 600), 1)}


def test_a_list_of_scenarios_makes_a_batch():
    problem = examples.read("jeddah-radisson")
    batch = read_table("scenarios", "Scenario;Days off;Sat;per worker\n007;2;191;37,5", problem)
    settings = {"days_off": 2, "/demand/0/need": {"sat": 191}, "/demand/0/per_worker": 37.5}
    assert batch == {"problem": problem, "scenarios": [{"name": "007", "set": settings}]}


@pytest.mark.parametrize(
    "text",
    [
        "employee,2027-01-04,2027-01-05,2027-01-06\n007,D,,N\nben,off,D,-",
        "Rota from 4 Jan 2027\n,Mon,Tue,Wed\nName,4,5,6,Hours\n"
        "Zoë Brontë,d,AL,22:00-06:00,16\nBEN,,9-17\nOn duty,1,1,1",
        "Name;Mon;Tue;Wed\n7;D;;N\nben;;D",
        ",4 Jan,5 Jan\n007,D\nben,,D\n\n,6 Jan,7 Jan\n007,N",
        "Employee,Date,Shift\n007,4 Jan,D\n007,5 Jan,off\n007,6 Jan,N\nben,5 Jan,D",
    ],
)
def test_a_roster_as_planners_keep_it(text):
    found = read_schedule(text.encode(), WARD)["assignments"]
    worked = [("007", "2027-01-04", "D"), ("007", "2027-01-06", "N"), ("ben", "2027-01-05", "D")]
    assert sorted((one["employee"], one["date"], one["shift"]) for one in found) == worked
    assert read_table("published", text)["published"] == {"assignments": found}


def test_history_by_weekday_ends_the_day_before_the_start():
    assert read_table("history", "name,Sat,Sun\nben,,D + N (nurse)")["history"] == [
        {"employee": "ben", "date": "2027-01-03", "shift": "D"},
        {"employee": "ben", "date": "2027-01-03", "shift": "N", "role": "nurse"},
    ]


@pytest.mark.parametrize("length", ["Weeks,2", "End date,17 Jan 2027", "days,14\nweeks,2"])
def test_a_horizon_is_given_by_its_weeks_or_its_last_day(length):
    horizon = read_table("settings", f"Start date,2027-01-04\n{length}")["horizon"]
    assert horizon == {"start": "2027-01-04", "days": 14}


def test_two_lengths_must_agree():
    (message,) = refusal(read_table, "settings", "days,10\nweeks,2")
    assert "does not agree with the length that settings.csv!B2 gives" in message


def test_a_column_of_contract_hours_says_where_they_go():
    notes = []
    read_table("people", "name,Contract hours\nAda,32", on_note=notes.append)
    assert notes[0].endswith("a person's hours are bounded in rules, by a total of hours per week")
