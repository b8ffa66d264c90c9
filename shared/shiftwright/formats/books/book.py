"""XlsxWriter, set up so that a text is always a text."""

import io
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import chain, zip_longest
from typing import Any

from xlsxwriter import Workbook

from shiftwright.problem.faults import BadInput, Fault

Tab = Any  # an XlsxWriter worksheet
LONGEST_CELL = 32_767
HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": "#2f4858", "valign": "vcenter"}
MUTED = {"font_color": "#666666"}
_A4 = 9


class Book:
    def __init__(self, *, row_by_row: bool = False) -> None:
        """`row_by_row` keeps only the current row in memory, for tables of any length."""
        self._file = io.BytesIO()
        self.workbook = Workbook(self._file, {"constant_memory" if row_by_row else "in_memory": True})
        self._styles: dict[tuple[Any, ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format(properties)
        return self._styles[key]

    def tab(self, name: str) -> Tab:
        tab = self.workbook.add_worksheet(name)
        tab.set_landscape()
        tab.set_paper(_A4)
        tab.set_margins(0.4, 0.4, 0.5, 0.6)
        tab.set_footer("&L&A&RPage &P of &N")
        tab.fit_to_pages(1, 0)
        return tab

    def put(self, tab: Tab, row: int, column: int, value: Any, style: Any = None) -> None:
        if value is None or value == "":
            tab.write_blank(row, column, None, style)
        elif isinstance(value, str):
            _put_text(tab, row, column, value, style, self.style())
        elif isinstance(value, bool):
            tab.write_boolean(row, column, value, style)
        elif isinstance(value, date):
            tab.write_datetime(
                row, column, value, style or self.style(num_format="ddd d mmm yyyy", align="left")
            )
        else:
            tab.write_number(row, column, value, style)

    def table(self, name: str, rows: Iterable[Sequence[Any]]) -> Tab:
        """A sheet whose first row is its header, with a filter, and columns as wide as what they hold."""
        tab, last, body = self.tab(name), 0, iter(rows)
        header, first = next(body), next(body, ())
        widths, figure = [3 + len(cell) for cell in header], self.style(align="right", indent=2)
        for column, (heading, below) in enumerate(zip_longest(header, first)):
            side = {"align": "right", "indent": 2} if isinstance(below, int | float) else {}
            self.put(tab, 0, column, heading, self.style(**HEADER, **side))
        for last, cells in enumerate(chain([first], body), 1):
            for column, value in enumerate(cells):
                if value is not None:
                    self.put(tab, last, column, value, figure if isinstance(value, int | float) else None)
                    widths[column] = max(widths[column], 16 if isinstance(value, date) else len(str(value)))
        for column, width in enumerate(widths):
            tab.set_column(column, column, min(width, 130) + 4)
        tab.autofilter(0, 0, last, len(widths) - 1)
        tab.freeze_panes(1, 0)
        tab.repeat_rows(0)
        return tab

    def finish(self) -> bytes:
        self.workbook.close()
        return self._file.getvalue()


def _put_text(tab: Tab, row: int, column: int, text: str, style: Any, plain: Any) -> None:
    if len(text) > LONGEST_CELL:
        cause = f"a value of {len(text):,} characters does not fit in a cell, which holds {LONGEST_CELL:,}"
        raise BadInput([Fault("", f"{tab.name}, row {row + 1}: {cause}; use JSON or CSV")])
    text = text.encode(errors="replace").decode()
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would copy such a text into the file as XML.
        tab.write_rich_string(row, column, text[:1], plain, text[1:], style or plain)
    else:
        tab.write_string(row, column, text, style)
