"""shiftwright prune"""

from pathlib import Path

import click

from shiftwright.cli.serving import options
from shiftwright.store.migrate import open_database
from shiftwright.store.prune import prune


@click.command()
@click.option(
    "--older-than",
    "days",
    type=click.FloatRange(min=0),
    required=True,
    metavar="DAYS",
    help="Days since the end.",
)
@click.option("--dry-run", is_flag=True, help="Count, and delete nothing.")
@options.data_dir
def command(days: float, dry_run: bool, data_dir: Path | None) -> None:
    """Delete jobs and batches that ended long ago, with their results."""
    with options.settings_for(data_dir) as settings:
        if settings.embeds_database and not settings.data_dir.is_dir():
            raise click.ClickException(
                f"there is no data folder at {settings.data_dir}; name it with --data-dir"
            )
        jobs, batches = prune(open_database(settings), days * 24 * 3600, dry_run=dry_run)
    counts = (
        f"{jobs:,} {'job' if jobs == 1 else 'jobs'} and {batches:,} {'batch' if batches == 1 else 'batches'}"
    )
    click.echo(f"{'Would delete' if dry_run else 'Deleted'} {counts}.")
