"""Solving inside a command, with progress on a terminal and a Ctrl-C that keeps the best so far."""

import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from shiftwright.problem.result import Json, Result
from shiftwright.problem.types import Problem
from shiftwright.solver import solve


def with_time_limit(document: Json, seconds: float | None) -> Json:
    """A document of the wrong shape is left as it is, for validation to describe."""
    if seconds is None or not isinstance(document, dict) or not isinstance(document.get("options", {}), dict):
        return document
    return document | {"options": document.get("options", {}) | {"time_limit_s": seconds}}


def solve_until_interrupted(problem: Problem) -> Result:
    """Solves in a thread, because Python hears of Ctrl-C only in the main one, and not from inside SCIP."""
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a second Ctrl-C ends the process at once

    with ExitStack() as stack:
        stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        report = None
        if sys.stderr.isatty():
            from shiftwright.cli.terminal.progress import following

            report = stack.enter_context(following(problem.options.time_limit_s))
        thread = stack.enter_context(ThreadPoolExecutor(1))
        return thread.submit(solve, problem, on_progress=report, cancelled=interrupted.is_set).result()
