import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from shiftwright import examples
from shiftwright.cli.main import main
from tests.formats.making import WARD

DAYS = WARD | {
    "demand": [{"shift": "D", "days": ["mon"], "need": 1}],
    "requests": [{"employee": "ben", "want": "off"}],
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ward.json").write_text(json.dumps(DAYS))


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def test_a_template_is_solved_checked_and_converted():
    assert run("template jeddah-radisson week.xlsx").exit_code == 0
    solved = json.loads(run("solve week.xlsx --json -o roster.xlsx").stdout)
    checked = run("check week.xlsx roster.xlsx --json")
    assert (checked.exit_code, json.loads(checked.stdout)["objective"]) == (0, solved["objective"])
    run("convert week.xlsx week.json")
    assert json.loads(Path("week.json").read_bytes()) == examples.read("jeddah-radisson")


def test_a_template_does_not_replace_what_was_filled_in():
    Path("bank-it.xlsx").write_text("mine")
    assert run("template bank-it").exit_code == 2
    assert Path("bank-it.xlsx").read_text() == "mine"


def test_examples_are_listed_and_printed():
    assert all(name in run("examples").stdout for name in examples.names())
    assert json.loads(run("examples bank-it").stdout) == examples.read("bank-it")


def test_a_folder_of_tables_is_a_problem():
    Path("shop").mkdir()
    Path("shop/worker types.csv").write_text("type,cost,colour\nclerk,2,red")
    Path("shop/demand.csv").write_text("Mon,Tue\n3,4")
    done = run("solve shop --json")
    assert json.loads(done.stdout)["objective"] == 8
    assert "the column colour" in done.stderr


def test_a_table_is_laid_over_a_problem():
    Path("export.csv").write_text("name,date\nZoë Brontë,4 Jan 2027", encoding="utf-16")
    assert run("solve ward.json").exit_code == 0
    assert run("solve ward.json --table leave=export.csv").exit_code == 1


def test_a_hand_made_grid_is_checked_in_words():
    Path("grid.csv").write_text("name,Mon,Tue\nben,D,")
    done = run("check ward.json grid.csv")
    assert done.exit_code == 1
    assert done.stdout.startswith("Not valid: 1 violation.")
    assert "/requests/0" in done.stdout


def test_cover_ranks_who_can_and_says_why_the_rest_cannot():
    Path("grid.csv").write_text("name,Mon,Tue\n007,D,")
    done = run("cover ward.json grid.csv --date 2027-01-06 --shift N")
    can, cannot = done.stdout.split("Cannot")
    assert can.startswith("1 person can cover N 22:00-06:00 on Wed 6 Jan.")
    assert "Zoë Brontë" in can
    assert "ben" in cannot
    assert run("cover ward.json grid.csv --date 2027-01-04 --shift D --replacing 007").exit_code == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve missing.json", "cannot read missing.json"),
        ("solve bank-ti", "did you mean bank-it?"),
        ("solve ward.json --time-limit 0", "must be above 0"),
        ("solve ward.json -o roster.pdf", "end its name with one of"),
        ("solve ward.json -o none/roster.csv", "there is no folder none"),
        ("solve jeddah-sweep", "looks like a batch"),
        ("check ward.json ward.json", "should hold a result"),
    ],
)
def test_bad_input_exits_with_2_in_words_or_as_json(line, cause):
    in_words, as_json = run(line), run(f"{line} --json")
    assert (in_words.exit_code, as_json.exit_code, in_words.stdout) == (2, 2, "")
    assert cause in in_words.stderr
    assert cause in json.loads(as_json.stdout)["errors"][0]["message"]
