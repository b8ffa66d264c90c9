"""What a schedule's cost is made of, and how the solver came to it."""

from collections import defaultdict
from collections.abc import Sequence

from shiftwright.dashboard.pictures.charts import Chart, Point, Series, line_chart
from shiftwright.dashboard.words import cost, duration, figure, settings
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted

MOST_PARTS = 8
_SOURCES = {"demand": "Cover short or over", "requests": "Refused wishes", "published": "Changed shifts"}


def cost_parts(document: Json, found: Json) -> list[tuple[str, float]]:
    """Money first, then penalties by their source. The parts add up to the objective."""
    metrics = found.get("metrics") or {}
    overtime = metrics.get("overtime", 0)
    money = [("Wages", metrics.get("wages", 0) - overtime), ("Overtime", overtime)]
    if workers := metrics.get("workers"):
        rates = {kind["id"]: kind.get("cost", 1) for kind in document["worker_types"]}
        money = [
            (f"{kind}, {counted(count, 'people')}", count * rates[kind]) for kind, count in workers.items()
        ]
    money.append(("Hiring", metrics.get("hiring", 0)))
    penalties: dict[str, float] = defaultdict(float)
    for penalty in found.get("penalties", ()):
        penalties[_source(document, penalty)] += penalty["cost"]
    dearest = sorted(penalties.items(), key=lambda part: -part[1])
    rest = ("Other rules", sum(amount for _, amount in dearest[MOST_PARTS:]))
    return [part for part in (*money, *dearest[:MOST_PARTS], rest) if part[1]]


def _source(document: Json, penalty: Json) -> str:
    _, section, index, *_ = f"{penalty['path']}/".split("/")
    if section != "rules":
        return _SOURCES.get(section, section)
    return penalty.get("name") or f"Rule {int(index) + 1} ({document['rules'][int(index)]['rule']})"


def progress_chart(points: Sequence[Json]) -> Chart | None:
    """Nothing for a solve that had its answer at once."""
    if len(points) < 2 or all(point["objective"] is None for point in points):
        return None
    # A first schedule can cost a hundred times the last, and a first bound be 0. Either flattens the rest.
    last = next(point["objective"] for point in reversed(points) if point["objective"] is not None)
    near = [point for point in points if (point["objective"] or 0) <= 2 * last]
    shown = near if len(near) > 1 else points

    def series(name: str, key: str) -> Series:
        known = [(point["seconds"], point[key]) for point in shown if point[key] is not None]
        known = [(at, value) for at, value in known if value >= known[-1][1] / 2]
        marks = [
            Point(at, value, "" if n and value == known[n - 1][1] else f"{cost(value)} after {duration(at)}")
            for n, (at, value) in enumerate(known)
        ]
        held = [Point(shown[-1]["seconds"], known[-1][1])] if known else []
        return Series(name, marks + held, stepped=True)

    return line_chart(
        [series("Best schedule", "objective"), series("Proved lower bound", "bound")],
        x_words=lambda seconds: f"{seconds:g} s",
    )


def frontier_chart(scenarios: Sequence[Json]) -> Chart | None:
    """Money against unmet demand. One scenario that beats all others in both is no trade-off."""
    if len(scenarios) < 2:
        return None
    points = [
        Point(
            one["cost"],
            one["short"],
            f"{cost(one['cost'])} leaves {figure(one['short'])} short: {settings(one['params'])}",
            one["job_id"],
            proved=one["status"] == "optimal",
        )
        for one in scenarios
    ]
    return line_chart([Series("", points, stepped=True)])
