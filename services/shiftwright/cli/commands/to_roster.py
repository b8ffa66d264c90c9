"""`shiftwright to-roster`."""

from pathlib import Path

import click

from shiftwright.analysis.naming import NamingSettings, roster_problem
from shiftwright.analysis.settings import read_settings, require_staffing
from shiftwright.cli import inputs
from shiftwright.cli.solved import result_for, time_limit_option
from shiftwright.formats.writing import PROBLEM_ENDINGS, write_problem
from shiftwright.schemas import load_problem


@click.command()
@click.argument("file")
@click.argument("result", required=False)
@click.option("--start", required=True, metavar="YYYY-MM-DD", help="The roster's first day.")
@click.option("--days", metavar="N", help="[default: 28]")
@click.option("--timezone", metavar="NAME", help="Such as Europe/Berlin.  [default: UTC]")
@click.option("--outcome", metavar="NAME", help="Whose demand to take.  [default: the likeliest]")
@click.option(
    "--output", "-o", type=click.Path(dir_okay=False, path_type=Path), help="A .json or .xlsx file."
)
@time_limit_option
@inputs.file_options
def command(
    file: str,
    result: str | None,
    output: Path | None,
    time_limit: float | None,
    reading: inputs.Reading,
    **settings: str | None,
) -> None:
    """Turn a staffing result into a roster problem, ready for names and leave.

    Without RESULT, FILE is solved first. Without --output, the JSON is printed.
    """
    with inputs.refusing_bad_input():
        read_settings(NamingSettings(), settings)  # before time goes into solving
        ending = inputs.ending_of(output, PROBLEM_ENDINGS) if output else "json"
        document = inputs.read_input(file, reading)
        require_staffing(load_problem(document), "naming people")
        roster = roster_problem(document, result_for(document, result, reading, time_limit), settings)
        if roster.get("metadata") != document.get("metadata"):
            for note in roster["metadata"]["notes"]:
                inputs.note(note)
        if output:
            inputs.write_bytes(output, write_problem(roster, ending))
        else:
            click.echo(write_problem(roster, ending), nl=False)
