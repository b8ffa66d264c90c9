"""`shiftwright solve`."""

import json
import sys

import click

from shiftwright.cli.inputs import Reading, file_options, json_option, note, read_input, refusing_bad_input
from shiftwright.cli.outputs import Outputs, output_options
from shiftwright.cli.solving import solve_until_interrupted, with_time_limit
from shiftwright.problem.doubts import doubts
from shiftwright.problem.result import Json
from shiftwright.schemas import load_problem
from shiftwright.solver import SolverFault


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
        document = with_time_limit(read_input(file, reading), time_limit)
        problem = load_problem(document)
        outputs.check(document)
    for doubt in doubts(problem, document):
        note(doubt)
    try:
        result = solve_until_interrupted(problem).to_json()
    except SolverFault as error:
        if as_json:
            click.echo(json.dumps({"errors": [{"path": "", "message": f"the solver failed: {error}"}]}))
        raise click.ClickException(f"the solver failed: {str(error)!r}") from None
    try:
        _print(result, document, as_json)
    finally:  # also when a reader such as `head` has closed the pipe
        with refusing_bad_input():
            outputs.write(result, document)
    sys.exit(0 if result["status"] in ("optimal", "feasible") else 1)


def _print(result: Json, document: Json, as_json: bool) -> None:
    if as_json:
        click.echo(json.dumps(result))
    else:
        from shiftwright.cli.terminal import show_result

        show_result(result, document)
