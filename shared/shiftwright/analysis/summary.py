"""What did a sweep show? Worked out from its stored results alone."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from shiftwright.analysis.effects import Figures, borders, effects_of, spread_out, value_words
from shiftwright.checker.report import tidy
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted
from shiftwright.sweeps.batch import Batch

MOST_EXPLAINED = 200  # infeasible scenarios whose whole result is read
MOST_BORDERS = 10  # on each axis
MOST_ON_FRONTIER = 200
STATUSES = ("optimal", "feasible", "infeasible", "no_solution")


class Row(NamedTuple):
    """A finished scenario. `cost` is money alone, without penalties."""

    position: int
    status: str
    objective: float | None = None
    headcount: int | None = None
    cost: float | None = None
    short: float | None = None

    @classmethod
    def of(cls, position: int, status: str, objective: float | None, metrics: Json) -> "Row":
        cost = metrics["wages"] + metrics.get("hiring", 0) if "wages" in metrics else None
        return cls(position, status, objective, metrics.get("headcount"), cost, metrics.get("short"))


def summarise(
    batch: Batch, rows: Sequence[Row], result_at: Callable[[int], Json], job_id: Callable[[int], str | None]
) -> Json:
    """`result_at` is asked only for some of the infeasible scenarios, by position."""

    def shown(row: Row) -> Json:
        at = row.position
        which = {"job_id": job_id(at), "name": batch.name(at), "params": batch.params(at)}
        figures = {key: getattr(row, key) for key in ("objective", "headcount", "cost", "short")}
        verdict = {"status": row.status, "proved": row.status in ("optimal", "infeasible")}
        return which | verdict | {key: x and tidy(x) for key, x in figures.items()}

    def explained(position: int) -> Json:
        return shown(Row(position, "infeasible")) | {"conflict": result_at(position).get("conflict", [])}

    solved = [row for row in rows if row.objective is not None]
    infeasible = sorted(row.position for row in rows if row.status == "infeasible")
    figures = _figures(batch, solved, infeasible)
    closest, by_conflict = [], defaultdict(list)
    for position in spread_out(infeasible, MOST_EXPLAINED):
        result = result_at(position)
        by_conflict[tuple(member["path"] for member in result.get("conflict", ()))].append(position)
        if result.get("closest"):
            closest.append(Row.of(position, "infeasible", None, result["closest"]["metrics"]))
    statuses = Counter(row.status for row in rows)
    counts = {status: statuses[status] for status in STATUSES} | {"unfinished": batch.total - len(rows)}
    cheapest = min(
        solved, key=lambda row: (row.objective, row.status != "optimal", row.position), default=None
    )
    return {
        "total": batch.total,
        "counts": counts,
        "cheapest": cheapest and shown(cheapest),
        "effects": [
            {"axis": a.name, "steps": effects_of(a, figures)}
            for a in batch.axes.values()
            if len(a.values) > 1
        ],
        "turns_infeasible": list(_turns(batch, figures, explained)),
        "reasons": [
            {"paths": list(paths), "count": len(positions), "example": explained(positions[0])}
            for paths, positions in sorted(by_conflict.items(), key=lambda item: -len(item[1]))
        ],
        "frontier": [shown(row) for row in spread_out(_frontier([*solved, *closest]), MOST_ON_FRONTIER)],
        "notes": list(_notes(counts)),
    }


def _figures(batch: Batch, solved: Sequence[Row], infeasible: Sequence[int]) -> Figures:
    figures = Figures(*np.full((2, batch.total), np.nan), *np.zeros((2, batch.total), dtype=bool))
    positions = [row.position for row in solved]
    figures.objective[positions] = [row.objective for row in solved]
    figures.headcount[positions] = [row.headcount for row in solved]
    figures.unproved[positions] = [row.status != "optimal" for row in solved]
    figures.infeasible[list(infeasible)] = True
    return figures


def _turns(batch: Batch, figures: Figures, explained: Callable[[int], Json]) -> Iterator[Json]:
    for axis in batch.axes.values():
        for border in sorted(borders(axis, figures), key=lambda border: -border.cases)[:MOST_BORDERS]:
            move = f"from {value_words(axis, border.feasible)} to {value_words(axis, border.infeasible)}"
            example = explained(border.example)
            why = ". ".join(member["message"] for member in example["conflict"])
            message = f"{axis.name} {move} leaves no schedule in {counted(border.cases, 'cases')}"
            yield {
                "axis": axis.name,
                "feasible": axis.values[border.feasible],
                "infeasible": axis.values[border.infeasible],
                "count": border.cases,
                "message": f"{message}. {'In one: ' * (border.cases > 1)}{why}." if why else f"{message}.",
                "example": example,
            }


def _frontier(rows: Iterable[Row]) -> list[Row]:
    """Those that no other beats in both money and unmet demand."""
    frontier, least = [], math.inf
    for row in sorted(rows, key=lambda row: (row.cost, row.short, row.status != "optimal", row.position)):
        if row.short is not None and row.short < least:
            frontier.append(row)
            least = row.short
    return frontier


def _notes(counts: dict[str, int]) -> Iterator[str]:
    if count := counts["unfinished"]:
        yield f"Left out: {counted(count, 'scenarios')} still waiting, failed or cancelled."
    if count := counts["no_solution"]:
        yield f"Left out: {counted(count, 'scenarios')} in which time ran out before any schedule was found."
    if count := counts["feasible"]:
        yield f"Not proved optimal: {counted(count, 'scenarios')}, whose true cost may be lower."
    if counts["infeasible"] > MOST_EXPLAINED:
        yield f"The reasons and the frontier draw on {MOST_EXPLAINED} evenly spaced infeasible scenarios."
