"""A finished batch on the terminal: a comparison if it fits, or else its cheapest scenarios."""

import json
from collections import Counter
from itertools import islice
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from shiftwright.cli.text import plain
from shiftwright.client import Client
from shiftwright.problem.result import Json
from shiftwright.sweeps.batch import SCENARIO, Axis, Batch

MAX_ROWS = 40
MAX_COLUMNS = 12
CHEAPEST = 15


def print_batch(client: Client, status: Json) -> None:
    path = f"/v1/batches/{status['id']}"
    batch = Batch(client.call("GET", f"{path}/document").json())
    down, across = _lay_out(batch)
    width = down[-1].stride if down else batch.total
    if batch.total // width <= MAX_ROWS:
        rows = list(client.results(status["id"]))
        table = _comparison(rows, down, across, width)
    else:
        rows = list(islice(client.results(status["id"], sort="objective"), CHEAPEST))
        table = _cheapest(rows, batch)
    console = Console(highlight=False, markup=False)
    console.print(table)
    if any(row["status"] == "feasible" for row in rows):
        console.print("* not proved optimal")
    for error, count in Counter(row["error"] for row in rows if row["error"]).most_common(3):
        console.print(f"{count} failed: {plain(error)}")
    counts = ", ".join(f"{count:,} {state}" for state, count in status["counts"].items() if count)
    console.print(f"{counts}. The whole table: {client.url}{path}/results?format=csv", soft_wrap=True)


def _lay_out(batch: Batch) -> tuple[list[Axis], list[Axis]]:
    """The last axes go across, as many as fit, and the rest go down."""
    axes = list(batch.axes.values())
    split = next((i + 1 for i, axis in enumerate(axes) if axis.stride <= MAX_COLUMNS), 0)
    return axes[:split], axes[split:]


def _comparison(rows: list[Json], down: list[Axis], across: list[Axis], width: int) -> Table:
    table = Table(
        title="Objective of each scenario",
        title_justify="left",
        box=box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
        collapse_padding=True,
    )
    for axis in down:
        table.add_column(Text(plain(axis.name)), overflow="fold", max_width=32)
    if across:
        table.add_column(Text("\n".join(plain(axis.name) for axis in across)), justify="right", no_wrap=True)
    for position in range(width):
        table.add_column(Text("\n".join(_values(across, position)) or "objective"), justify="right")
    for start in range(0, len(rows), width):
        cells = [*_values(down, start), *[""] * bool(across), *map(_answer, rows[start : start + width])]
        table.add_row(*map(Text, cells))
    return table


def _cheapest(rows: list[Json], batch: Batch) -> Table:
    table = Table(
        title=f"The cheapest {len(rows)} of {batch.total:,}",
        title_justify="left",
        box=box.SIMPLE_HEAD,
        show_edge=False,
    )
    for name in [*batch.axes, "objective", "people"]:
        table.add_column(Text(plain(name)), justify="left" if name == SCENARIO else "right")
    for row in rows:
        values = [_show(row["name"] if name == SCENARIO else row["params"][name]) for name in batch.axes]
        table.add_row(*map(Text, [*values, _answer(row), _show((row["metrics"] or {}).get("headcount"))]))
    return table


def _values(axes: list[Axis], position: int) -> list[str]:
    return [_show(axis.values[axis.index_at(position)]) for axis in axes]


def _show(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_show, value))
    return "-" if value is None else plain(value) if isinstance(value, str) else json.dumps(value)


def _answer(row: Json) -> str:
    if row["objective"] is None:
        return str(row["status"] or row["state"]).replace("_", " ")
    return f"{row['objective']:,.2f}".removesuffix(".00") + ("" if row["status"] == "optimal" else "*")
