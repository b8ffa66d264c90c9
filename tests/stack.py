"""The real service, started as a user starts it."""

import contextlib
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import httpx
import psutil

from shiftwright.client import Client

COMMAND = [sys.executable, "-m", "shiftwright.cli"]


def wait_until(condition, what="the condition", timeout=120):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Stack:
    """A data folder, a port and settings, and the commands that were started on them."""

    def __init__(self, folder: Path, **variables):
        folder.mkdir(parents=True, exist_ok=True)
        self.data_dir = folder / "data"
        self.log_file = folder / "output.log"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("SHIFTWRIGHT_")}
        self.env = {**inherited, "SHIFTWRIGHT_URL": self.url, **variables}
        self.http = httpx.Client(base_url=self.url, timeout=150, trust_env=False)
        self.client = Client(self.url)
        self.started = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.started:
            self.kill(process)
        self.http.close()
        self.client.close()
        print(self.log[-6000:], end="")  # pytest shows it if the test failed

    @property
    def log(self):
        return self.log_file.read_text() if self.log_file.exists() else ""

    def start(self, command="up", *options):
        """Start `up`, `api` or `worker`, and wait until a front answers."""
        options = [*options, "--data-dir", self.data_dir]
        options += ["--port", self.port] if command != "worker" else []
        options += ["--workers", 2] if command != "api" and "--workers" not in options else []
        return self.launch([*COMMAND, command, *map(str, options)], has_front=command != "worker")

    def launch(self, command, *, has_front=False, env=None, cwd=None):
        with self.log_file.open("a") as log:
            process = psutil.Popen(command, env=env or self.env, cwd=cwd, stdout=log, stderr=log)
        self.started.append(process)
        if has_front:
            wait_until(lambda: process.poll() is not None or self.answers(), "the front")
            assert process.poll() is None, self.log
        return process

    def run(self, *arguments):
        """Run any command to its end."""
        command = [*COMMAND, *map(str, arguments)]
        return subprocess.run(command, env=self.env, capture_output=True, text=True, timeout=150, check=False)

    def answers(self):
        try:
            return self.http.get("/healthz").is_success
        except httpx.TransportError:
            return False

    def kill(self, process):
        """kill -9 a process and all below it."""
        family = []
        with contextlib.suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
        for member in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                member.kill()
        wait_until(lambda: not any(map(is_alive, family)), "killed processes to go")
        if isinstance(process, psutil.Popen):
            process.wait()
