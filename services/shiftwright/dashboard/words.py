"""Figures, times and axes as a planner reads them. Templates have these as filters."""

import json
import math
import re
import time
from collections.abc import Callable, Container
from datetime import UTC, datetime
from typing import Any

from shiftwright.formats.view import clock_of, day_label
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted, listed, money, number
from shiftwright.sweeps.axes import is_number
from shiftwright.sweeps.batch import SCENARIO, Axis

NOTHING = "\N{EN DASH}"
_AXES = {
    "demand_scale": "demand",
    "days_off": "days off",
    "worker_types": "worker types",
    SCENARIO: "scenario",
}


def figure(value: object) -> str:
    return number(value) if isinstance(value, int | float) else NOTHING


def cost(value: object) -> str:
    return money(value) if isinstance(value, int | float) else NOTHING


def signed(value: float, words: Callable[[float], str] = number) -> str:
    return ("+" if value > 0 else "\N{MINUS SIGN}" if value < 0 else "") + words(abs(value))


def added_cost(value: float) -> str:
    return signed(value, money)


def brief(value: float, beside: float = 0) -> str:
    """For an axis or a cell, with room for about five characters. It takes the unit of a larger neighbour."""
    for size, unit in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if value and max(abs(value), abs(beside)) >= 10 * size:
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


def time_left(seconds: float) -> str:
    """An estimate, so in whole seconds at the finest."""
    return f"{math.ceil(seconds)} s" if seconds < 10 else duration(seconds)


def ago(moment: float) -> str:
    seconds = time.time() - moment
    return "just now" if seconds < 10 else f"{duration(seconds)} ago"


def stamp(moment: float) -> str:
    return f"{datetime.fromtimestamp(moment, UTC):%Y-%m-%d %H:%M:%S} UTC"


def heading(words: str) -> str:
    """Unlike `capitalize`, it leaves a name such as RN as it is."""
    return words[:1].upper() + words[1:]


def sentence(message: str) -> str:
    return heading(message) + ("" if message.endswith((".", "?")) else ".")


def cause(text: str) -> str:
    """Of a plan's version, with event types such as leave.approved as words."""
    return re.sub(r"(?:^|(?<=, ))(leave|employee|demand)\.", r"\1 ", text)


def cover_unit(document: Json) -> str:
    """What `short` and `over` count."""
    units = {
        "person-hours" if {"from", "curve"} & row.keys() else "places" for row in document.get("demand", ())
    }
    return " and ".join(sorted(units))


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
    if value is None:
        return "none"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def settings(params: Json, only: Container[str] | None = None) -> str:
    shown = {axis: value for axis, value in params.items() if only is None or axis in only}
    return ", ".join(f"{axis_name(axis)} {setting(value, axis)}" for axis, value in shown.items())


def axis_value(axis: Axis, index: int) -> str:
    value = axis.values[index]
    return f"Scenario {index + 1}" if axis.name == SCENARIO and not value else setting(value, axis.name)


FILTERS: dict[str, Callable[..., str]] = {
    function.__name__: function
    for function in (
        *(figure, cost, signed, added_cost, brief, percent, counted, listed, heading, sentence),
        *(cause, cover_unit),
        *(duration, time_left, ago, stamp, clock_of, day_name, axis_name, axis_value, setting, settings),
    )
}
