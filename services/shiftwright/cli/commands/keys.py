"""shiftwright keys"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import click
from sqlalchemy import Connection

from shiftwright.cli.inputs import note
from shiftwright.cli.serving import options
from shiftwright.store import keys
from shiftwright.store.database import Conflict, NotFound
from shiftwright.store.migrate import open_database

LONGEST_NAME = 100


@click.group()
def command() -> None:
    """Create, list and revoke access keys. Once there is one, the service asks for it."""


@command.command()
@click.argument("name")
@click.option("--read-only", is_flag=True, help="The key can look at everything and change nothing.")
@options.data_dir
def create(name: str, read_only: bool, data_dir: Path | None) -> None:
    """Print a new key. It is stored hashed, and cannot be shown again."""
    if not (name.strip() and name.isprintable() and len(name) <= LONGEST_NAME):
        raise click.BadParameter(f"must be 1 to {LONGEST_NAME} printable characters", param_hint="NAME")
    with _transaction(data_dir, must_exist=False) as tx:
        key = keys.create_key(tx, name, read_only=read_only)
    click.echo(key)


@command.command("list")
@options.data_dir
def list_keys(data_dir: Path | None) -> None:
    """Show each key's name and rights."""
    with _transaction(data_dir) as tx:
        found = keys.list_keys(tx)
    if not found:
        click.echo("There are no keys, so the service answers anybody on this machine, and nobody else.")
    width = max((len(key.name) for key in found), default=0)
    for key in found:
        rights = "read-only" if key.read_only else "full"
        revoked = f"  revoked {_day(key.revoked_at)}" if key.revoked_at else ""
        click.echo(f"{key.name:{width}}  {rights:9}  created {_day(key.created_at)}{revoked}")


@command.command()
@click.argument("name")
@options.data_dir
def revoke(name: str, data_dir: Path | None) -> None:
    """Stop a key, and the dashboard sessions that were opened with it, at once."""
    with _transaction(data_dir) as tx:
        keys.revoke_key(tx, name)
        any_left = keys.any_key_in_use(tx)
    locked = "" if any_left else " No key is left, and the service stays locked: create another."
    click.echo(f"Revoked {name}.{locked}")


@contextmanager
def _transaction(data_dir: Path | None, *, must_exist: bool = True) -> Iterator[Connection]:
    with options.settings_for(data_dir) as settings:
        if settings.embeds_database and not settings.data_dir.is_dir():
            missing = f"there is no data folder at {settings.data_dir}"
            if must_exist:
                raise click.ClickException(f"{missing}; name it with --data-dir")
            note(f"{missing}, so one is made; a service with another --data-dir does not know this key")
        try:
            with open_database(settings).write() as tx:
                yield tx
        except (Conflict, NotFound) as error:
            raise click.ClickException(str(error)) from None


def _day(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment, UTC):%Y-%m-%d}"
