"""A problem or a batch as the rows of its tables: the reverse of `formats.tables`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from shiftwright.formats.cells import kinds
from shiftwright.formats.tables import layout
from shiftwright.formats.tables.columns import Column, Path, columns_of
from shiftwright.formats.tables.layout import Table
from shiftwright.formats.tables.scenarios import kind_of_axis
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.schemas import RosterSchema, StaffingSchema
from shiftwright.sweeps.axes import NAMED_AXES

Row = dict[Path, Any]
_MOST_DAYS_ACROSS = 1000
_STEPS = kinds.Kind("", lambda cell, _: cell)


@dataclass(frozen=True)
class Filled:
    table: Table
    columns: list[Column]
    rows: list[Row]


def settings_of(document: Json) -> list[tuple[Column, Any]]:
    """Every setting of the problem's kind, with `kinds.LEFT_OUT` for those that it does not give."""
    problem = document.get("problem", document)
    own = columns_of(RosterSchema if problem["kind"] == "roster" else StaffingSchema)
    batch = {key: value for key, value in document.items() if key in ("name", "metadata")}
    given = problem | ({"batch": batch} if problem is not document else {})
    lists = {table.path for table in layout.TABLES}
    settings = []
    for path, column in layout.SETTINGS.columns.items():
        value = _at(given, path)
        # A list has a sheet of its own; only an empty published roster says something by being there.
        if (value == [] and path == layout.PUBLISHED.path) or (
            path not in lists and (path in own or value is not kinds.LEFT_OUT)
        ):
            settings.append((column, value))
    return sorted(
        settings,
        key=lambda one: (
            one[0].path[0] in ("options", "metadata"),
            one[0].path[0] not in ("kind", "name", "horizon"),
        ),
    )


def tables_of(document: Json) -> Iterator[Filled]:
    problem = document.get("problem", document)
    own = columns_of(RosterSchema if problem["kind"] == "roster" else StaffingSchema)
    for table in layout.TABLES:
        listed = _at(problem, table.path)
        objects = listed if isinstance(listed, list) else []
        if table is layout.SWEEP:
            yield _sweep(document.get("sweep", {}))
        elif table is layout.SCENARIOS:
            yield _scenarios(table, document.get("scenarios", []))
        elif table is layout.BREAKS:
            shifts = problem.get("shifts", ())
            yield _plain(
                table, [{"shift": one["id"]} | pause for one in shifts for pause in one.get("breaks", ())]
            )
        elif table.path not in own:
            continue
        elif table is layout.LEAVE:
            yield Filled(
                table, [table.columns[key,] for key in ("employee", "from", "to", "credit_hours")], []
            )
        elif table is layout.OUTCOMES:
            yield _scenarios(table, objects)
        elif table is layout.DEMAND:
            yield _demand(objects, problem)
        else:
            yield _plain(table, objects)


def _at(value: Any, path: Path) -> Any:
    for step in path:
        value = value.get(step, kinds.LEFT_OUT) if isinstance(value, Mapping) else kinds.LEFT_OUT
    return value


def _plain(table: Table, objects: list[Json]) -> Filled:
    columns = [one for one in table.columns.values() if table is not layout.SHIFTS or one.path != ("breaks",)]
    return Filled(table, columns, _rows(objects, columns))


def _rows(objects: list[Json], columns: list[Column]) -> list[Row]:
    """A field that is null is the same as one that is left out."""
    return [
        {one.path: value for one in columns if (value := _at(item, one.path)) not in (kinds.LEFT_OUT, None)}
        for item in objects
    ]


def _demand(objects: list[Json], problem: Json) -> Filled:
    """A need that differs by day gets a column for each day."""
    table, maps = layout.DEMAND, [row["need"] for row in objects if isinstance(row.get("need"), dict)]
    first = WEEKDAYS.index(problem.get("week_starts", "mon"))
    dates = sorted({day for need in maps for day in need} - set(WEEKDAYS))
    days = (
        [*WEEKDAYS[first:], *WEEKDAYS[:first]]
        if any(day in WEEKDAYS for need in maps for day in need)
        else []
    )
    across = [Column(("need", day), kinds.NUMBER) for day in days + dates if len(dates) <= _MOST_DAYS_ACROSS]
    columns = [one for one in table.columns.values() if problem["kind"] == "roster" or one.path != ("who",)]
    after = columns.index(table.columns["need",]) + 1
    columns[after:after] = across
    rows = _rows(objects, columns)
    for row in rows:
        if across and isinstance(row.get(("need",)), dict) and row["need",]:
            del row["need",]
    return Filled(table, columns, rows)


def _scenarios(table: Table, objects: list[Json]) -> Filled:
    """Each axis is a column. Settings apply in order, so any in another order stay JSON."""
    axes = list(dict.fromkeys([*(axis for one in objects for axis in one.get("set", {})), *NAMED_AXES]))
    own = list(table.columns.values())
    rows = _rows(objects, own)
    for row in rows:
        settings = row.get(("set",), {})
        if settings and list(settings) == [axis for axis in axes if axis in settings]:
            row |= {("set", axis): value for axis, value in row.pop(("set",)).items()}
        elif not row:
            row["set",] = {}
    used = [one for one in own if one.kind is not kinds.JSON or any(one.path in row for row in rows)]
    return Filled(table, [*used, *(Column(("set", axis), kind_of_axis(axis)) for axis in axes)], rows)


def _sweep(sweep: Json) -> Filled:
    columns, rows = [], list[Row]()
    for axis in dict.fromkeys([*sweep, *NAMED_AXES]):
        column, values = Column((axis,), kind_of_axis(axis)), sweep.get(axis, [])
        if isinstance(values, dict):
            column = replace(column, kind=_STEPS)
            values = [f"{values['from']} to {values['to']} step {values.get('step', 1)}"]
        columns.append(column)
        rows += [{} for _ in values[len(rows) :]]
        for row, value in zip(rows, values, strict=False):
            row[axis,] = value
    return Filled(layout.SWEEP, columns, rows)
