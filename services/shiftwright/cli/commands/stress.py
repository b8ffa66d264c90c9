"""`shiftwright stress`."""

import json

import click

from shiftwright.analysis.settings import read_settings
from shiftwright.analysis.stress import StressSettings, stress_test
from shiftwright.cli import inputs
from shiftwright.cli.solved import result_for, time_limit_option
from shiftwright.schemas import load_problem


@click.command()
@click.argument("file")
@click.argument("result", required=False)
@click.option("--absence", metavar="SHARE", help="A person's chance of missing a day.  [default: 0.05]")
@click.option(
    "--demand-spread", metavar="SHARE", help="The standard deviation of a day's demand.  [default: 0.1]"
)
@click.option("--draws", metavar="N", help="[default: 2000]")
@click.option("--seed", metavar="N", help="[default: 0]")
@time_limit_option
@inputs.json_option
@inputs.file_options
def command(
    file: str,
    result: str | None,
    time_limit: float | None,
    as_json: bool,
    reading: inputs.Reading,
    **settings: str | None,
) -> None:
    """Estimate a schedule's chance of being short, by day and shift.

    RESULT is anything that `check` reads. Without one, FILE is solved first.
    """
    with inputs.refusing_bad_input(as_json):
        read_settings(StressSettings(), settings)  # before time goes into solving
        document = inputs.read_input(file, reading)
        answer = stress_test(
            load_problem(document), result_for(document, result, reading, time_limit), settings
        )
    if as_json:
        click.echo(json.dumps(answer))
    else:
        from shiftwright.cli.terminal.decisions import show_stress

        show_stress(answer)
