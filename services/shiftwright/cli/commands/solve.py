"""`shiftwright solve`."""

import json
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import click

from shiftwright.cli.inputs import Reading, file_options, json_option, read_input, refusing_bad_input
from shiftwright.cli.outputs import Outputs, output_options
from shiftwright.problem.result import Json, Result
from shiftwright.problem.types import Problem
from shiftwright.schemas import load_problem
from shiftwright.solver import SolverFault, solve


@click.command()
@click.argument("file")
@json_option
@click.option("--time-limit", type=float, metavar="S", help="Stop after this many seconds.")
@output_options
@file_options
def command(file: str, as_json: bool, time_limit: float | None, outputs: Outputs, reading: Reading) -> None:
    """Solve a problem here, with no server.

    FILE is JSON, a workbook, a folder of CSV files or the name of an example. Ctrl-C keeps the best
    schedule so far. Exits with 0 if there is a schedule, 1 if not, and 2 for bad input.
    """
    with refusing_bad_input(as_json):
        document = _with_time_limit(read_input(file, reading), time_limit)
        problem = load_problem(document)
        outputs.check(document)
    try:
        result = _solve_until_interrupted(problem).to_json()
    except SolverFault as error:
        if as_json:
            click.echo(json.dumps({"errors": [{"path": "", "message": f"the solver failed: {error}"}]}))
        raise click.ClickException(f"the solver failed: {str(error)!r}") from None
    if as_json:
        click.echo(json.dumps(result))
    else:
        from shiftwright.cli.terminal import show_result

        show_result(result, document)
    with refusing_bad_input():
        outputs.write(result, document)
    sys.exit(0 if result["status"] in ("optimal", "feasible") else 1)


def _with_time_limit(document: Json, seconds: float | None) -> Json:
    """A document of the wrong shape is left as it is, for validation to describe."""
    if seconds is None or not isinstance(document, dict) or not isinstance(document.get("options", {}), dict):
        return document
    return document | {"options": document.get("options", {}) | {"time_limit_s": seconds}}


def _solve_until_interrupted(problem: Problem) -> Result:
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
