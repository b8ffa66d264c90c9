"""shiftwright api"""

from pathlib import Path

import click

from shiftwright.cli.serving import options
from shiftwright.cli.serving.greeting import greet
from shiftwright.cli.serving.supervisor import supervise


@click.command()
@options.host
@options.port
@options.data_dir
def command(host: str, port: int, data_dir: Path | None) -> None:
    """Run only the HTTP front; workers run apart."""
    with options.settings_for(data_dir) as settings:
        supervise(settings, address=(host, port), on_start=greet)
