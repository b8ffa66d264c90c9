"""The manual's commands copy a service in the middle of a batch, and the copy carries on."""

import subprocess
import uuid

import pytest

from shiftwright.client import Client
from tests.deploy import files
from tests.service.problems import DESK, SABOTAGE, clerks, desks
from tests.stack import Stack, wait_until

SIZE = 20


def shell(script, folder, **variables):
    return subprocess.run(
        ["sh", "-ec", script], cwd=folder, env={"PATH": files.PATH, **variables}, check=False
    )


def back_up_and_restore(folder, heading, original, restored):
    back_up, restore = files.documented(heading)
    gate = folder / "gate"
    with original:
        original.env |= {"PYTHONPATH": SABOTAGE}
        key = original.run("keys", "create", "planner", "--data-dir", original.data_dir).stdout.strip()
        original.start("up")
        with Client(original.url, key) as client:
            job = client.submit(DESK)
            client.wait(job, timeout=150)
            result = client.result(job)
            batch = client.sweep(
                DESK, scenarios=desks([f"gate:{gate}" if i == 5 else "desk" for i in range(SIZE)])
            )
            wait_until(
                lambda: client.call("GET", f"/v1/jobs/{batch}-5").json()["state"] == "running", "the gate"
            )
            assert shell(back_up, folder, **database_of(original)).returncode == 0
    [backup] = folder.glob("backup.*")
    assert backup.stat().st_mode & 0o077 == 0

    assert shell(restore, folder, **database_of(restored)).returncode == 0
    with restored, Client(restored.url, key) as client:
        restored.env |= {"SHIFTWRIGHT_LEASE_SECONDS": "5"}
        restored.start("up")
        assert restored.http.get("/v1/jobs").status_code == 401
        assert client.result(job) == result
        client.wait_for_batch(batch, timeout=150)
        assert [row["objective"] for row in client.results(batch)] == [clerks(i + 1) for i in range(SIZE)]
    assert shell(restore, folder, **database_of(restored)).returncode != 0, "a restore must overwrite nothing"


def database_of(stack):
    return {name: value for name, value in stack.env.items() if name == "SHIFTWRIGHT_DATABASE_URL"}


def test_sqlite(tmp_path):
    original, restored = Stack(tmp_path), Stack(tmp_path)
    original.data_dir, restored.data_dir = tmp_path / ".shiftwright", tmp_path / "restored"
    back_up_and_restore(tmp_path, "SQLite", original, restored)


def test_sqlite_backup_of_the_wrong_folder_fails(tmp_path):
    (tmp_path / ".shiftwright").mkdir()
    assert shell(files.documented("SQLite")[0], tmp_path).returncode != 0
    assert not list(tmp_path.rglob("*.db"))


@pytest.mark.servers
def test_postgresql(tmp_path, postgres):
    original, restored = (
        Stack(tmp_path / name, SHIFTWRIGHT_DATABASE_URL=postgres.create_database(f"test_{uuid.uuid4().hex}"))
        for name in ("original", "restored")
    )
    back_up_and_restore(tmp_path, "PostgreSQL", original, restored)
