"""The service's settings, read from `SHIFTWRIGHT_*` variables so that every process sees the same."""

import hashlib
import ipaddress
import math
import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path


class CannotStart(Exception):
    """Something that the operator must mend, said in one line."""


@dataclass(frozen=True)
class Settings:
    data_dir: Path
    database_url: str
    broker_url: str
    lease_seconds: float = 20
    memory_mb: float = 4096
    max_queued_jobs: float = 10_000
    max_queued_scenarios: float = 5_000_000
    webhook_allow: tuple[str, ...] = ()  # private hosts and networks that webhooks may reach

    @classmethod
    def load(cls, data_dir: Path | None = None) -> "Settings":
        folder = (data_dir or Path(_variable("data_dir") or ".shiftwright")).expanduser().absolute()
        numbers = ("lease_seconds", "memory_mb", "max_queued_jobs", "max_queued_scenarios")
        return cls(
            folder,
            _variable("database_url") or _embedded_database(folder),
            _variable("broker_url") or _embedded_broker(folder),
            webhook_allow=_hosts_and_networks("webhook_allow"),
            **{name: _positive_number(name) for name in numbers if _variable(name)},
        )

    @property
    def embeds_database(self) -> bool:
        return self.database_url == _embedded_database(self.data_dir)

    @property
    def embeds_broker(self) -> bool:
        return self.broker_url == _embedded_broker(self.data_dir)

    @property
    def broker_socket(self) -> Path:
        return _socket_for(self.data_dir)

    def make_folders(self) -> None:
        """Create what the embedded parts need, and prove that it can be written."""
        folders = [self.data_dir] if self.embeds_database or self.embeds_broker else []
        folders += [self.broker_socket.parent] if self.embeds_broker else []
        for folder in folders:
            try:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            except OSError as error:
                raise CannotStart(
                    f"cannot write to the data folder {folder} ({error.strerror}); set another --data-dir"
                ) from error


def _variable(name: str) -> str:
    return os.environ.get(f"SHIFTWRIGHT_{name.upper()}", "")


def _positive_number(name: str) -> float:
    try:
        if 0 < (number := float(_variable(name))) < math.inf:
            return number
    except ValueError:
        pass
    raise CannotStart(f"SHIFTWRIGHT_{name.upper()} must be a number above 0, not {_variable(name)!r}")


def _hosts_and_networks(name: str) -> tuple[str, ...]:
    entries = tuple(entry.strip("[]").lower() for entry in _variable(name).replace(",", " ").split())
    for entry in entries:
        try:
            ipaddress.ip_network(entry, strict=False)
        except ValueError:
            if not re.fullmatch(r"[a-z0-9_.-]+", entry):
                raise CannotStart(
                    f"SHIFTWRIGHT_{name.upper()} lists hosts and networks, such as hr.internal,10.0.0.0/8;"
                    f" {entry!r} is neither"
                ) from None
    return entries


def _embedded_database(folder: Path) -> str:
    path = str(folder / "shiftwright.db")
    return "sqlite:///" + path.replace("%", "%25").replace("?", "%3F")


def _embedded_broker(folder: Path) -> str:
    return f"redis+socket://{_socket_for(folder)}"


def _socket_for(folder: Path) -> Path:
    """A socket's path must be short, and this one must also survive being put in a URL."""
    path = os.fsencode(folder / "broker.sock")
    if len(path) < 100 and path.translate(None, b"/._-").isalnum():
        return folder / "broker.sock"
    return Path("/tmp", f"shiftwright-{os.getuid()}-{hashlib.sha256(path).hexdigest()[:16]}", "broker.sock")
