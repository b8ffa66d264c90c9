"""Workbooks: .xlsx, .xls and .ods."""

import io
import zipfile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from shiftwright.formats import limits
from shiftwright.formats.sheets.sheet import Cell, Sheet, trimmed
from shiftwright.formats.sheets.survey import Survey, survey_ods, survey_xls, survey_xlsx
from shiftwright.problem.faults import BadInput, Fault


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    try:
        surveys = _survey(data, name)
        if sum(survey.cells for survey in surveys.values()) > limits.MOST_CELLS:
            raise limits.too_many_cells(name)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        tabs = [tab.name for tab in book.sheets_metadata if tab.typ == SheetTypeEnum.WorkSheet]
        return [_sheet(book, tab, surveys[tab]) for tab in tabs]
    except PasswordError:
        message = "is protected by a password; save a copy without one"
    except (BadInput, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a damaged file can fail anywhere in three libraries, in Rust by a panic
        message = "is damaged, or is no .xlsx, .xls or .ods workbook; open it and save it again as .xlsx"
    raise BadInput([Fault("", f"{name} {message}")])


def _survey(data: bytes, name: str) -> dict[str, Survey]:
    if not data.startswith(b"PK"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise PasswordError
        return survey_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > limits.MOST_BYTES:
            raise limits.too_large(name, "unpacks to")
        if any(part.flag_bits & 1 for part in parts):
            raise PasswordError
        _verify(archive)
        if "mimetype" not in archive.namelist():
            return survey_xlsx(archive)
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise PasswordError
        return survey_ods(archive)


def _verify(archive: zipfile.ZipFile) -> None:
    """Makes sure that no part is larger than it says, since the library would unpack all of it."""
    for part in archive.infolist():
        stated, unpacked = part.file_size, 0
        part.file_size += 1
        with archive.open(part) as stream:
            while chunk := stream.read(2**20):
                unpacked += len(chunk)
        part.file_size = stated
        if unpacked > stated:
            raise zipfile.BadZipFile(part.filename)


def _sheet(book: CalamineWorkbook, name: str, survey: Survey) -> Sheet:
    rows: list[list[Cell]] = [
        list(map(trimmed, row)) for row in book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    ]
    for (row, column), cell in survey.hidden.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([None] * (column + 1 - len(rows[row])))
        rows[row][column] = cell
    # A merged cell's value holds for each of its rows and columns, as it does to the eye.
    for (top, left), (bottom, right) in survey.merged:
        if top < len(rows) and left < len(rows[top]):
            for cells in rows[top : bottom + 1]:
                cells[left : right + 1] = [rows[top][left]] * len(cells[left : right + 1])
    return Sheet(name, rows)
