"""How commands read and write the files that they are given, and how they refuse them."""

import functools
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from shiftwright import examples, formats
from shiftwright.cli.text import plain
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.problem.result import Json

MOST_FAULTS_SHOWN = 200

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")


@dataclass(frozen=True)
class Reading:
    """The values of `file_options`."""

    tables: tuple[str, ...] = ()
    encoding: str | None = None
    dates: str | None = None


def file_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds the options that say how files are read, and hands them to the command as `reading`."""

    @click.option(
        "--table",
        "tables",
        multiple=True,
        metavar="[NAME=]FILE",
        help="Take a table (people, leave, demand, published, ...) from a CSV file or a workbook.",
    )
    @click.option("--encoding", metavar="NAME", help="The code page of text files, such as cp1250.")
    @click.option("--dates", type=click.Choice(["dmy", "mdy"]), help="Day or month first in 03/04/2027.")
    @functools.wraps(command)
    def with_reading(tables: tuple[str, ...], encoding: str | None, dates: str | None, **rest: Any) -> None:
        command(reading=Reading(tables, encoding, dates), **rest)

    return with_reading


def read_input(file: str, reading: Reading | None = None) -> Json:
    """A problem or a batch from a file, a folder of CSV files, standard input (`-`) or an example."""
    reading, path = reading or Reading(), Path(file)
    tables = [_table(argument) for argument in reading.tables]
    if _is_example(path):
        data = json.dumps(examples.read(path.stem)).encode()
    elif path.is_dir():
        inside = sorted(one for one in path.iterdir() if one.suffix.lower() in (".csv", ".tsv"))
        if not inside:
            raise BadInput([Fault("", f"{file} is a folder with no CSV files in it; name a file")])
        data, tables = b"{}", [(one.name, read_bytes(str(one))) for one in inside] + tables
    else:
        data = read_bytes(file)
    return formats.read_document(
        data, path.name, tables=tables, encoding=reading.encoding, dates=reading.dates, on_note=note
    )


def read_example(name: str) -> Json:
    if name not in examples.names():
        raise BadInput([Fault("", unknown("example", name, examples.names()))])
    return examples.read(name)


def read_schedule(file: str, document: Json, reading: Reading) -> Json:
    return formats.read_schedule(
        read_bytes(file),
        document,
        Path(file).name,
        encoding=reading.encoding,
        dates=reading.dates,
        on_note=note,
    )


def _is_example(path: Path) -> bool:
    named = str(path) in (path.stem, f"{path.stem}.json", f"examples/{path.stem}.json")
    return named and path.stem in examples.names() and not path.exists()


def _table(argument: str) -> tuple[str, bytes]:
    name, equals, file = argument.partition("=")
    if not equals or Path(argument).exists():
        return Path(argument).name, read_bytes(argument)
    return f"{name}={Path(file).name}", read_bytes(file)


def read_bytes(file: str) -> bytes:
    """No more than it takes to see that a file is past the limit."""
    try:
        if file == "-":
            return sys.stdin.buffer.read(formats.MOST_BYTES + 1)
        with Path(file).open("rb") as stream:
            return stream.read(formats.MOST_BYTES + 1)
    except OSError as error:
        hint = "" if {".", "/"} & set(file) else f", and {unknown('example', file, examples.names())}"
        raise BadInput([Fault("", f"cannot read {file}: {error.strerror}{hint}")]) from None


def ending_of(file: Path, endings: tuple[str, ...]) -> str:
    """The format that a file's name asks for. Also refuses a missing folder, before any work is done."""
    ending = file.suffix.lower().removeprefix(".")
    if ending not in endings:
        choices = ", ".join(f".{one}" for one in endings)
        raise BadInput([Fault("", f"cannot write {file}: end its name with one of {choices}")])
    if not file.parent.is_dir():
        raise BadInput([Fault("", f"cannot write {file}: there is no folder {file.parent}")])
    return ending


def write_bytes(file: Path, data: bytes) -> None:
    try:
        file.write_bytes(data)
    except OSError as error:
        raise BadInput([Fault("", f"cannot write {file}: {error.strerror}")]) from None
    click.echo(plain(f"Wrote {file}"), err=True)


def note(text: str) -> None:
    click.echo(plain(f"Note: {text}"), err=True)


@contextmanager
def refusing_bad_input(as_json: bool = False) -> Iterator[None]:
    """Prints every fault and exits with 2."""
    try:
        yield
    except BadInput as error:
        if as_json:
            click.echo(json.dumps(error.to_json()))
        else:
            for fault in error.faults[:MOST_FAULTS_SHOWN]:
                click.echo(plain(f"Error: {fault}"), err=True)
            if error.faults[MOST_FAULTS_SHOWN:]:
                click.echo(f"... and {len(error.faults) - MOST_FAULTS_SHOWN:,} more", err=True)
        sys.exit(2)
