import csv
import io
import json
import random
from datetime import timedelta

import icalendar
import pytest

from shiftwright import examples
from shiftwright.checker import check
from shiftwright.formats import read_document, read_schedule
from shiftwright.formats.writing import batch_csv, batch_workbook, write_result
from shiftwright.schemas import load_problem
from shiftwright.solver import solve
from tests.formats.making import WARD, opened, refusal
from tests.rosters.draw import draw_problem

# The clocks go forward in the second night.
NIGHTS = {
    "kind": "roster",
    "timezone": "Europe/Berlin",
    "horizon": {"start": "2027-03-26", "days": 2},
    "employees": [{"id": "007", "name": "=1+1", "hourly_rate": 10}, {"id": "@zoë", "hourly_rate": 20}],
    "shifts": [{"id": "N", "start": "22:00", "end": "06:00"}],
    "demand": [{"need": 2}],
    "requests": [{"employee": "@zoë", "want": "off", "days": ["fri"], "cost": 3}],
}


def solved(document):
    return solve(load_problem(document)).to_json()


@pytest.fixture(scope="module")
def nights():
    return solved(NIGHTS)


def rows_of(data):
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def events_of(data):
    return icalendar.Calendar.from_ical(data).walk("VEVENT")


def assert_reads_back(document, result, endings=("xlsx", "csv", "json")):
    for ending in endings:
        notes = []
        schedule = read_schedule(write_result(result, document, ending), document, on_note=notes.append)
        report = check(load_problem(document), schedule["assignments"], schedule.get("outcomes")).to_json()
        assert (report["valid"], report["objective"], notes) == (True, result["objective"], [])


@pytest.mark.parametrize("name", ["hierarchy-2-off", "dining-monday", "jeddah-radisson"])
def test_what_is_written_reads_back(name):
    assert_reads_back(examples.read(name), solved(examples.read(name)))


def test_breaks_and_the_weeks_of_each_outcome_read_back():
    lunch = {"minutes": 60, "earliest": 60, "latest": 240}
    document = {
        "kind": "staffing",
        "worker_types": [{"id": "clerk"}],
        "shifts": [{"id": "D", "start": "09:00", "end": "17:00", "breaks": [lunch]}],
        "demand": [{"from": "09:00", "to": "13:00", "need": 1}],
    }
    assert_reads_back(document, solved(document))
    document["demand"][0]["over_cost"] = 1
    document["outcomes"] = [{"probability": 0.5}, {"probability": 0.5, "set": {"demand_scale": 2}}]
    assert_reads_back(document, solved(document), ["xlsx", "json"])


def test_random_rosters_read_back():
    documents = [draw_problem(random.Random(seed)) for seed in range(40)]
    possible = [(document, result) for document in documents if (result := solved(document))["assignments"]]
    assert len(possible) > 10
    for document, result in possible:
        assert_reads_back(document, result)


def test_a_written_grid_serves_as_the_published_roster(nights):
    tables = [("published", write_result(nights, NIGHTS, "xlsx"))]
    again = solved(read_document(json.dumps(NIGHTS).encode(), tables=tables))
    assert (again["changes"], again["objective"]) == ([], nights["objective"])


def test_the_workbook_has_the_grid_totals_cover_and_penalties(nights):
    book = opened(write_result(nights, NIGHTS, "xlsx"))
    assert book.sheetnames == ["Roster", "Totals", "Cover", "Penalties"]
    person, name, friday = book["Roster"][7][:3]
    assert (person.value, name.value, name.data_type, friday.value) == ("007", "=1+1", "s", "N")
    assert friday.fill.fgColor.rgb == "FFFFE9A8"
    totals = dict(zip(*list(book["Totals"].values)[:2], strict=True))
    assert (totals["hours"], totals["wages"]) == (15, 150)
    assert list(book["Cover"].values)[-1] == ("everyone", "2/2", "2/2")
    assert book["Penalties"]["A2"].value == 3
    assert_reads_back(NIGHTS, nights)


def test_an_impossible_problem_gives_its_conflict_and_the_closest_roster():
    document = WARD | {"demand": [{"days": ["mon"], "need": 3}]}
    book = opened(write_result(solved(document), document, "xlsx"))
    assert book["Conflict"]["B2"].value == "/demand/0"
    assert list(book["Cover"].values)[-1][1] == "2/3"


def test_payroll_has_real_hours_and_no_formulas(nights):
    rows = rows_of(write_result(nights, NIGHTS, "csv"))
    assert sorted((row["employee"], row["name"], row["hours"]) for row in rows) == [
        ("'@zoë", "", "7"),
        ("'@zoë", "", "8"),
        ("007", "'=1+1", "7"),
        ("007", "'=1+1", "8"),
    ]


def test_a_calendar_is_right_across_a_clock_change(nights):
    events = events_of(write_result(nights, NIGHTS, "ics", employee="007"))
    assert [(event.start.isoformat(), event.end - event.start) for event in events] == [
        ("2027-03-26T21:00:00+00:00", timedelta(hours=8)),
        ("2027-03-27T21:00:00+00:00", timedelta(hours=7)),
    ]


def test_an_event_keeps_its_id_when_the_roster_changes(nights):
    def ids(result, **options):
        return {event["uid"] for event in events_of(write_result(result, NIGHTS, "ics", **options))}

    changed = {"assignments": [one | {"role": "lead"} for one in nights["assignments"][1:]]}
    assert len(ids(nights, uid="ward")) == 4
    assert ids(changed, uid="ward") < ids(nights, uid="ward")
    assert ids(nights, uid="ward", employee="007") < ids(nights, uid="ward")
    assert not ids(nights, uid="shop") & ids(nights, uid="ward")


def test_one_persons_file_says_nothing_of_the_others(nights):
    book = opened(write_result(nights, NIGHTS, "xlsx", employee="007"))
    assert "zoë" not in str([list(sheet.values) for sheet in book])
    assert "unknown employee" in refusal(write_result, nights, NIGHTS, "csv", employee="bob")[0]


def test_a_staffing_week_makes_no_calendar():
    assert "no dates" in refusal(write_result, {}, examples.read("jeddah-radisson"), "ics")[0]


def test_a_batchs_table():
    items = [
        {
            "name": "=A1",
            "params": {"worker_types": ["a", "b"]},
            "objective": 3.0,
            "metrics": {"workers": {"a": 3}},
        },
        {"name": "é", "params": {}, "state": "queued", "metrics": None},
    ]
    done, queued = rows_of(b"".join(batch_csv(items, ["worker_types"], ["a"])))
    assert (done["name"], done["worker_types"], done["objective"], done["workers.a"]) == (
        "'=A1",
        "a, b",
        "3",
        "3",
    )
    assert (queued["name"], queued["state"], queued["objective"]) == ("é", "queued", "")
    sheet = opened(batch_workbook(items, ["worker_types"]))["Scenarios"]
    assert (sheet["A2"].value, sheet["A2"].data_type, sheet["E2"].value) == ("=A1", "s", 3)
