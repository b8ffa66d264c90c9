"""`shiftwright summary`."""

import json
import sys
from urllib.parse import quote

import click

from shiftwright.cli import inputs
from shiftwright.cli.connection import connected
from shiftwright.problem.result import Json


@click.command()
@click.argument("file", required=False)
@click.option("--batch", "batch_id", metavar="ID", help="A batch on a server, in place of FILE.")
@click.option("--url", help="The server.  [default: SHIFTWRIGHT_URL, or http://127.0.0.1:8000]")
@inputs.json_option
@inputs.file_options
def command(
    file: str | None, batch_id: str | None, url: str | None, as_json: bool, reading: inputs.Reading
) -> None:
    """Say what a sweep showed.

    FILE is a batch, whose scenarios are solved here, one after another. With --batch, the summary comes
    from the results that a server has stored.
    """
    if bool(file) == bool(batch_id) or (file and url):
        raise click.UsageError("give either FILE or --batch ID; --url goes with --batch")
    with inputs.refusing_bad_input(as_json):
        summary = (
            _from_server(batch_id, url) if batch_id else _solved_here(inputs.read_input(file or "", reading))
        )
    if as_json:
        click.echo(json.dumps(summary))
    else:
        from shiftwright.cli.terminal.decisions import show_summary

        show_summary(summary)


def _from_server(batch_id: str, url: str | None) -> Json:
    with connected(url) as client:
        return dict(client.call("GET", f"/v1/batches/{quote(batch_id, safe='')}/summary").json())


def _solved_here(document: Json) -> Json:
    from shiftwright.analysis.summary import Row, summarise
    from shiftwright.problem.faults import BadInput, Fault
    from shiftwright.schemas import load_problem
    from shiftwright.solver import solve
    from shiftwright.sweeps.validation import load_batch

    if "kind" in document:
        raise BadInput(
            [Fault("", "this is one problem; a summary is of a batch: {problem, sweep, scenarios}")]
        )
    batch = load_batch(document)
    rows, explanations = [], {}
    with click.progressbar(range(batch.total), file=sys.stderr, hidden=not sys.stderr.isatty()) as positions:
        for position in positions:
            result = solve(load_problem(batch.problem(position)))
            rows.append(Row.of(position, result.status, result.objective, result.metrics))
            if result.status == "infeasible":
                closest = result.details["closest"]
                explanations[position] = {
                    "conflict": result.details["conflict"],
                    "closest": closest and {"metrics": closest["metrics"]},
                }
    return summarise(batch, rows, explanations.__getitem__, lambda position: None)
