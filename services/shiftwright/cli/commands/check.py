"""`shiftwright check`."""

import json
import sys

import click

from shiftwright.checker import check
from shiftwright.cli import inputs
from shiftwright.schemas import load_problem


@click.command()
@click.argument("file")
@click.argument("result")
@inputs.json_option
@inputs.file_options
def command(file: str, result: str, as_json: bool, reading: inputs.Reading) -> None:
    """Check a schedule against a problem's rules, and score it.

    RESULT is a result's JSON, a people-by-days grid or a table of shifts, as CSV or a workbook.
    Exits with 0 if it is valid, 1 if not, and 2 for bad input.
    """
    with inputs.refusing_bad_input(as_json):
        document = inputs.read_input(file, reading)
        problem = load_problem(document)
        schedule = inputs.read_schedule(result, document, reading)
        report = check(problem, schedule["assignments"], schedule.get("outcomes")).to_json()
    if as_json:
        click.echo(json.dumps(report))
    else:
        from shiftwright.cli.terminal import show_check

        show_check(report, document)
    sys.exit(0 if report["valid"] else 1)
