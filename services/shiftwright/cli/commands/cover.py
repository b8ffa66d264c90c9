"""`shiftwright cover`."""

import json
import sys

import click

from shiftwright.checker.cover import who_can_cover
from shiftwright.cli import inputs
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem


@click.command()
@click.argument("file")
@click.argument("result")
@click.option("--date", required=True, metavar="YYYY-MM-DD", help="The day on which the shift starts.")
@click.option("--shift", required=True, metavar="ID")
@click.option("--role", metavar="ID", help="The role in which it is worked.")
@click.option("--start", metavar="HH:MM", help="For a flexible shift.")
@click.option("--end", metavar="HH:MM", help="For a flexible shift.")
@click.option("--replacing", metavar="ID", help="Who drops out. Without it, the shift is one more.")
@inputs.json_option
@inputs.file_options
def command(file: str, result: str, as_json: bool, reading: inputs.Reading, **shift: str | None) -> None:
    """Rank who can cover one shift of a finished roster.

    Exits with 0 if somebody can, 1 if nobody can, and 2 for bad input.
    """
    with inputs.refusing_bad_input(as_json):
        document = inputs.read_input(file, reading)
        problem = load_problem(document)
        if not isinstance(problem, Roster):
            raise BadInput([Fault("/kind", "cover needs a roster; a staffing problem names no people")])
        wanted = {key: value for key, value in shift.items() if value is not None}
        answer = who_can_cover(
            problem, inputs.read_schedule(result, document, reading)["assignments"], wanted
        )
    if as_json:
        click.echo(json.dumps(answer))
    else:
        from shiftwright.cli.terminal import show_candidates

        show_candidates(answer)
    sys.exit(0 if any(candidate["can"] for candidate in answer["candidates"]) else 1)
