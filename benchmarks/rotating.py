"""Times each rotating roster in a folder: python -m benchmarks.rotating DATA"""

import json
import time
from pathlib import Path

import click

from shiftwright.schemas import load_problem
from shiftwright.solver import solve

TARGET_SECONDS = 5


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    files = sorted((data / "rotating").glob("*.json"), key=lambda path: (len(path.name), path.name))
    if not files:
        raise click.UsageError(f"{data / 'rotating'} holds no JSON files")
    click.echo("| instance | people | status | seconds |\n| --- | --- | --- | --- |")
    missed = 0
    for path in files:
        started = time.perf_counter()
        document = json.loads(path.read_bytes())
        result = solve(load_problem(document))
        seconds = time.perf_counter() - started
        click.echo(f"| {path.stem} | {result.metrics.get('headcount')} | {result.status} | {seconds:.2f} |")
        missed += result.status != "optimal" or seconds > TARGET_SECONDS
    raise SystemExit(bool(missed))


if __name__ == "__main__":
    main()
