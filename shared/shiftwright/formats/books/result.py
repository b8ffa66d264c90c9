"""A result as a workbook, ready to print: the grid, totals for each person, cover and penalties."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from math import ceil
from typing import Any

from shiftwright.formats import view
from shiftwright.formats.books.book import HEADER, MUTED, Book, Tab
from shiftwright.formats.cells import kinds
from shiftwright.formats.cells.context import Context
from shiftwright.problem.result import Json
from shiftwright.problem.words import money

_HEADER_ROW = 5
_FIRST_DAY = 2  # the column, after the id and the name
_PAGE_WIDTH = 190  # in characters, at the scale at which a long roster is printed
_CELL = {"align": "center", "valign": "vcenter", "border": 1, "border_color": "#cfcfcf", "num_format": "@"}
_SHORT, _OVER, _WEEKEND = "#f4b6b6", "#fff2c2", "#efefef"

Rows = Iterator[Sequence[Any]]


def result_workbook(result: Json, document: Json, employee: str | None = None) -> bytes:
    """Where no schedule is possible, the conflict comes first and the other sheets show the closest one."""
    book, title = Book(), document.get("name", "Roster")
    line = view.Team(document).label(employee) if employee else _headline(result)
    if conflict := result.get("conflict"):
        book.table(
            "Conflict",
            [("cannot hold together", "where"), *((one["message"], one["path"]) for one in conflict)],
        )
    if closest := result.get("closest"):
        result, line = closest, f"{line} This is the closest: {view.figures(closest)}."
    grid = _roster(book, "Roster", (title, line), result, document, employee)
    book.table("Totals", _totals(result, grid))
    if result.get("coverage"):
        _cover(book, result, document)
    for key in ("violations", "penalties"):
        if result.get(key) or key == "penalties":
            book.table(key.title(), _findings(result.get(key, ())))
    if result.get("changes"):
        book.table("Changes", _changes(result["changes"], view.Team(document)))
    for n, outcome in enumerate(result.get("outcomes", ()), 1):
        _roster(
            book,
            f"Outcome {n}",
            (title, f"If {outcome['name']}: {view.figures(outcome)}."),
            outcome,
            document,
        )
    for n, other in enumerate(result.get("alternatives", ()), 1):
        _roster(
            book,
            f"Alternative {n}",
            (title, f"Alternative {n}: cost {money(other['objective'])}."),
            other,
            document,
        )
    return book.finish()


def table_workbook(name: str, rows: Iterable[Sequence[Any]]) -> bytes:
    book = Book(row_by_row=True)
    book.table(name, rows)
    return book.finish()


def _headline(result: Json) -> str:
    return view.headline(result) if result.get("status") else ""


def _roster(
    book: Book,
    name: str,
    titles: tuple[str, str],
    schedule: Json,
    document: Json,
    employee: str | None = None,
) -> view.Grid:
    tab, grid, context = book.tab(name), view.grid_of(schedule, document, breaks=True), Context()
    grid.rows[:] = [row for row in grid.rows if employee in (None, row.employee)]
    book.put(tab, 0, 0, titles[0], book.style(bold=True, font_size=14))
    book.put(tab, 1, 0, titles[1], book.style())
    book.put(tab, 2, 0, _legend(document), book.style(**MUTED))
    codes = {code: code and kinds.TEXT.write(code, context) for row in grid.rows for code in row.codes}
    width = min(max(4, *(len(code) for code in [*codes, ""])), 26) + 1.5
    _frame(book, tab, grid.days, ("employee", "name"), width, _HEADER_ROW)
    fills = {
        key: book.style(**_CELL, text_wrap=True, bg_color=colour) for key, colour in grid.colours.items()
    }
    off = [book.style(**_CELL, **({"bg_color": _WEEKEND} if day.weekend else {})) for day in grid.days]
    label, totals = book.style(**_CELL | {"align": "left"}), book.style(**_CELL | {"num_format": "General"})
    after = _FIRST_DAY + len(grid.days)
    for at, heading in enumerate(("shifts", "hours"), after):
        book.put(tab, _HEADER_ROW, at, heading, book.style(**HEADER, align="center"))
    for n, row in enumerate(grid.rows, _HEADER_ROW + 1):
        book.put(tab, n, 0, kinds.TEXT.write(row.employee, context), label)
        book.put(tab, n, 1, row.name, label)
        tab.set_row(n, 4 + 15 * max(1, *(ceil(len(code) / width) for code in row.codes)))
        for day, (code, cell) in enumerate(zip(row.codes, row.cells, strict=True)):
            book.put(
                tab,
                n,
                _FIRST_DAY + day,
                codes[code],
                fills.get(view.colour_key(cell[0])) if cell else off[day],
            )
        book.put(tab, n, after, row.shifts, totals)
        book.put(tab, n, after + 1, round(row.hours, 2), totals)
    for at, words in enumerate(([row.employee for row in grid.rows], [row.name or "" for row in grid.rows])):
        widest = max(map(len, words), default=0)
        tab.set_column(at, at, min(max(widest, 9), 30) + 2, None, {"hidden": at == 1 and not widest})
    return grid


def _legend(document: Json) -> str:
    times = [
        f"{shift['id']} {shift['start']}-{shift['end']}"
        for shift in document.get("shifts", ())
        if "start" in shift
    ]
    return "     ".join(times[:12])


def _frame(book: Book, tab: Tab, days: list[view.Day], labels: Sequence[str], width: float, row: int) -> None:
    """The header of a grid. On paper, a long one breaks between weeks and repeats its labels."""
    dated = days[0].date is not None
    for at, label in enumerate(labels):
        book.put(tab, row, at, label, book.style(**HEADER))
    for at, day in enumerate(days, len(labels)):
        shade = {"bg_color": "#56707f"} if day.weekend else {}
        style = book.style(**HEADER | shade, align="center", num_format="d")
        book.put(tab, row, at, day.date or day.weekday.title(), style)
        if day.date:
            book.put(tab, row - 1, at, day.weekday.title(), book.style(**MUTED, align="center"))
            if day.date.day == 1 or (at - len(labels)) % 7 == 0:
                book.put(tab, row - 2, at, f"{day.date:%b %Y}", book.style(**MUTED))
    tab.set_column(len(labels), len(labels) + len(days) - 1, width)
    tab.hide_gridlines(2)
    tab.freeze_panes(row + 1, len(labels))
    tab.repeat_rows(row - 2 if dated else row, row)
    tab.repeat_columns(0, len(labels) - 1)
    per_page = 7 * min(max(int(_PAGE_WIDTH / width / 7), 1), 4)
    if len(days) > per_page + 3:
        tab.set_print_scale(58)
        tab.set_v_pagebreaks(list(range(len(labels) + per_page, len(labels) + len(days) - 3, per_page)))


def _totals(result: Json, grid: view.Grid) -> Rows:
    money = {person["id"]: person for person in result.get("people", ())}
    keys = ("wages", "penalty") if money else ()
    yield "employee", "name", "days", "weekend days", "shifts", "hours", *keys, *grid.colours
    for row in grid.rows:
        worked = [day for day, cell in zip(grid.days, row.cells, strict=True) if cell]
        by_shift = Counter(view.colour_key(one) for cell in row.cells for one in cell)
        yield (
            *(row.employee, row.name, len(worked), sum(day.weekend for day in worked)),
            *(row.shifts, round(row.hours, 2)),
            *(money.get(row.employee, {}).get(key) for key in keys),
            *(by_shift[key] for key in grid.colours),
        )


def _cover(book: Book, result: Json, document: Json) -> None:
    tab, days = book.tab("Cover"), view.days_of(document)
    posts = view.cover_of(result, document, by_time=True)
    book.put(tab, 0, 0, "Staffed/needed. Red is short; yellow is over.", book.style(**MUTED))
    _frame(book, tab, days, ("post",), 6.5, 3)
    tab.set_column(0, 0, min(max(map(len, posts)), 40) + 2)
    for row, (post, entries) in enumerate(posts.items(), 4):
        book.put(tab, row, 0, post, book.style(**_CELL | {"align": "left"}))
        for at, day in enumerate(days, 1):
            entry = entries.get(day.key)
            spare = entry["staffed"] - entry["need"] if entry else 0
            style = book.style(**_CELL, **({"bg_color": _OVER if spare > 0 else _SHORT} if spare else {}))
            book.put(tab, row, at, entry and f"{entry['staffed']}/{entry['need']}", style)


def _day(entry: Json) -> date | str | None:
    return date.fromisoformat(entry["date"]) if entry.get("date") else entry.get("day")


def _findings(findings: Iterable[Json]) -> Rows:
    yield "cost", "what", "employee", "day", "where"
    for one in sorted(findings, key=lambda one: -(one.get("cost") or 0)):
        yield one.get("cost"), one["message"], one.get("employee"), _day(one), one["path"]


def _changes(changes: list[Json], team: view.Team) -> Rows:
    yield "day", "employee", "was", "is now"
    for change in changes:
        yield (
            _day(change),
            team.label(change["employee"]),
            *map(team.codes, (change["before"], change["after"])),
        )
