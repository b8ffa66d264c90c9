import io
import json
import random
import zipfile
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from shiftwright import examples
from shiftwright.formats import limits, read_document
from shiftwright.formats.books import hints
from shiftwright.formats.cells import kinds
from shiftwright.formats.tables.columns import columns_of
from shiftwright.formats.tables.layout import TABLES
from shiftwright.formats.writing import write_problem
from shiftwright.problem import fields
from shiftwright.problem.faults import BadInput
from tests.formats.making import WARD, opened, refusal, saved, workbook
from tests.rosters.draw import draw_problem

FILES = Path(__file__).with_name("files")  # saved by LibreOffice


def round_trip(document):
    notes = []
    back = read_document(write_problem(document, "xlsx"), on_note=notes.append)
    assert notes == []
    return back


def said(value):
    """Without what says nothing: a field that is null, and a table with no rows."""
    if isinstance(value, list):
        return list(map(said, value))
    if isinstance(value, dict):
        empty = [
            key
            for key in ("demand", "rules", "requests", "premiums", "history", "breaks")
            if value.get(key) == []
        ]
        return {key: said(item) for key, item in value.items() if item is not None and key not in empty}
    return value


@pytest.mark.parametrize("name", examples.names())
def test_an_example_survives_a_round_trip(name):
    document = examples.read(name)
    assert said(round_trip(document)) == said(document)
    assert json.loads(write_problem(document, "json")) == document


@pytest.mark.parametrize("seed", range(30))
def test_every_rule_and_field_survives_a_round_trip(seed):
    document = draw_problem(random.Random(seed), people=3, days=9, shifts=3)
    assert said(round_trip(document)) == said(document)


AWKWARD = [
    "=1+1",
    "007",
    "1e3",
    " a ",
    "a, b",
    "-",
    "off",
    "all",
    "Total",
    "# 1",
    "[1]",
    '"a"',
    "null",
    "(x)",
]
AWKWARD += ["_x0041_", "<r>a</r>", "a\nb", "\x1b[0m", "N or L", "true", "1,500", "a: b", "id", "mon"]
TEXTS = st.sampled_from(AWKWARD) | st.text(
    st.characters(codec="utf-8", exclude_characters="\0"), min_size=1
).filter(str.strip)


@settings(max_examples=30, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
@given(st.lists(TEXTS, min_size=2, max_size=2, unique=True), TEXTS, st.floats(0, 1e9))
def test_any_text_and_figure_survives_a_round_trip(people, word, figure):
    problem = WARD | {
        "name": word,
        "metadata": {word: [figure, None]},
        "options": {"seed": 2**63 - 1},
        "employees": [{"id": people[0], "tags": [word], "hourly_rate": figure}, {"id": people[1]}],
        "shifts": [{"id": word, "start": "09:00", "end": "24:00"}],
        "demand": [{"shift": word, "who": people, "days": [], "need": {"2027-01-04": 1.125}}],
        "requests": [{"employee": people[1], "want": "off", "from": "2027-01-04", "to": "2027-01-05"}],
        "rules": [{"rule": "sequence", "pattern": [[word], "off"]}],
    }
    batch = {
        "problem": problem,
        "scenarios": [
            {"name": word, "set": {"/name": word, "/rules/0": None}},
            {"set": {"/rules/0": None, "/name": "b"}},
            {"name": people[0]},
        ],
        "sweep": {"/demand/0/name": people, "demand_scale": {"from": 0.5, "to": 1, "step": 0.25}},
    }
    assert round_trip(batch) == batch


def test_a_new_field_gets_a_column_of_its_kind():
    class Fields(fields.Part):
        mentors = fields.who(required=True)
        since = fields.text(fields.read_date)

    assert [column.kind for column in columns_of(Fields).values()] == [kinds.WHO, kinds.DATE]


def test_the_template_has_drop_downs_and_hints():
    book = opened(write_problem(examples.read("bank-it"), "xlsx"))
    checks = {
        str(check.sqref).split(":")[0]: check for check in book["Rules"].data_validations.dataValidation
    }
    assert "weekly_rest" in checks["A2"].formula1
    assert all(check.prompt for check in checks.values())
    assert set(hints.SHEETS) == {table.title for table in TABLES}


def test_filling_in_the_sweep_makes_a_batch():
    book = opened(write_problem(examples.read("jeddah-radisson"), "xlsx"))
    book["Sweep"].append(["0,8 to 1,2 step 0,1", 1])
    book["Sweep"].append([None, 2])
    sweep = {"demand_scale": {"from": 0.8, "to": 1.2, "step": 0.1}, "days_off": [1, 2]}
    assert read_document(saved(book))["sweep"] == sweep


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_formulas_dates_times_merged_cells_and_leading_zeros(ending):
    assert read_document((FILES / f"saved.{ending}").read_bytes()) == {
        "kind": "roster",
        "horizon": {"start": "2027-01-04", "days": 7},
        "employees": [{"id": "007", "name": "Zoë", "hourly_rate": 12.5, "optional": True}],
        "shifts": [
            {"id": "E", "start": "06:00", "end": "14:30"},
            {"id": "L", "start": "16:00", "end": "24:00"},
        ],
        "demand": [
            {"days": ["2027-01-05"], "shift": "E", "need": 1},
            {"days": ["2027-01-05"], "shift": "L", "need": 0},
        ],
    }


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_not_taken_for_an_empty_one(ending):
    (message,) = refusal(read_document, (FILES / f"error-cell.{ending}").read_bytes())
    assert message.startswith("People!C4: shows the error #DIV/0!")


def test_every_fault_is_reported_at_once_by_sheet_and_cell():
    data = workbook(
        Settings=[["setting", "value"], ["start", "2027-01-04"], ["days", 0], ["timezoen", "UTC"]],
        People=[["id", "fte"], ["ada", "=1/2"]],
        Shifts=[["id", "start", "end"], ["D", "25:00", "17:00"]],
        Demand=[["shift", "mon"], ["X", -1]],
        Rules=[["rule", "of", "max", "cots"], ["run", "work", 5, 1]],
        Reqests=[["employee"]],
        Sweep=[["days_off"], [1], ["two"]],
    )
    places = {message.split(": ")[0] for message in refusal(read_document, data)}
    cells = {
        "Settings!B3",
        "Settings!A4",
        "People!B2",
        "Shifts!B2",
        "Demand!A2",
        "Demand!B2",
        "Rules!D1",
        "Sweep!A3",
    }
    assert places == cells | {"Reqests"}


def test_an_encrypted_workbook_is_refused():
    assert "password" in refusal(read_document, (FILES / "encrypted.xlsx").read_bytes())[0]


def test_a_workbook_that_unpacks_past_the_limit_is_refused():
    file = io.BytesIO(workbook(People=[["id"]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings2.xml", bytes(limits.MOST_BYTES))
    assert refusal(read_document, file.getvalue(), "a.xlsx") == [
        "a.xlsx unpacks to more than 128 MB, which is the limit"
    ]


def test_a_value_in_the_last_cell_is_refused_before_memory_is_taken():
    book = opened(workbook(People=[["id"]]))
    book["People"]["XFD1048576"] = "stray"
    assert "5,000,000 cells" in refusal(read_document, saved(book))[0]


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_damaged_workbook_is_refused(ending):
    data = (FILES / f"saved.{ending}").read_bytes()
    with pytest.raises(BadInput, match="is damaged"):
        read_document(data[: len(data) // 3])
