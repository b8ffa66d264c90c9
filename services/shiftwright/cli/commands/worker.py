"""shiftwright worker"""

from pathlib import Path

import click

from shiftwright.cli.serving import options
from shiftwright.cli.serving.supervisor import count_cores, supervise


@click.command()
@options.data_dir
@options.workers
def command(data_dir: Path | None, workers: int | None) -> None:
    """Run only a worker. On SIGTERM it hands its work back."""
    if workers == 0:
        raise click.BadParameter("a worker solves at least one job at a time", param_hint="--workers")
    with options.settings_for(data_dir) as settings:
        supervise(settings, slots=workers or count_cores())
