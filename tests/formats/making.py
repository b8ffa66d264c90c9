"""Small files, made as users make them."""

import io
import json

import openpyxl
import pytest

from shiftwright.formats import read_document
from shiftwright.problem.faults import BadInput

WARD = {
    "kind": "roster",
    "horizon": {"start": "2027-01-04", "days": 7},
    "employees": [
        {"id": "007", "name": "Zoë Brontë", "roles": ["nurse", "senior"]},
        {"id": "ben", "roles": ["nurse"]},
    ],
    "shifts": [{"id": "D", "start": "09:00", "end": "17:00"}, {"id": "N", "start": "22:00", "end": "06:00"}],
}


def read_table(name, content, base=WARD, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_document(json.dumps(base).encode(), tables=[(f"{name}.csv", data)], **options)


def refusal(read, *arguments, **options):
    with pytest.raises(BadInput) as caught:
        read(*arguments, **options)
    return [fault.message for fault in caught.value.faults]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book)


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
