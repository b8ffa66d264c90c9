"""`shiftwright solve`."""

import json
import sys

import click

from shiftwright.cli.inputs import json_option, read_input, refusing_bad_input
from shiftwright.schemas import load_problem
from shiftwright.solver import solve


@click.command()
@click.argument("file")
@json_option
@click.option("--time-limit", type=float, metavar="S", help="Stop after this many seconds.")
def command(file: str, as_json: bool, time_limit: float | None) -> None:
    """Solve a problem here, with no server."""
    with refusing_bad_input(as_json):
        document = read_input(file)
        if time_limit is not None and isinstance(document, dict):
            document["options"] = document.get("options", {}) | {"time_limit_s": time_limit}
        problem = load_problem(document)
    result = solve(problem).to_json()
    click.echo(json.dumps(result))
    sys.exit(0 if result["status"] in ("optimal", "feasible") else 1)
