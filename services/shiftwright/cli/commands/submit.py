"""shiftwright submit"""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from shiftwright.cli.batch_table import print_batch
from shiftwright.cli.connection import connected
from shiftwright.cli.inputs import Reading, file_options, json_option, note, read_input, refusing_bad_input
from shiftwright.cli.terminal import show_result
from shiftwright.client import Client
from shiftwright.problem.result import Json


@click.command()
@click.argument("file")
@click.option("--url", help="The server.  [default: SHIFTWRIGHT_URL, or http://127.0.0.1:8000]")
@click.option("--no-wait", is_flag=True, help="Print the id and leave.")
@json_option
@file_options
def command(file: str, url: str | None, no_wait: bool, as_json: bool, reading: Reading) -> None:
    """Send a problem or a batch to a server, and follow it.

    Exits with 0 for a schedule or a batch that ran to its end, 1 otherwise, 2 for bad input, and 3 if the
    server cannot be used. Its key, if it wants one, is read from SHIFTWRIGHT_KEY.
    """
    with refusing_bad_input(as_json), connected(url) as client:
        document = read_input(file, reading)
        is_batch = "problem" in document
        accepted = client.call("POST", "/v1/batches" if is_batch else "/v1/jobs", document).json()
        for doubt in accepted.get("notes", ()):
            note(doubt)
        if no_wait:
            click.echo(json.dumps(accepted) if as_json else accepted["id"])
        elif is_batch:
            sys.exit(_follow_batch(client, accepted["id"], as_json))
        else:
            sys.exit(_follow_job(client, accepted["id"], document, as_json))


def _follow_job(client: Client, job_id: str, document: Json, as_json: bool) -> int:
    with _progress_bar(f"job {job_id}") as show:
        job = client.wait(job_id, on_progress=show)
    if job["state"] == "failed" or job["status"] is None:
        click.echo(json.dumps(job) if as_json else f"Job {job_id}: {job['error'] or job['state']}")
        return 1
    result = client.result(job_id)
    if as_json:
        click.echo(json.dumps(result))
    else:
        show_result(result, document)
    return 0 if result["status"] in ("optimal", "feasible") else 1


def _follow_batch(client: Client, batch_id: str, as_json: bool) -> int:
    with _progress_bar(f"batch {batch_id}") as show:
        batch = client.wait_for_batch(batch_id, on_progress=show)
    if as_json:
        click.echo(json.dumps({**batch, "items": list(client.results(batch_id))}))
    else:
        print_batch(client, batch)
    return 0 if batch["counts"]["done"] == batch["total"] else 1


@contextmanager
def _progress_bar(title: str) -> Iterator[Callable[[Json], None]]:
    console = Console(stderr=True)
    columns = (TextColumn(title), BarColumn(), TextColumn("{task.description}"), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("queued", total=None)

        def show(work: Json) -> None:
            if counts := work.get("counts"):
                ended = work["total"] - counts["queued"] - counts["running"]
                bar.update(
                    task, total=work["total"], completed=ended, description=f"{ended:,} of {work['total']:,}"
                )
            else:
                best = "" if work["objective"] is None else f", best so far {work['objective']:,.2f}"
                bar.update(task, description=work["state"] + best)

        try:
            yield show
        except KeyboardInterrupt:
            console.print(f"Stopped following; {title} goes on.")
            raise
