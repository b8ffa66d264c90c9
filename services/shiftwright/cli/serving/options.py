"""Options that the serving commands share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from shiftwright.settings import CannotStart, Settings

data_dir = click.option(
    "--data-dir",
    type=click.Path(path_type=Path),
    help="Where the embedded database and broker live.  [default: SHIFTWRIGHT_DATA_DIR, or .shiftwright]",
)
host = click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
port = click.option(
    "--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port."
)
workers = click.option(
    "--workers", type=click.IntRange(0, 1024), help="How many jobs to solve at once.  [default: one per core]"
)


@contextmanager
def settings_for(folder: Path | None) -> Iterator[Settings]:
    """Whatever keeps the command from starting is shown as one line."""
    try:
        yield Settings.load(folder)
    except CannotStart as error:
        raise click.ClickException(str(error)) from error
