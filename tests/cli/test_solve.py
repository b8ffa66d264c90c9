import json
import os
import pty
import re
import signal
import subprocess

from click.testing import CliRunner

from shiftwright.cli.main import main
from tests.formats.making import WARD
from tests.stack import COMMAND


def printed(document, **environment):
    done = CliRunner().invoke(main, ["solve", "-"], json.dumps(document), environment, catch_exceptions=False)
    return done.exit_code, done.output


def words(output):
    return [" ".join(line.split()) for line in output.splitlines()]


def test_a_planner_sees_the_answer_the_grid_the_cover_and_the_broken_wishes():
    document = WARD | {
        "horizon": {"start": "2027-01-04", "days": 2},
        "demand": [
            {"shift": "D", "need": {"mon": 3}, "under_cost": 5},
            {"days": ["tue"], "need": 0, "exact": True},
        ],
        "published": {
            "assignments": [{"employee": "007", "date": "2027-01-04", "shift": "D", "role": "nurse"}]
        },
    }
    code, output = printed(document)
    lines = words(output)
    assert (code, lines[0]) == (
        0,
        "Optimal: 2 people, 16 hours, 1 short of demand, cost 6 (of which penalties 6).",
    )
    assert {"Zoë Brontë D (nurse) . 1 8", "ben D . 1 8", "D 2/3! .", "Mon 4 Jan ben off D"} <= set(lines)
    assert any(line.startswith("5 ") and line.endswith("/demand/0") for line in lines)


def test_an_impossible_problem_shows_the_conflict_and_the_closest():
    code, output = printed(WARD | {"demand": [{"days": ["mon"], "need": 3}]})
    assert code == 1
    assert re.search(r"(?s)^No schedule is possible.*/demand/0.*The closest schedule.*2/3!", output)


def test_a_long_roster_breaks_between_weeks():
    document = WARD | {
        "horizon": {"start": "2027-01-04", "days": 70},
        "employees": [{"id": "a"}],
        "demand": [{"need": 1}],
    }
    lines = printed(document, COLUMNS="80")[1].splitlines()
    assert max(map(len, lines)) <= 80
    assert {line.split()[0] for line in lines if " Tu " in line} == {"Mo"}


def test_names_are_never_markup_or_control_codes():
    name = "[red]A[/] :smile:\x1b[2J"
    output = printed(WARD | {"employees": [{"id": name}], "demand": [{"need": 2, "under_cost": 1}]})[1]
    assert "[red]A[/] :smile:\\x1b[2J" in output
    assert "\x1b" not in output + printed(WARD | {name: 1})[1]


def test_ctrl_c_keeps_the_best_so_far(tmp_path):
    # Odd lengths never share out evenly, and proving the best takes far longer than finding a roster.
    document = {
        "kind": "roster",
        "options": {"time_limit_s": 600},
        "horizon": {"start": "2027-01-04", "days": 28},
        "employees": [{"id": f"p{n}", "fte": 1 + n / 17} for n in range(9)],
        "shifts": [{"id": f"s{n}", "minutes": minutes} for n, minutes in enumerate((431, 499, 617))],
        "demand": [{"shift": f"s{n}", "need": 2, "exact": True} for n in range(3)],
        "rules": [{"rule": "fair", "of": "minutes", "cost": 1}],
    }
    (tmp_path / "hard.json").write_text(json.dumps(document))
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*COMMAND, "solve", tmp_path / "hard.json", "--json"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm"},
    ) as solving:
        os.close(terminal)
        try:
            shown = b""
            while b"best cost" not in shown:
                shown += os.read(screen, 4096)
            solving.send_signal(signal.SIGINT)
            result = json.loads(solving.communicate(timeout=60)[0])
        finally:
            solving.kill()
            os.close(screen)
    assert (solving.returncode, result["status"], len(result["assignments"])) == (0, "feasible", 168)


def test_the_output_file_is_written_even_if_nobody_reads_what_is_printed(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    subprocess.run(
        [*COMMAND, "solve", "jeddah-floor", "-o", tmp_path / "week.csv"], stdout=writer, check=False
    )
    os.close(writer)
    assert "worker-1" in (tmp_path / "week.csv").read_text()


def test_a_likely_slip_is_noted_and_solved():
    code, output = printed(WARD | {"demand": [{"need": {"2026-01-04": 1}}]})
    assert code == 0
    assert output.startswith("Note: the demand /demand/0 falls on no day of the horizon")
