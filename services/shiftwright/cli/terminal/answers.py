"""A result, a check and a list of who can cover, each as a planner wants to read it."""

from itertools import groupby

from shiftwright.cli.terminal.decisions import show_room
from shiftwright.cli.terminal.screen import Mark, Screen
from shiftwright.formats import view
from shiftwright.problem.result import Json
from shiftwright.problem.words import counted, listed, money, number

_STYLES = {"optimal": "bold green", "feasible": "bold green", "infeasible": "bold red"}
_MOST_NAMED = 40  # with more workers than this, those whose weeks are alike share a line


def show_result(result: Json, document: Json) -> None:
    screen = Screen()
    screen.line(view.headline(result), _STYLES.get(result["status"], "bold yellow"))
    for note in result.get("notes", ()):
        screen.line(note, "yellow")
    conflict = [(member["message"], member["path"]) for member in result.get("conflict") or ()]
    screen.table("These cannot hold together; relax any one", ("Requirement", "Where"), conflict)
    if closest := result.get("closest"):
        screen.heading(f"The closest schedule: {view.figures(closest)}")
        _schedule(screen, closest, document)
    for outcome in result.get("outcomes", ()):
        screen.heading(f"If {outcome['name']} ({outcome['probability']:.0%}): {view.figures(outcome)}")
        _schedule(screen, outcome, document)
    if mean := result.get("on_the_mean"):
        screen.heading(_on_the_mean(mean))
    if not result.get("outcomes"):
        _schedule(screen, result, document)
    for rank, alternative in enumerate(result.get("alternatives", ()), 1):
        screen.heading(f"Alternative {rank}: cost {money(alternative['objective'])}")
        _roster(screen, alternative, document)
    if result.get("room"):
        show_room(result["room"])


def show_check(report: Json, document: Json) -> None:
    screen = Screen()
    if report["valid"]:
        screen.line(f"Valid: {view.figures(report)}.", "bold green")
    else:
        screen.line(f"Not valid: {counted(len(report['violations']), 'violations')}.", "bold red")
    _findings(screen, report, document)


def show_candidates(answer: Json) -> None:
    screen, shift = Screen(), answer["shift"]
    able = [one for one in answer["candidates"] if one["can"]]
    times = f" {view.clock_of(shift['start'])}-{view.clock_of(shift['end'])}" if shift["start"] else ""
    who = counted(len(able), "people") if able else "Nobody"
    screen.line(
        f"{who} can cover {shift['shift']}{times} on {view.day_label(shift)}.",
        "bold green" if able else "bold red",
    )
    screen.table(
        "Can, cheapest first",
        ("Person", "Role", "Added cost", "Hours", "Would break"),
        [(_name(one), one["role"], one["added_cost"], one["hours"], _said(one["penalties"])) for one in able],
    )
    unable = [(_name(one), _said(one["violations"])) for one in answer["candidates"] if not one["can"]]
    screen.table("Cannot", ("Person", "Why not"), unable)


def _on_the_mean(mean: Json) -> str:
    hired = listed(f"{count} {kind}" for kind, count in mean["workers"].items())
    if mean["extra_cost"] is None:
        return f"Hiring for mean demand ({hired}) would miss demand that must be met."
    return f"Hiring for mean demand ({hired}) would cost {money(mean['extra_cost'])} more."


def _name(candidate: Json) -> str:
    return str(candidate["name"] or candidate["employee"])


def _said(findings: list[Json]) -> str:
    return listed((finding["message"] for finding in findings), most=2)


def _schedule(screen: Screen, schedule: Json, document: Json) -> None:
    _roster(screen, schedule, document)
    _findings(screen, schedule, document)


def _roster(screen: Screen, schedule: Json, document: Json) -> None:
    if not schedule.get("assignments"):
        return
    grid, lines = view.grid_of(schedule, document), []
    timed = any(row.hours for row in grid.rows)
    for label, row in _labelled(grid):
        marks = [
            Mark(code, f"black on {grid.colours[view.colour_key(cell[0])]}") if cell else Mark(".", "dim")
            for code, cell in zip(row.codes, row.cells, strict=True)
        ]
        lines.append((label, [*marks, Mark(f"{row.shifts:6}"), Mark(f"{number(row.hours):>5}")]))
    screen.console.print()
    screen.grid(grid.days, lines, "Shifts", *(["Hours"] if timed else []))


def _labelled(grid: view.Grid) -> list[tuple[str, view.Row]]:
    if grid.days[0].date or len(grid.rows) <= _MOST_NAMED:
        return [(row.name or row.employee, row) for row in grid.rows]
    alike = groupby(grid.rows, lambda row: (row.employee.rpartition("-")[0], row.codes))
    groups = [(kind, list(rows)) for (kind, _), rows in alike]
    return [(f"{len(rows):,} x {kind}", rows[0]) for kind, rows in groups]


def _findings(screen: Screen, schedule: Json, document: Json) -> None:
    violations = [(one["message"], one["path"]) for one in schedule.get("violations", ())]
    screen.table("Hard rules broken", ("What", "Where"), violations)
    _cover(screen, schedule, document)
    dearest = sorted(schedule.get("penalties", ()), key=lambda one: -one["cost"])
    penalties = [(one["cost"], one["message"], one["path"]) for one in dearest]
    screen.table("Broken wishes, dearest first", ("Cost", "What", "Where"), penalties)
    team = view.Team(document)
    changes = [
        (
            view.day_label(change),
            team.label(change["employee"]),
            team.codes(change["before"]),
            team.codes(change["after"]),
        )
        for change in schedule.get("changes", ())
    ]
    screen.table("Changes to the published roster", ("Day", "Person", "Was", "Is now"), changes)


def _cover(screen: Screen, schedule: Json, document: Json) -> None:
    if not (posts := view.cover_of(schedule, document)):
        return
    timed = any(entry.get("from") for entry in schedule["coverage"])
    screen.heading("Cover: staffed/needed" + (", at each day's tightest moment" if timed else ""))
    days = view.days_of(document)
    screen.grid(days, [(post, [_cover_mark(on.get(day.key)) for day in days]) for post, on in posts.items()])
    if calls := [entry for entry in schedule["coverage"] if "service_level" in entry]:
        worst = min(calls, key=lambda entry: entry["service_level"])
        when = f"{view.day_label(worst)} at {view.clock_of(worst['from'])}"
        screen.line(f"Calls answered in time: at least {worst['service_level']:.1%} ({when}).")


def _cover_mark(entry: Json | None) -> Mark:
    if entry is None:
        return Mark(".", "dim")
    text = f"{entry['staffed']}/{entry['need']}"
    if entry["staffed"] < entry["need"]:
        return Mark(text + "!", "bold red")
    return Mark(text, "yellow" if entry["staffed"] > entry["need"] else "")
