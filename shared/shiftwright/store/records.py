"""What the store hands out."""

import json
import zlib
from dataclasses import dataclass

from shiftwright.problem.result import Json, spell_out

STATES = ("queued", "running", "done", "failed", "cancelled")
OPEN = ("queued", "running")


@dataclass(frozen=True)
class Job:
    id: str
    kind: str
    state: str
    created_at: float
    name: str | None = None
    batch_id: str | None = None
    position: int | None = None
    params: Json | None = None
    plan: str | None = None
    status: str | None = None
    objective: float | None = None
    bound: float | None = None
    headcount: int | None = None
    metrics: Json | None = None
    error: str | None = None
    lost_tries: int = 0
    seconds: float | None = None
    metadata: Json | None = None
    started_at: float | None = None
    finished_at: float | None = None

    @property
    def ended(self) -> bool:
        return self.state not in OPEN


@dataclass(frozen=True)
class BatchStatus:
    id: str
    name: str | None
    kind: str
    state: str
    total: int
    counts: dict[str, int]
    seconds_left: float | None
    metadata: Json | None
    created_at: float
    started_at: float | None
    finished_at: float | None

    @property
    def ended(self) -> bool:
        return self.state not in OPEN


@dataclass(frozen=True)
class Worker:
    name: str
    slots: int
    busy: int
    started_at: float
    seen_at: float


@dataclass(frozen=True)
class Lease:
    """One process's right to solve some jobs. Only while it stands can their results be written."""

    id: str
    batch_id: str | None
    worker: str
    pid: int
    renewed_at: float


@dataclass(frozen=True)
class PackedResult:
    """A result ready to be written, so that no lock is held while it is compressed."""

    headline: Json  # what lists and tables show, which gets columns of its own
    packed: bytes

    @classmethod
    def of(cls, stored: Json) -> "PackedResult":
        headline = {key: stored[key] for key in ("status", "objective", "bound", "metrics")}
        text = json.dumps(stored, separators=(",", ":"), allow_nan=False, check_circular=False)
        return cls(
            {**headline, "headcount": stored["metrics"].get("headcount")}, zlib.compress(text.encode(), 1)
        )


def unpack(packed: bytes) -> Json:
    return spell_out(json.loads(zlib.decompress(packed)))


@dataclass(frozen=True)
class Outcome:
    """What came of a job, or has so far: a result or an error."""

    job_id: str
    seconds: float
    result: PackedResult | None = None
    error: str | None = None
    progress: list[Json] | None = None


def scenario_id(batch_id: str, position: int) -> str:
    """A scenario has its job id from the start, before it has a row."""
    return f"{batch_id}-{position}"


def split_id(job_id: str) -> tuple[str, int] | None:
    """The batch and position behind a scenario's job id."""
    batch_id, _, digits = job_id.partition("-")
    if digits.isdecimal() and len(digits) < 10 and str(int(digits)) == digits:
        return batch_id, int(digits)
    return None
