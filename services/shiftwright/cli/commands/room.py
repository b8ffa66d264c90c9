"""`shiftwright room`."""

import json

import click

from shiftwright.analysis.room import room_problem
from shiftwright.analysis.settings import require_staffing
from shiftwright.cli import inputs
from shiftwright.cli.solved import result_for, solve_here, time_limit_option, with_schedule
from shiftwright.schemas import load_problem


@click.command()
@click.argument("file")
@click.argument("result", required=False)
@time_limit_option
@inputs.json_option
@inputs.file_options
def command(
    file: str, result: str | None, time_limit: float | None, as_json: bool, reading: inputs.Reading
) -> None:
    """Find how far demand can grow before one more hire.

    FILE is a staffing problem. The workforce is that of RESULT or, without one, the cheapest.
    """
    with inputs.refusing_bad_input(as_json):
        document = inputs.read_input(file, reading)
        require_staffing(load_problem(document), "the search for room")
        if result:
            document = room_problem(document, result_for(document, result, reading, time_limit))
        room = with_schedule(solve_here(document | {"room": True}, time_limit))["room"]
    if as_json:
        click.echo(json.dumps(room))
    else:
        from shiftwright.cli.terminal.decisions import show_room

        show_room(room)
