"""`shiftwright examples`."""

import json
from pathlib import Path

import click

from shiftwright import examples
from shiftwright.cli import inputs
from shiftwright.cli.terminal.screen import Screen
from shiftwright.formats.writing import PROBLEM_ENDINGS, write_problem
from shiftwright.problem.result import Json


@click.command()
@click.argument("name", required=False)
@click.argument("target", metavar="[OUT]", required=False, type=click.Path(dir_okay=False, path_type=Path))
@inputs.json_option
def command(name: str | None, target: Path | None, as_json: bool) -> None:
    """List the examples, print one, or write it to a .json or .xlsx file.

    Every command that takes a problem's file also takes an example's name.
    """
    with inputs.refusing_bad_input(as_json):
        if name and target:
            ending = inputs.ending_of(target, PROBLEM_ENDINGS)
            inputs.write_bytes(target, write_problem(inputs.read_example(name), ending))
        elif name:
            click.echo(write_problem(inputs.read_example(name), "json"), nl=False)
        elif as_json:
            click.echo(json.dumps([_summary(one) for one in examples.names()]))
        else:
            rows = [tuple(_summary(one).values()) for one in examples.names()]
            Screen().table("Try: shiftwright solve NAME, or submit a batch", ("Name", "Kind", "About"), rows)


def _summary(name: str) -> Json:
    document = examples.read(name)
    return {"name": name, "kind": document.get("kind", "batch"), "about": document.get("name")}
