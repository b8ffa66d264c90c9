"""The files that a page takes its reader to have, for the team of the example bank-it."""

import io

import openpyxl

from shiftwright import examples
from shiftwright.formats.writing import write_problem

_LEAVE = b"employee,date\noperator-1,2027-01-07\n"
_BY_HAND = b"name,2 Jan,3 Jan\noperator-1,M,M\n"


def _as_workbook(table):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for line in table.decode().splitlines():
        book.active.append(line.split(","))
    book.save(file)
    return file.getvalue()


OWN_FILES = {
    "api.md": {
        "ward.xlsx": write_problem(examples.read("bank-it"), "xlsx"),
        "export.csv": _LEAVE,
        "january.csv": _BY_HAND,
    },
    "command-line.md": {"rota.csv": _BY_HAND},
    "spreadsheets.md": {
        "people.csv": b"id,count,roles\nsupervisor,5,supervisor\noperator,9,operator\n",
        "hr-export.xlsx": _as_workbook(_LEAVE),
        "hr-export.csv": _LEAVE,
        "rota.csv": _BY_HAND,
        "ward/settings.csv": b"setting,value\nkind,roster\nhorizon.start,2027-01-04\nhorizon.days,2\n",
        "ward/people.csv": b"id\nana\n",
        "ward/shifts.csv": b"id,start,end\nD,09:00,17:00\n",
        "ward/demand.csv": b"shift,need\nD,1\n",
    },
}
