"""How commands read the files that they are given, and how they refuse them."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from shiftwright import examples
from shiftwright.formats import read_document
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


def read_input(file: str) -> Json:
    """A problem or a batch from a file, from standard input (`-`), or by the name of an example."""
    path = Path(file)
    if not path.exists() and path.parent.name in ("", "examples") and path.stem in examples.names():
        return examples.read(path.stem)
    try:
        return read_document(sys.stdin.buffer.read() if file == "-" else path.read_bytes(), path.name)
    except OSError as error:
        raise BadInput([Fault("", f"cannot read {file}: {error.strerror}")]) from None


@contextmanager
def refusing_bad_input(as_json: bool = False) -> Iterator[None]:
    """Prints every fault and exits with 2."""
    try:
        yield
    except BadInput as error:
        click.echo(json.dumps(error.to_json()) if as_json else str(error), err=not as_json)
        sys.exit(2)
