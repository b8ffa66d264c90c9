"""The `shiftwright` command. Each module in `commands` is one subcommand, imported only when it is used."""

import importlib
import pkgutil

import click

from shiftwright.cli import commands


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = importlib.import_module(f"{commands.__name__}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command


@click.group(cls=Commands)
@click.version_option(package_name="shiftwright")
def main() -> None:
    """How many people do we need, and who works when?"""
