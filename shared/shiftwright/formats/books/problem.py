"""A problem or a batch as a workbook to fill in, with drop-downs and hints."""

import json
from collections.abc import Sequence
from typing import Any

from shiftwright.formats.books import hints
from shiftwright.formats.books.book import HEADER, MUTED, Book, Tab
from shiftwright.formats.books.problem_rows import Filled, settings_of, tables_of
from shiftwright.formats.cells import kinds
from shiftwright.formats.cells.context import Context
from shiftwright.formats.tables import layout
from shiftwright.formats.tables.columns import Column
from shiftwright.formats.tables.draft import learn
from shiftwright.formats.tables.rows import passes_for_no_data
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.sweeps.axes import NAMED_AXES

_SPARE_ROWS = 500  # below a table, with its drop-downs
_FIGURES = (kinds.NUMBER, kinds.NEED, kinds.ANYTHING)


def problem_workbook(document: Json) -> bytes:
    book, context = Book(), Context()
    learn(context.known, document.get("problem", document))
    tables = list(tables_of(document))
    _settings(book, settings_of(document), context)
    for filled in tables:
        _table(book, filled, context)
    _guide(book, tables)
    return book.finish()


def _settings(book: Book, settings: list[tuple[Column, Any]], context: Context) -> None:
    tab = book.tab(layout.SETTINGS.title)
    for at, (heading, width) in enumerate((("setting", 26), ("value", 60), ("hint", 70))):
        book.put(tab, 0, at, heading, book.style(**HEADER))
        tab.set_column(at, at, width)
    for row, (column, value) in enumerate(settings, 1):
        hint = hints.hint(layout.SETTINGS, column)
        cell = None if value is kinds.LEFT_OUT else column.kind.write(value, context)
        style = book.style(
            **_number_format(column), align="left", bg_color="#fffbe6", border=1, border_color="#d9d9d9"
        )
        book.put(tab, row, 0, column.heading)
        book.put(tab, row, 1, cell, style)
        book.put(tab, row, 2, hint, book.style(**MUTED, indent=1))
        if choices := _drop_down(column, context):
            tab.data_validation(row, 1, row, 1, choices)
    tab.freeze_panes(1, 0)


def _table(book: Book, filled: Filled, context: Context) -> None:
    tab: Tab = book.tab(filled.table.title)
    used = {path for row in filled.rows for path in row}
    for at, column in enumerate(sorted(filled.columns, key=lambda one: one.path not in used)):
        heading, style = _heading(column), book.style(**_number_format(column), align="left")
        book.put(tab, 0, at, kinds.TEXT.write(heading, context), book.style(**HEADER, num_format="@"))
        cells = _cells(filled, column, context)
        for row, cell in cells.items():
            book.put(tab, row, at, cell, style)
        widest = max((len(str(cell)) for cell in cells.values()), default=0)
        tab.set_column(
            at, at, max(min(widest, 50), len(heading), 4 if column.kind in _FIGURES else 9) + 3, style
        )
        prompt = {"input_title": heading[:32], "input_message": hints.hint(filled.table, column)}
        if not heading.startswith("/"):
            tab.data_validation(0, at, 0, at, {"validate": "any"} | prompt)
            checks = _drop_down(column, context) or {"validate": "any"}
            tab.data_validation(1, at, len(filled.rows) + _SPARE_ROWS, at, checks | prompt)
    if not filled.rows:
        tab.set_tab_color("#d9d9d9")
    tab.freeze_panes(1, 1)
    tab.repeat_rows(0)


def _heading(column: Column) -> str:
    return column.path[-1] if column.path[0] in ("need", "set") else column.heading


def _cells(filled: Filled, column: Column, context: Context) -> dict[int, str | float]:
    """By row. A long table says the same things again and again, so each is worked out once."""
    written: dict[str, str | float] = {}
    cells = {}
    for row, values in enumerate(filled.rows, 1):
        if column.path in values:
            if (key := repr((values[column.path], len(values) == 1))) not in written:
                written[key] = _cell(column, values[column.path], context, alone=len(values) == 1)
            cells[row] = written[key]
    return cells


def _cell(column: Column, value: Any, context: Context, *, alone: bool) -> str | float:
    cell = column.kind.write(value, context)
    if isinstance(cell, str) and not column.choices and passes_for_no_data(cell, alone=alone):
        return kinds.escaped(value) if isinstance(value, str) else json.dumps(value)
    return cell


def _number_format(column: Column) -> dict[str, str]:
    """In a text cell, a spreadsheet leaves 007 and 4-8 as they are typed."""
    return {} if column.kind in _FIGURES else {"num_format": "@"}


def _drop_down(column: Column, context: Context) -> dict[str, Any] | None:
    """Fixed choices are enforced. Ids are only offered, since a cell may list several, or a tag."""
    fixed = column.choices or {kinds.FLAG: ("yes", "no"), kinds.WEEKDAY: WEEKDAYS}.get(column.kind)
    if fixed:
        return {"validate": "list", "source": list(fixed)}
    source: str | list[str] | None = None
    if column.kind in (kinds.SHIFT, kinds.SHIFTS):
        source = _ids_in(layout.SHIFTS)
    elif column.kind in (kinds.PERSON, kinds.WHO):
        source = _ids_in(layout.PEOPLE if context.known.horizon else layout.WORKER_TYPES)
    elif column.kind is kinds.DAYS:
        source = ["mon-fri", "weekend", *WEEKDAYS]
    elif column.kind is kinds.ROLE:
        source = _short_list(list(context.known.roles.words))
    return {"validate": "list", "source": source, "show_error": False} if source else None


def _ids_in(table: layout.Table) -> str:
    """Grows with the table."""
    ids = f"'{table.title}'!$A$2"
    return f"=OFFSET({ids},0,0,MAX(COUNTA({ids}:$A$5000),1),1)"


def _short_list(words: Sequence[str]) -> list[str]:
    """Excel keeps a list as one quoted text of at most 255 characters."""
    plain = all(word.replace(" ", "").replace("-", "").replace("_", "").isalnum() for word in words)
    return list(words) if plain and len(",".join(words)) <= 255 else []


def _guide(book: Book, tables: list[Filled]) -> None:
    tab, row = book.tab(layout.GUIDE), 0
    tab.hide_gridlines(2)
    tab.set_column(0, 0, 26)
    tab.set_column(1, 1, 100)
    for row, line in enumerate(hints.INTRODUCTION):
        book.put(tab, row, 0, line)
    for filled in tables:
        row += 2
        book.put(tab, row, 0, filled.table.title, book.style(**HEADER))
        book.put(tab, row, 1, hints.SHEETS[filled.table.title], book.style(**HEADER))
        for column in filled.columns:
            if column.path in filled.table.columns or column.path[-1] in NAMED_AXES:
                row += 1
                book.put(tab, row, 0, _heading(column), book.style(bold=column.required))
                book.put(tab, row, 1, hints.hint(filled.table, column), book.style(**MUTED))
