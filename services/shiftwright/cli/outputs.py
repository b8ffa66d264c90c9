"""The files that a command writes from a schedule."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from shiftwright.cli.inputs import ending_of, write_bytes
from shiftwright.formats.writing import RESULT_ENDINGS, check_wanted, write_result
from shiftwright.problem.result import Json


@dataclass(frozen=True)
class Outputs:
    """The values of `output_options`."""

    files: tuple[Path, ...]
    employee: str | None

    def check(self, document: Json) -> None:
        """Refuses what could not be written, before time goes into solving."""
        for file in self.files:
            check_wanted(document, ending_of(file, RESULT_ENDINGS), self.employee)

    def write(self, result: Json, document: Json) -> None:
        for file in self.files:
            ending = ending_of(file, RESULT_ENDINGS)
            write_bytes(file, write_result(result, document, ending, employee=self.employee))


def output_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds `--output` and `--employee`, and hands them to the command as `outputs`."""

    @click.option(
        "--output",
        "-o",
        "files",
        multiple=True,
        type=click.Path(dir_okay=False, path_type=Path),
        help="Also write the schedule to a .xlsx, .csv, .ics or .json file. May be repeated.",
    )
    @click.option("--employee", metavar="ID", help="Write only this person's shifts.")
    @functools.wraps(command)
    def with_outputs(files: tuple[Path, ...], employee: str | None, **rest: Any) -> None:
        if employee and not files:
            raise click.UsageError("--employee goes with --output")
        command(outputs=Outputs(files, employee), **rest)

    return with_outputs
