"""`shiftwright convert`."""

from pathlib import Path

import click

from shiftwright.cli import inputs
from shiftwright.formats.reading import doubts_about
from shiftwright.formats.writing import PROBLEM_ENDINGS, write_problem


@click.command()
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT", type=click.Path(dir_okay=False, path_type=Path))
@inputs.file_options
def command(source: str, target: Path, reading: inputs.Reading) -> None:
    """Turn a problem or a batch into JSON or a workbook.

    IN is any file that solve or submit reads. OUT ends with .json or .xlsx.
    """
    with inputs.refusing_bad_input():
        ending = inputs.ending_of(target, PROBLEM_ENDINGS)
        document = inputs.read_input(source, reading)
        for doubt in doubts_about(document):
            inputs.note(doubt)
        inputs.write_bytes(target, write_problem(document, ending))
