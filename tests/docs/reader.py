"""Somebody who follows the manual word for word, in an empty folder, with only the addresses changed."""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock
from urllib.parse import urlsplit

import pytest

from tests.docs.manual import ROOT, shows
from tests.stack import Stack

_SERVES = re.compile(r"(?:\w+=\S+ )*shiftwright (up|api|worker)\b[^&#]*")
_FRONT = re.compile(r"(http://)?(localhost|127\.0\.0\.1):8000\b|https://rota\.example\.com")
_ELSEWHERE = re.compile(r"\S*(://|localhost|example\.(com|org|net)|\.\d+:\d+)\S*|--url(?![ =]OURS)")
_STARTS_A_SERVICE = re.compile(r"shiftwright(\.cli)? +(up|api|worker)\b")


class Reader:
    """Talks to the tests' shared service, until a command starts one in the reader's own folder."""

    def __init__(self, folder: Path, shared: Stack, own: Stack, receiver_url: str):
        self.folder, self.own, self.service = folder, own, shared
        self.names = {}  # of Python
        self.variables = own.env | {"PATH": f"{Path(sys.executable).parent}:{own.env['PATH']}"}
        self.variables.pop("COLUMNS", None)  # pytest's own, which would wrap the lines
        self.addresses = {"https://hr.example.com/rosters": receiver_url, "0.0.0.0": "127.0.0.1"}
        (folder / "examples").symlink_to(ROOT / "examples")
        (folder / ".venv").symlink_to(sys.prefix)

    def type(self, command, *, exit_code=0):
        """Returns what the command printed. Its variables are kept for the next."""
        text = self._on_loopback(command.text)
        for tool in ("curl", "jq"):
            if re.search(rf"\b{tool} ", text) and not shutil.which(tool):
                pytest.skip(f"this page needs {tool}")
        if serving := _SERVES.match(text):
            return self._serve(serving[0], serving[1])
        assert not _STARTS_A_SERVICE.search(text), f"{text} needs a stand-in for the default port"
        kept = self.folder / ".variables"
        done = subprocess.run(
            ["bash", "-c", f"set -a -e -o pipefail\n{text}\nenv -0 > {kept}"],
            cwd=self.folder,
            env=self.variables | self._connection(expect_success=command.output is None),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=240,
            check=False,
        )
        transcript = f"$ {text}\n{done.stdout}{done.stderr}"
        assert done.returncode == exit_code and "Traceback" not in done.stderr, transcript
        assert command.output is None or shows(command.output, done.stdout), transcript
        if done.returncode == 0:
            self.variables = dict(line.split("=", 1) for line in kept.read_text().split("\0")[:-1])
        return done.stdout

    def run_python(self, block):
        with (
            contextlib.chdir(self.folder),
            mock.patch.dict(os.environ, self.variables | {"SHIFTWRIGHT_URL": self.service.url}, clear=True),
            contextlib.redirect_stdout(io.StringIO()) as printed,
        ):
            exec(self._on_loopback(block.text), self.names)
        assert block.output is None or shows(block.output, printed.getvalue()), printed.getvalue()

    def _on_loopback(self, text):
        text = _FRONT.sub(self.service.url, text)
        for documented, ours in self.addresses.items():
            text = text.replace(documented, ours)
        ports = {urlsplit(url).port for url in (self.service.url, *self.addresses.values())} - {None}
        ours = rf"(\w+://(\w+@)?)?127\.0\.0\.1:({'|'.join(map(str, ports))})\b"
        stray = _ELSEWHERE.search(re.sub(ours, "OURS", text))
        assert not stray, f"{stray[0]} needs a stand-in on loopback"
        return text

    def _connection(self, *, expect_success):
        """Whatever host curl is given, it connects to the service. A refusal fails it, unless it is shown."""
        options = [f'connect-to = "::127.0.0.1:{self.service.port}"', "noproxy = *", "show-error"]
        (self.folder / ".curlrc").write_text("\n".join(options + ["fail-with-body"] * expect_success) + "\n")
        return {"CURL_HOME": str(self.folder), "SHIFTWRIGHT_URL": self.service.url}

    def _serve(self, text, command):
        has_front = command != "worker"
        script = "exec env " + re.sub(r"--port[ =]\d+", "", text) + f" --port {self.own.port}" * has_front
        self.own.launch(["bash", "-c", script], cwd=self.folder, env=self.variables, has_front=has_front)
        self.service = self.own
        return ""
