"""A sheet's header and the rows under it."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from shiftwright.formats.cells.context import Context, Unreadable, text_of
from shiftwright.formats.cells.kinds import LEFT_OUT
from shiftwright.formats.sheets.sheet import Broken, Cell, Sheet
from shiftwright.formats.tables.columns import Column, Path
from shiftwright.formats.tables.layout import SWEEP, Table, key_of
from shiftwright.problem.result import Json
from shiftwright.problem.spelling import folded, misspelt
from shiftwright.problem.words import listed

HEADER_WITHIN = 40  # rows that hold something
COMMENT = ("# ", "```")
UNIT = re.compile(r"\(.*\)|[-$€£%]")
TOTALS = ("total", "totals", "sum", "grandtotal")

# Gives a meaning to a heading that is none of the table's own, such as a weekday above demand.
Across = Callable[[Cell], Column | None]


@dataclass
class Entry:
    """One object of the document, where it stands, and the cells of it that could not be read."""

    value: Any
    sheet: Sheet
    row: int
    columns: Mapping[Path, int]
    faults: dict[Path, str] = field(default_factory=dict)

    def place(self, path: Path) -> str:
        """The cell of a field, or the nearest thing to it."""
        above = (path[:length] for length in range(len(path), -1, -1))
        below = (known for known in self.columns if path and known[: len(path)] == path)
        found = next((one for one in (*above, *below) if one in self.columns), None)
        return self.sheet.place(self.row, None if found is None else self.columns[found])

    def part(self, key: str) -> "Entry":
        """One of its cells, as an entry of its own."""
        faults: dict[Path, str] = {(): self.faults[key,]} if (key,) in self.faults else {}
        return Entry(self.value[key], self.sheet, self.row, {(): self.columns[key,]}, faults)

    def read(self, column: Column, cell: Cell, context: Context) -> None:
        try:
            value = column.kind.read(cell, context)
        except Unreadable as error:
            # The text stands in for the value, so that validation does not also miss the field.
            value, self.faults[column.path] = "?" if isinstance(cell, Broken) else text_of(cell), str(error)
        if value is not LEFT_OUT and not put(self.value, column.path, value):
            self.faults[column.path] = f"this row already has a value for {column.path[0]}; keep one"


def put(target: Json, path: Path, value: Any) -> bool:
    """False if the place is taken."""
    for step in path[:-1]:
        target = target.setdefault(step, {})
        if not isinstance(target, dict):
            return False
    return target.setdefault(path[-1], value) is value


@dataclass
class Source:
    """A sheet that is being read, with the faults that belong to no one field."""

    sheet: Sheet
    context: Context
    faults: list[str] = field(default_factory=list)

    def refuse(self, row: int, column: int | None, message: str) -> None:
        self.faults.append(f"{self.sheet.place(row, column)}: {message}")

    def note(self, row: int, column: int | None, message: str) -> None:
        self.context.note(f"{self.sheet.place(row, column)}: {message}")

    def rows(self, first: int = 0) -> Iterator[tuple[int, list[Cell]]]:
        """Those that hold something and are no comment."""
        for index, cells in enumerate(self.sheet.rows[first:], first):
            opening = next((cell for cell in cells if cell is not None), None)
            if opening is not None and not (isinstance(opening, str) and opening.startswith(COMMENT)):
                yield index, cells


def find_header(source: Source, table: Table, across: Across) -> int | None:
    """The first row with the most headings that the table knows."""

    def fit(cells: list[Cell]) -> int:
        own = {column.path for cell in cells if (column := table.column(cell))}
        others = {_across(across, cell) for cell in cells if cell is not None and not table.column(cell)}
        return 2 * len(own) + len(others - {None})

    fits = [(fit(cells), -row) for (row, cells), _ in zip(source.rows(), range(HEADER_WITHIN), strict=False)]
    best, row = max(fits, default=(0, 0))
    return -row if best else None


def _across(across: Across, cell: Cell) -> Any:
    try:
        return getattr(across(cell), "path", None)
    except Unreadable:
        return cell


def read_table(source: Source, table: Table, across: Across = lambda _: None) -> list[Entry]:
    header = find_header(source, table, across)
    if header is None:
        some = listed([column.heading for column in table.columns.values()][:4]) or "demand_scale"
        source.refuse(
            next(source.rows(), (0,))[0], None, f"found no header; add a row with headings such as {some}"
        )
        return []
    headings = source.sheet.rows[header]
    rows = _body(source, header, table)
    columns = _columns(source, table, header, across, [cells for _, cells in rows])
    columns = {index: replace(column, kind=column.kind.remembering()) for index, column in columns.items()}
    places = {column.path: index for index, column in columns.items()}
    entries = []
    for row, cells in rows:
        entry = Entry({}, source.sheet, row, places)
        for index, column in columns.items():
            if index < len(cells) and cells[index] is not None:
                entry.read(column, cells[index], source.context)
        if source.sheet.delimiter and any(cell is not None for cell in cells[len(headings) :]):
            cause = f"has more cells than the header; quote any that holds a {source.sheet.delimiter!r}"
            source.refuse(row, None, cause)
        if entry.value:
            entries.append(entry)
    return entries


def _body(source: Source, header: int, table: Table) -> list[tuple[int, list[Cell]]]:
    """The rows under the header, less its repeats, units, remarks below the table and a row of totals."""
    rows = [(row, cells) for row, cells in source.rows(header + 1) if cells != source.sheet.rows[header]]
    if rows and all(UNIT.fullmatch(text_of(cell)) for cell in rows[0][1] if cell is not None):
        source.note(rows.pop(0)[0], None, "a row of units is left out")
    while table is not SWEEP and len(rows) > 1 and _is_remark(rows[-1][1]) and not _is_remark(rows[0][1]):
        source.note(rows.pop()[0], None, "a remark below the table is left out")
    if len(rows) > 1 and ("rule",) not in table.columns:
        row, cells = rows[-1]
        words = [cell for cell in cells if isinstance(cell, str) and any(map(str.isalpha, cell))]
        if len(words) == 1 and folded(words[0]) in TOTALS:
            source.note(row, None, "a row of totals is left out")
            return rows[:-1]
    return rows


def _is_remark(cells: list[Cell]) -> bool:
    """A sentence that stands alone in its row, such as "Exported by HR on 4 January"."""
    filled = set(cells) - {None}
    return len(filled) == 1 and _is_sentence(text_of(filled.pop()))


def passes_for_no_data(text: str, *, alone: bool) -> bool:
    """Whether a row that holds this text could be left out as a comment, units, a remark or totals."""
    return (
        text.startswith(COMMENT)
        or folded(text) in TOTALS
        or bool(alone and (UNIT.fullmatch(text) or _is_sentence(text)))
    )


def _is_sentence(text: str) -> bool:
    return text[:1] not in '"[{' and (": " in text or len(text.split()) > 4)


def _columns(
    source: Source, table: Table, header: int, across: Across, body: list[list[Cell]]
) -> dict[int, Column]:
    headings = source.sheet.rows[header]
    filled = {index for cells in body for index, cell in enumerate(cells) if cell is not None}
    columns: dict[int, Column] = {}
    taken: dict[Path, int] = {}
    strays = []
    # A field's own name wins over a synonym, wherever it stands.
    for index in sorted(
        filled, key=lambda at: (at >= len(headings) or key_of(headings[at]) not in table.headings, at)
    ):
        heading = headings[index] if index < len(headings) else None
        if text_of(heading).startswith("#"):
            continue
        try:
            column = table.column(heading) or (None if heading is None else across(heading))
        except Unreadable as error:
            source.refuse(header, index, str(error))
            continue
        if column is None or (column.path in taken and key_of(heading) in table.other_headings):
            strays.append((index, heading))
        elif column.path in taken:
            other = source.sheet.place(header, taken[column.path])
            source.refuse(header, index, f"the column {text_of(heading)} is also at {other}; keep one")
        else:
            columns[index], taken[column.path] = column, index
    _let_name_stand_in(table, headings, columns)
    for index, heading in strays:
        if index not in columns:
            _stray(source, table, header, index, heading)
    return dict(sorted(columns.items()))


def _let_name_stand_in(table: Table, headings: list[Cell], columns: dict[int, Column]) -> None:
    """Where a table has no column of ids, people go by their names."""
    person = table.columns.get(("employee",)) or table.columns.get(("id",))
    if person and person not in columns.values():
        for index, heading in enumerate(headings):
            if key_of(heading) in ("name", "fullname", "employeename"):
                columns[index] = person
                return


def _stray(source: Source, table: Table, header: int, index: int, heading: Cell) -> None:
    text = text_of(heading)
    if isinstance(heading, Broken):
        source.refuse(header, index, heading.why)
    elif heading is None:
        if index < len(source.sheet.rows[header]) or not source.sheet.delimiter:
            source.note(header, index, "this column has no heading, and is left out")
    elif key_of(heading) not in map(folded, table.unread.split(",")):
        meant = table.column(misspelt(key_of(heading), [*table.headings, *table.other_headings]))
        if meant and not table.column(heading):
            advice = f"did you mean {meant.heading}? To leave it out, start its heading with #"
            source.refuse(header, index, f"unknown column {text[:80]}; {advice}")
        else:
            left_out = f"the column {text[:80]} means nothing here, and is left out"
            hint = table.elsewhere.get(key_of(heading))
            source.note(header, index, f"{left_out}; {hint}" if hint else left_out)
