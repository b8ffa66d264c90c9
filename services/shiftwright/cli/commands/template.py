"""`shiftwright template`."""

from pathlib import Path

import click

from shiftwright.cli import inputs
from shiftwright.formats.writing import PROBLEM_ENDINGS, write_problem
from shiftwright.problem.faults import BadInput, Fault


@click.command()
@click.argument("example")
@click.argument("target", metavar="[OUT]", required=False, type=click.Path(dir_okay=False, path_type=Path))
@click.option("--force", is_flag=True, help="Replace OUT if it exists.")
def command(example: str, target: Path | None, force: bool) -> None:
    """Write a workbook to fill in, starting from an example.

    `shiftwright examples` lists them. OUT is EXAMPLE.xlsx unless you name it.
    """
    with inputs.refusing_bad_input():
        document, target = inputs.read_example(example), target or Path(f"{example}.xlsx")
        if target.exists() and not force:
            raise BadInput([Fault("", f"{target} exists; name another file, or replace it with --force")])
        inputs.write_bytes(target, write_problem(document, inputs.ending_of(target, PROBLEM_ENDINGS)))
