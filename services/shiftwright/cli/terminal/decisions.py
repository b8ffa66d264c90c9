"""A sweep's summary, a workforce's room and a stress test, each as a planner wants to read it."""

import json

from shiftwright.analysis.settings import percent
from shiftwright.cli.terminal.screen import Screen
from shiftwright.formats import view
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted, number

MOST_GAPS = 14
_BINDS = {True: "yes", False: "", None: "not settled"}


def show_summary(summary: Json) -> None:
    screen = Screen()
    counts = ", ".join(f"{n:,} {status.replace('_', ' ')}" for status, n in summary["counts"].items() if n)
    screen.line(f"{counted(summary['total'], 'scenarios')}: {counts}.", "bold")
    if best := summary["cheapest"]:
        figures = f"{number(best['objective'])} with {counted(best['headcount'], 'people')}"
        screen.line(f"The cheapest{_doubt(best)} costs {figures}: {_scenario(best)}", "bold green")
    for note in summary["notes"]:
        screen.line(note, "yellow")
    steps = [step for effect in summary["effects"] for step in effect["steps"]]
    for title, parts in (
        ("With the other axes held", steps),
        ("Where it turns infeasible", summary["turns_infeasible"]),
    ):
        if parts:
            screen.heading(title)
        for part in parts:
            screen.line(part["message"])
    reasons = [
        (
            reason["count"],
            _scenario(reason["example"]),
            ". ".join(m["message"] for m in reason["example"]["conflict"]),
        )
        for reason in summary["reasons"]
    ]
    screen.table("Why there is no schedule", ("Scenarios", "For example", "Conflict"), reasons)
    frontier = [(one["cost"], one["short"], _scenario(one), _standing(one)) for one in summary["frontier"]]
    if len(frontier) > 1:
        screen.table("Cost against unmet demand", ("Cost", "Short", "Scenario", "Note"), frontier)


def show_room(room: Json) -> None:
    screen = Screen()
    screen.line(room["message"], "bold")
    days = [(view.day_label(day), _growth(day), _BINDS[day["binds"]]) for day in room["days"]]
    screen.table("If one day alone grows", ("Day", "Room", "Binds"), days)
    if len(room["roles"]) > 1:
        roles = [
            (
                role["role"] or "anyone",
                _growth(role),
                ", ".join(b["day"] for b in room["binding"] if b["role"] == role["role"]),
            )
            for role in room["roles"]
        ]
        screen.table("If one role alone grows", ("Role", "Room", "Binds on"), roles)
    for fewer in room["one_fewer"]:
        screen.heading(fewer["message"] + " (not proved)" * (not fewer["proved"]))
        gaps = [
            (gap.get("outcome"), view.day_label(gap), _post(gap), gap["need"], gap["staffed"])
            for gap in fewer["uncovered"][:MOST_GAPS]
        ]
        screen.table("For example", ("Outcome", "Day", "Where", "Needed", "Staffed"), gaps)


def show_stress(stress: Json) -> None:
    screen = Screen()
    screen.line(stress["message"], "bold")
    absence, spread = percent(stress["absence"]), percent(stress["demand_spread"])
    screen.line(f"Absence {absence}, demand spread {spread}, seed {stress['seed']}.", "dim")
    columns = ("Day", "Shift", "Chance of being short", "95% interval", "Short on average")
    screen.table("By day", columns, [_chance(day) for day in stress["days"]])
    shifts = [shift for shift in stress["shifts"] if shift["shift"]]
    screen.table(
        "By shift, weakest first", columns, [_chance(s) for s in sorted(shifts, key=lambda s: -s["chance"])]
    )


def _chance(line: Json) -> tuple[str, str | None, str, str, float]:
    interval = f"{percent(line['low'])} to {percent(line['high'])}"
    return view.day_label(line), line.get("shift"), percent(line["chance"]), interval, line["expected_short"]


def _scenario(scenario: Json) -> str:
    params = (
        f"{axis} = {json.dumps(value, ensure_ascii=False)}" for axis, value in scenario["params"].items()
    )
    return ", ".join(filter(None, (scenario["name"], *(param for param in params if len(param) <= 60))))


def _doubt(scenario: Json) -> str:
    return "" if scenario["proved"] else " (not proved)"


def _standing(scenario: Json) -> str:
    return {"infeasible": "misses hard demand", "feasible": "not proved"}.get(scenario["status"], "")


def _growth(part: Json) -> str:
    if part["growth"] is None:
        return "no limit"
    return f"{'at least ' * (not part['proved'])}{number(part['growth'] * 100)}%"


def _post(cover: Json) -> str:
    times = cover["from"] and f"{cover['from']}-{cover['to']}"
    return " ".join(filter(None, (cover["name"], cover["role"], cover["shift"], times)))
