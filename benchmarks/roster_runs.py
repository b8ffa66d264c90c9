"""One solver on one roster, in a process of its own: its memory is its own, and so are its libraries."""

import json
import os
import resource
import sys
import time
from pathlib import Path

from shiftwright.checker.roster import score
from shiftwright.formats import read_document
from shiftwright.problem.result import Json, Progress
from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem

JOINT = "+joint"  # after a ward's name: with rules that tie people together
RIVAL_MEMORY = 12 * 2**30


def with_joint_rules(ward: Json) -> Json:
    """Nights and weekends are shared out, three pairs stay apart, and four juniors work beside a senior."""

    def ids(role: str | None = None, tag: str | None = None, but: str | None = None) -> list[str]:
        marked = [(one["id"], [None, *one["roles"], *one.get("tags", [])]) for one in ward["employees"]]
        return [name for name, marks in marked if role in marks and tag in marks and but not in marks[1:]]

    nurses, seniors = ids("nurse", but="charge"), ids("charge")
    rules = [
        {
            "rule": "fair",
            "of": "shifts",
            "shifts": ["N"],
            "who": ids(None, "full", "days-only"),
            "max_spread": 2,
        },
        {"rule": "fair", "of": "weekends", "who": ["part"], "cost": 30},
        {"rule": "apart", "who": nurses[0:2]},
        {"rule": "apart", "who": nurses[2:4]},
        {"rule": "apart", "who": nurses[4:6], "cost": 25},
        {"rule": "accompanied", "who": nurses[-4:-2], "by": seniors[:2]},
        {"rule": "accompanied", "who": nurses[-2:], "by": seniors[2:4], "cost": 10},
    ]
    return ward | {"rules": ward["rules"] + rules}


def read(file: str, seconds: float) -> Roster:
    document = read_document(Path(file.removesuffix(JOINT)).read_bytes())
    document = with_joint_rules(document) if file.endswith(JOINT) else document
    problem = load_problem(document | {"options": {"time_limit_s": seconds}})
    assert isinstance(problem, Roster)
    return problem


def product(file: str, seconds: float) -> Json:
    """The clock starts before the file is read, and before numba is loaded."""
    from shiftwright.solver import solve

    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    began, trace = time.monotonic(), []

    def note(progress: Progress) -> None:
        if progress.objective is not None:
            trace.append((time.monotonic() - began, progress.objective))

    problem = read(file, seconds)
    result = solve(problem, on_progress=note)
    note(Progress(result.objective, result.bound, 0, lambda: result))
    return {
        "size": [problem.calendar.days // 7, len(problem.employees), len(problem.shifts)],
        "objective": result.objective,
        "bound": result.bound,
        "proved": result.status == "optimal",
        "seconds": time.monotonic() - began,
        "trace": trace,
    }


def rival(file: str, seconds: float) -> Json:
    """Building its model is off the clock, but may take no longer than the solve. The checker scores it."""
    from benchmarks.roster_rival import Rival

    resource.setrlimit(resource.RLIMIT_DATA, (RIVAL_MEMORY, RIVAL_MEMORY))
    problem, trace = read(file, seconds), []
    try:
        model = Rival(problem, max(seconds, 10))
    except TimeoutError:
        return {"objective": None, "trace": [], "note": "too large to build"}
    began = time.monotonic()
    roster, bound = model.solve(
        seconds, lambda objective: trace.append((time.monotonic() - began, objective))
    )
    if roster is None:
        return {"objective": None, "trace": []}
    report = score(problem, roster)
    if not report.valid:
        raise RuntimeError(f"the rival's model is wrong: {report.violations[0].message}")
    return {"objective": report.objective, "bound": bound, "trace": trace}


if __name__ == "__main__":
    run = {"product": product, "rival": rival}[sys.argv[1]](sys.argv[2], float(sys.argv[3]))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    run["trace"] = [(round(at, 2), round(objective, 4)) for at, objective in run["trace"]]
    print(json.dumps(run | {"megabytes": peak / 1e6}))
