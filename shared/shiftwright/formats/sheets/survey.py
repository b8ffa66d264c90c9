"""What calamine does not tell about a workbook.

It reads an error, or a formula that was never calculated, as an empty cell, and 7 shown as 007 as plain 7.
It also takes memory for every cell up to the last, so the size must be known before it starts.
"""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree

from python_calamine import PasswordError

from shiftwright.formats import limits
from shiftwright.formats.sheets.sheet import Broken, Cell, Spot

_NEVER_CALCULATED = Broken("holds a formula with no saved value; open the workbook, and save it again")
_CELL_TAG = re.compile(rb"<c[\s>]")
_FILLED_CELL = re.compile(rb'<c r="([A-Za-z]*)(\d+)"[^<>]*+(?<!/)>')
_PADDED = re.compile(r"00+")


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    hidden: dict[Spot, Cell] = field(default_factory=dict)
    merged: list[tuple[Spot, Spot]] = field(default_factory=list)

    @property
    def cells(self) -> int:
        merged = sum(
            (min(bottom, self.rows) - top) * (min(right, self.columns) - left)
            for (top, left), (bottom, right) in self.merged
        )
        return max(self.rows * self.columns, merged)

    def reach(self, row: int, column: int) -> None:
        if row >= self.rows or column >= self.columns:
            self.rows, self.columns = max(self.rows, row + 1), max(self.columns, column + 1)
            if self.rows * self.columns > limits.MOST_CELLS:
                raise limits.too_many_cells("the workbook")


def _error(shown: str) -> Broken:
    return Broken(f"shows the error {shown[:20]}; mend the formula or type the value")


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.items()}


def survey_xlsx(archive: zipfile.ZipFile) -> dict[str, Survey]:
    def part(name: str) -> ElementTree.Element:
        return ElementTree.fromstring(archive.read(name) if name in archive.namelist() else b"<none/>")

    styles = part("xl/styles.xml")
    codes = {one.get("numFmtId"): one.get("formatCode", "") for one in styles.iterfind("{*}numFmts/*")}
    formats = [codes.get(one.get("numFmtId"), "") for one in styles.iterfind("{*}cellXfs/*")]
    padded = {str(style): len(code) for style, code in enumerate(formats) if _PADDED.fullmatch(code)}
    targets = {one.get("Id"): one.get("Target", "") for one in part("xl/_rels/workbook.xml.rels")}
    surveys = {}
    for tab in map(
        _attributes, ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/*")
    ):
        path = posixpath.normpath(posixpath.join("/xl", targets[tab["id"]]))[1:]
        xml = archive.read(path)
        surveys[tab["name"]] = (
            _size_alone(xml) if not padded and _is_plain(xml) else _survey_xlsx_sheet(xml, padded)
        )
    return surveys


def _is_plain(xml: bytes) -> bool:
    """Only values, written the usual way. Such a sheet can be measured several times faster than parsed."""
    marks = (b"<f>", b"<f ", b"<f/", b'"e"', b"'e'", b"<mergeCell", b":c ", b":c>")
    usual = len(_CELL_TAG.findall(xml)) == xml.count(b'<c r="')
    return usual and not any(mark in xml for mark in marks)


def _size_alone(xml: bytes) -> Survey:
    survey = Survey()
    for found in _FILLED_CELL.finditer(xml):
        survey.reach(int(found[2]) - 1, _column(found[1].decode()))
    return survey


def _survey_xlsx_sheet(xml: bytes, padded: dict[str, int]) -> Survey:
    survey, row = Survey(), -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}mergeCell"):
            first, _, last = element.attrib["ref"].partition(":")
            survey.merged.append((_spot(first), _spot(last or first)))
        elif element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element:
                row, column = _spot(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
                if len(cell):
                    survey.reach(row, column)
                    if (hidden := _hidden_in(cell, padded)) is not None:
                        survey.hidden[row, column] = hidden
            element.clear()
    return survey


def _hidden_in(cell: ElementTree.Element, padded: dict[str, int]) -> Cell:
    kind, formula, value = cell.get("t", "n"), cell[0].tag.endswith("}f"), cell[-1].text or ""
    if kind == "e":
        return _error(value)
    if formula and (len(cell) == 1 or (not value and kind == "n")):
        return _NEVER_CALCULATED
    if kind == "n" and value.isdecimal() and (digits := padded.get(cell.get("s", ""))):
        return value.zfill(digits)
    return None


def _spot(reference: str) -> Spot:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]) - 1, _column(letters)


@lru_cache(1024)
def _column(letters: str) -> int:
    return (_column(letters[:-1]) + 1) * 26 + ord(letters[-1].upper()) - ord("A") if letters else -1


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    surveys, survey, row = {}, Survey(), 0
    for _, element in ElementTree.iterparse(io.BytesIO(archive.read("content.xml"))):
        if element.tag.endswith("}table"):
            surveys[_attributes(element)["name"]], survey, row = survey, Survey(), 0
        elif element.tag.endswith("}table-row"):
            rows = range(row, row + int(_attributes(element).get("number-rows-repeated", 1)))
            _survey_ods_row(survey, element, rows)
            row = rows.stop
            element.clear()
    return surveys


def _survey_ods_row(survey: Survey, element: ElementTree.Element, rows: range) -> None:
    columns = range(0)
    for cell in element:
        given, shown = _attributes(cell), "".join(cell.itertext())
        columns = range(columns.stop, columns.stop + int(given.get("number-columns-repeated", 1)))
        if not shown and "value-type" not in given:
            continue
        survey.reach(rows[-1], columns[-1])
        down, across = (int(given.get(f"number-{way}-spanned", 1)) - 1 for way in ("rows", "columns"))
        if down or across:
            survey.merged.append(((rows[0], columns[0]), (rows[0] + down, columns[0] + across)))
        failed = given.get("value-type") == "error"
        if failed or (given.get("value-type") == "float" and shown.isdecimal() and shown.startswith("0")):
            hidden = _error(shown) if failed else shown
            if failed or float(shown) == float(given["value"]):
                survey.hidden |= {(row, column): hidden for row in rows for column in columns}


def survey_xls(data: bytes) -> dict[str, Survey]:
    import xlrd

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        raise PasswordError if "encrypted" in str(error) else error from None
    codes = [getattr(book.format_map.get(style.format_key), "format_str", "") for style in book.xf_list]
    surveys = {}
    for tab in book.sheets():
        surveys[tab.name] = survey = Survey()
        survey.merged = [
            ((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in tab.merged_cells
        ]
        for row, cells in enumerate(tab.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    survey.reach(row, column)
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    survey.hidden[row, column] = _error(xlrd.error_text_from_code.get(cell.value, ""))
                elif cell.ctype == xlrd.XL_CELL_NUMBER and _PADDED.fullmatch(code := codes[cell.xf_index]):
                    survey.hidden[row, column] = f"{cell.value:.15g}".zfill(len(code))
    return surveys
