"""Figures, times and axes as a planner reads them. Templates have these as filters."""

import json
import time
from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from shiftwright.formats.view import clock_of, day_label
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted, listed, number
from shiftwright.sweeps.axes import is_number
from shiftwright.sweeps.batch import SCENARIO, Axis

NOTHING = "\N{EN DASH}"
_AXES = {
    "demand_scale": "Demand",
    "days_off": "Days off",
    "worker_types": "Worker types",
    SCENARIO: "Scenario",
}


def figure(value: object) -> str:
    return number(value) if isinstance(value, int | float) else NOTHING


def signed(value: float) -> str:
    return ("+" if value > 0 else "\N{MINUS SIGN}" if value < 0 else "") + number(abs(value))


def brief(value: float) -> str:
    """For an axis or a cell, where there is room for about five characters."""
    for size, unit in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= 10 * size:
            return f"{value / size:.4g}{unit}" if abs(value) < 100 * size else f"{value / size:,.0f}{unit}"
    return number(round(value) if abs(value) >= 100 else float(f"{value:.3g}"))


def percent(share: float) -> str:
    return f"{number(round(share * 100, 1))}%"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return NOTHING
    if seconds < 1:
        return f"{max(seconds * 1000, 1):.0f} ms"
    for size, unit in ((86_400, "d"), (3600, "h"), (60, "min")):
        if seconds >= 1.5 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{seconds:.1f} s" if seconds < 10 else f"{seconds:.0f} s"


def ago(moment: float) -> str:
    seconds = time.time() - moment
    return "just now" if seconds < 10 else f"{duration(seconds)} ago"


def stamp(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment, UTC):%Y-%m-%d %H:%M:%S} UTC"


def sentence(message: str) -> str:
    return message[:1].upper() + message[1:] + ("" if message.endswith((".", "?")) else ".")


def day_name(entry: Json) -> str:
    return day_label(entry) or NOTHING


def axis_name(name: str) -> str:
    """`/worker_types/senior/cost` reads "senior cost"."""
    steps = [step.replace("~1", "/").replace("~0", "~") for step in name.split("/")[1:]]
    named = len(steps) > 2 and not steps[1].isdecimal()
    return _AXES.get(name) or " ".join(steps[named:]).replace("_", " ")


def setting(value: Any, axis: str) -> str:
    if is_number(value):
        return f"{value * 100:,.10g}%" if axis == "demand_scale" else f"{value:,.10g}"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return " + ".join(value) or "none"
    if isinstance(value, dict):
        return ", ".join(f"{key} {setting(item, '')}" for key, item in value.items())
    return (
        value
        if isinstance(value, str)
        else "none"
        if value is None
        else json.dumps(value, ensure_ascii=False)
    )


def settings(params: Json) -> str:
    return ", ".join(f"{axis_name(axis).lower()} {setting(value, axis)}" for axis, value in params.items())


def axis_value(axis: Axis, index: int) -> str:
    value = axis.values[index]
    return f"Scenario {index + 1}" if axis.name == SCENARIO and not value else setting(value, axis.name)


FILTERS: dict[str, Callable[..., str]] = {
    function.__name__: function
    for function in (
        *(figure, signed, brief, percent, counted, listed, sentence),
        *(duration, ago, stamp, clock_of, day_name, axis_name, axis_value, setting, settings),
    )
}
