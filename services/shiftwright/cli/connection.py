"""How commands reach a server, and how they report its refusals."""

from collections.abc import Iterator
from contextlib import contextmanager

import click
import httpx

from shiftwright.client import ApiError, Client, Unreachable
from shiftwright.problem.faults import BadInput, Fault


class ServiceTrouble(click.ClickException):
    exit_code = 3


@contextmanager
def connected(url: str | None) -> Iterator[Client]:
    try:
        with Client(url, patience=2) as client:
            client.call("GET", "/healthz")  # a wrong address is told at once; a later outage is sat out
            client.patience = 120
            yield client
    except httpx.InvalidURL as error:
        raise click.BadParameter(str(error), param_hint="--url") from error
    except Unreachable as error:
        raise ServiceTrouble(
            f"{error}; start it with `shiftwright up`, or give its address with --url"
        ) from error
    except ApiError as error:
        if error.status_code in (413, 422):
            raise BadInput(Fault(**fault) for fault in error.errors) from error
        raise ServiceTrouble(str(error)) from error
