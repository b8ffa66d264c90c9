"""What a person sees once the front answers."""

import click

from shiftwright import examples
from shiftwright.cli.batch_table import print_batch
from shiftwright.client import ApiError, Client, Unreachable

DEMO = "jeddah-sweep"


def greet(url: str, *, demo: bool = False) -> None:
    with Client(url) as client:
        try:
            client.call("GET", "/healthz")
            if demo and not client.call("GET", "/v1/batches", params={"limit": 1}).json()["items"]:
                _run_demo(client)
        except Unreachable:
            return  # the front's own log says why
        except ApiError as error:
            click.echo(f"The demonstration was left out: {error}", err=True)
    click.echo(f"Shiftwright is serving at {url} (Ctrl-C stops it)")


def _run_demo(client: Client) -> None:
    click.echo("How many workers do 15 hotels and hospitals in Jeddah need? Asking over HTTP...")
    batch_id = client.sweep(**examples.read(DEMO))
    print_batch(client, client.wait_for_batch(batch_id))
