"""Every block of the manual is run or checked here, or is listed in NOT_RUN with the reason."""

import json
import uuid
from datetime import UTC, datetime

import jinja2
import pytest

from shiftwright import examples
from shiftwright.client import Client
from shiftwright.formats import read_schedule
from shiftwright.schemas import load_problem
from shiftwright.schemas.json_text import parse_json
from shiftwright.settings import Settings
from shiftwright.sweeps.validation import load_batch
from tests.docs.manual import PAGES, ROOT, Command, blocks, every_block, shows
from tests.docs.own_files import OWN_FILES
from tests.docs.reader import Reader
from tests.hr.receiver import Receiver
from tests.hr.test_webhooks_in import as_frappe
from tests.servers import Redis
from tests.stack import Stack, wait_until

# Commands, and blocks that are neither commands nor Python, by how they start.
NOT_RUN = {
    "make run": "it installs into the clone, and serves; tests/service runs its `up --demo`",
    "make test": "it runs these tests",
    "pip install": "it would change the environment of these tests",
    "docker ": "it needs a container engine; tests/deploy runs what the containers would",
    "kubectl ": "it needs a cluster; tests/deploy runs what the pods would",
    "cd deploy": "it leads up to docker",
    "(umask 077; set -C": "tests/deploy/test_commands.py runs it",
    "umask 077": "tests/deploy/test_backup.py runs it",
    'python3 -c "import sqlite3': "tests/deploy/test_backup.py runs it",
    "mkdir -m 700 restored": "tests/deploy/test_backup.py runs it",
    "pg_dump ": "tests/deploy/test_backup.py runs it",
    "pg_restore ": "tests/deploy/test_backup.py runs it",
    "rota.example.com {": "it is for Caddy, which would ask for a certificate",
    "HTTP -> validate": "it is a diagram",
    "clip(price": "it is a formula",
}

# Parts of documents and pieces of output, by how they start. Each has a test below.
OUTCOMES, CALLS = '"outcomes"', '{"from": "08:00"'
FRAPPE_BODY, OWN_MAPPING = '{"name": "{{ doc.name }}"', '{\n  "signature"'
GRID, SOLVE_OUTPUT = "name, ", "Optimal: "
EXCERPTS = (OUTCOMES, CALLS, FRAPPE_BODY, OWN_MAPPING, GRID, SOLVE_OUTPUT)

# Commands that exit with 1, to say that there is no schedule or that a roster is not valid.
ANSWERED_NO = ("shiftwright solve no-schedule", "shiftwright check ward.xlsx rota.csv")

PAGES_WITH_A_TEST_OF_THEIR_OWN = ("hr-integration.md", "operations.md", "webhooks.md")


def is_run(text):
    return not text.startswith(tuple(NOT_RUN))


def is_document(block):
    return block.language == "json" and not block.text.startswith(EXCERPTS)


def excerpt(start):
    [text] = [block.text for block in every_block() if block.text.startswith(start)]
    return text


def follow(reader, *steps):
    """Returns what the commands printed."""
    printed = ""
    for block in steps:
        if block.file:
            (reader.folder / block.file).write_text(block.text)
        elif block.language == "python":
            reader.run_python(block)
        for command in block.commands:
            if is_run(command.text):
                printed += reader.type(command, exit_code=int(command.text.startswith(ANSWERED_NO)))
    return printed


@pytest.fixture
def receiver():
    with Receiver() as listening:
        yield listening


@pytest.fixture
def reader(stack, receiver, tmp_path):
    with Stack(tmp_path / "own service") as own:
        (tmp_path / "desk").mkdir()
        yield Reader(tmp_path / "desk", stack, own, receiver.url)
    stack.http.delete("/v1/plans/ward")
    for hook in stack.http.get("/v1/webhooks").json()["items"]:
        if hook["url"] == receiver.url:
            stack.http.delete(f"/v1/webhooks/{hook['id']}")


def test_no_block_goes_unchecked():
    others = [
        block.text
        for block in every_block()
        if not (block.is_shell or block.language == "python" or is_document(block))
    ]
    assert [text for text in others if is_run(text) and not text.startswith(EXCERPTS)] == []
    commands = [command.text for block in every_block() for command in block.commands]
    unused = [start for start in NOT_RUN if not any(text.startswith(start) for text in others + commands)]
    assert unused == []


@pytest.mark.parametrize("page", [page for page in PAGES if page not in PAGES_WITH_A_TEST_OF_THEIR_OWN])
def test_a_page_can_be_followed(page, reader):
    for name, data in OWN_FILES.get(page, {}).items():
        (reader.folder / name).parent.mkdir(exist_ok=True)
        (reader.folder / name).write_bytes(data)
    follow(reader, *blocks(page))


def test_hr_integration(reader, receiver, stack):
    ward = [block for block in blocks("plans.md") if block.file]
    story = follow(reader, *ward, *blocks("hr-integration.md"))
    assert "answers 503" in story
    assert "-> off" in story.partition("version 2")[2]
    wait_until(lambda: len(receiver.accepted()) == 2, "both versions")

    source = reader.names["source"]
    application = {"name": "HR-LAP-1", "employee": "HR-EMP-00007", "status": "Approved", "docstatus": 1}
    dates = {"from_date": "2027-01-07", "to_date": "2027-01-07"}
    body = jinja2.Template(excerpt(FRAPPE_BODY)).render(doc=application | dates).encode()
    stack.http.post(source["url"], content=body, headers=as_frappe(source["secret"], body, datetime.now(UTC)))

    source = stack.http.post("/v1/plans/ward/sources", content=excerpt(OWN_MAPPING)).json()
    absence = {
        "id": 7,
        "state": "taken",
        "person": {"id": "ana"},
        "first": "2027-01-12",
        "last": "2027-01-13",
    }
    stack.http.post(source["url"], params={"token": source["secret"]}, json={"absences": [absence]})

    roster = stack.client.wait_for_plan("ward", timeout=120)["assignments"]
    covered = [one["date"] for one in roster if one["employee"] == "ben"]
    assert covered == ["2027-01-06", "2027-01-07", "2027-01-12", "2027-01-13"]


def test_webhooks(reader, receiver, monkeypatch):
    subscribe, verify, *rest = blocks("webhooks.md")
    follow(reader, subscribe)
    [call] = wait_until(lambda: receiver.received, "the ping")
    hook = json.loads((reader.folder / "hook.json").read_text())
    reader.names |= {"raw_body": call.body, "headers": call.headers, "secret": hook["secret"]}
    follow(reader, verify, *rest)
    assert (reader.names["event"]["type"], reader.names["event"]["data"]) == ("ping", {"id": hook["id"]})
    monkeypatch.setenv("SHIFTWRIGHT_WEBHOOK_ALLOW", reader.variables["SHIFTWRIGHT_WEBHOOK_ALLOW"])
    assert Settings.load().webhook_allow == ("hr.internal", "10.20.0.0/16")


def test_operations_on_one_machine(reader):
    one_machine, _, *rest = blocks("operations.md")
    follow(reader, one_machine, *rest)
    assert (reader.folder / ".shiftwright/shiftwright.db").exists()


@pytest.mark.servers
def test_operations_on_many_machines(reader, postgres):
    _, many_machines, *rest = blocks("operations.md")
    database = postgres.create_database(f"test_{uuid.uuid4().hex}")
    with Redis() as redis:
        reader.addresses["postgresql://shiftwright:PASSWORD@db/shiftwright"] = database
        reader.addresses["redis://broker:6379/0"] = redis.url
        key = follow(reader, many_machines).strip()
        with Client(reader.own.url, key) as client:
            assert client.solve(examples.read("textbook-post-office"), timeout=120)["objective"] == 23
        follow(reader, *rest)
    assert not (reader.folder / ".shiftwright").exists()


@pytest.mark.parametrize("block", list(filter(is_document, every_block())), ids=lambda block: block.page)
def test_a_problem_or_batch_is_valid(block):
    document = parse_json(block.text)
    (load_batch if "problem" in document else load_problem)(document)


def test_the_outcomes_are_those_of_the_example():
    assert parse_json(f"{{{excerpt(OUTCOMES)}}}")["outcomes"] == examples.read("uncertain-demand")["outcomes"]


def test_the_row_of_calls_is_valid():
    load_problem(examples.read("call-centre") | {"demand": [parse_json(excerpt(CALLS))]})


def test_the_grid_can_be_read():
    day = {"id": "D", "start": "09:00", "end": "17:00"}
    problem = {
        "kind": "roster",
        "horizon": {"start": "2027-01-04", "days": 3},
        "employees": [{"id": "zoe", "name": "Zoë Brontë"}, {"id": "ben", "roles": ["junior", "senior"]}],
        "shifts": [
            day | {"breaks": [{"minutes": 30, "earliest": 180, "latest": 240}]},
            {"id": "N", "start": "22:00", "end": "06:00"},
            {"id": "flex", "from": "08:00", "to": "18:00", "hours": [4, 8]},
        ],
    }
    read = read_schedule(excerpt(GRID).encode(), problem, "grid.csv")["assignments"]
    assert [f"{one['employee']} {one['shift']}" for one in read] == [
        *("zoe D", "zoe D", "zoe N"),
        *("ben flex", "ben D"),
    ]


def test_solve_prints_what_the_page_shows(reader):
    reader.type(
        Command(f"shiftwright solve {ROOT}/tests/cases/rule-replan.json", excerpt(SOLVE_OUTPUT) + "...")
    )


def test_output_that_differs_is_noticed():
    assert shows("2 people\n...\ncost 3", "2 people\nand so on\ncost  3\n")
    assert not shows("2 people\n...\ncost 3", "2 people\ncost 30\n")


def test_a_host_with_no_stand_in_stops_the_command_before_it_runs(reader):
    strays = ("https://payroll.example.com/hook", "localhost:9000", "127.0.0.1:9000", "--url rota")
    for words in (*strays, ".venv/bin/shiftwright up"):
        with pytest.raises(AssertionError, match="needs a stand-in"):
            reader.type(Command(f"echo {words} > written"))
    assert not (reader.folder / "written").exists()


def test_curl_reaches_the_service_whatever_address_it_is_given(reader, receiver):
    reader.type(Command(f"curl -s 127.0.0.1:{receiver.server_port}/healthz", '{"status":"ok"}'))
