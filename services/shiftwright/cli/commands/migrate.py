"""shiftwright migrate"""

from pathlib import Path

import click

from shiftwright.cli.serving import options
from shiftwright.store.migrate import open_database, schema_version


@click.command()
@options.data_dir
def command(data_dir: Path | None) -> None:
    """Create or upgrade the database. The serving commands also do this as they start."""
    with options.settings_for(data_dir) as settings:
        click.echo(f"The database is at schema version {schema_version(open_database(settings))}.")
