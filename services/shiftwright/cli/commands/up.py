"""shiftwright up"""

from functools import partial
from pathlib import Path

import click

from shiftwright.cli.serving import options
from shiftwright.cli.serving.greeting import greet
from shiftwright.cli.serving.supervisor import count_cores, supervise


@click.command()
@options.host
@options.port
@options.data_dir
@options.workers
@click.option("--demo", is_flag=True, help="On the first start, run an example sweep and print it.")
def command(host: str, port: int, data_dir: Path | None, workers: int | None, demo: bool) -> None:
    """Run the whole service on this machine."""
    slots = count_cores() if workers is None else workers
    with options.settings_for(data_dir) as settings:
        supervise(
            settings, address=(host, port), slots=slots, on_start=partial(greet, demo=demo and slots > 0)
        )
