from datetime import date, datetime, time, timedelta

import pytest

from shiftwright.formats.cells import kinds
from shiftwright.formats.cells.context import Context, Known, Unreadable
from shiftwright.formats.encoding import decode
from shiftwright.formats.sheets.sheet import Sheet
from shiftwright.problem.faults import BadInput


def file_with(*cells, delimiter=";", **known):
    return Context(Known(**known), [Sheet("test", [list(cells)], delimiter)])


SPELLINGS = [
    (
        kinds.CLOCK,
        "09:00",
        ["9:00", "9am", "9 A.M.", "9:00:00 AM", "0900", "9.00", "9h", 9.0, 0.375, time(9)],
    ),
    (kinds.CLOCK, "21:30", ["9:30pm", "21h30", 2130.0, time(21, 29, 59, 999000), timedelta(hours=21.5)]),
    (kinds.CLOCK, "24:00", ["24:00", "24:00:00", timedelta(days=1), date(1900, 1, 1), "PT24H00M00S"]),
    (kinds.CLOCK, "00:00", ["12am", "midnight", "0:00", 0.0, time(0)]),
    (kinds.CLOCK, "12:00", ["12pm", "noon", "0.5"]),
    (kinds.DATE, "2027-01-14", ["14/01/2027", "1/14/27", "14.1.2027", "2027/01/14", "20270114", "14-Jan-27"]),
    (kinds.DATE, "2027-01-14", ["January 14, 2027", "Thursday 14th January 2027", "2027-01-14 00:00:00"]),
    (kinds.DATE, "2027-01-14", [46401.0, "46401", datetime(2027, 1, 14)]),
    (kinds.DATE, "2027-04-03", ["03.04.2027", "Sat 03/04/2027"]),
    (
        kinds.NUMBER,
        1250.5,
        ["1250,5", "1.250,50", "1,250.50", "1 250,5", "$1250.50", "1250,50 €", "1.2505e3"],
    ),
    (kinds.NUMBER, 0.8, ["80%", "80 %", ",8", 0.7 + 0.1]),
    (kinds.FLAG, True, ["Yes", "TRUE", "x", 1.0, True]),
    (kinds.TEXT, "12", [12.0, 12, "12"]),
    (
        kinds.DAYS,
        ["fri", "sat", "sun", "mon"],
        ["Fri-Mon", "Friday to Monday", "FRI; weekend; Mon.", "fr sa su mo"],
    ),
    (kinds.DAYS, ["2027-01-14..2027-01-15"], ["2027-01-14..2027-01-15", "14/01/2027 - 15/01/2027"]),
    (kinds.DAYS, ["2027-01-14..2027-01-15"], ["14.01.2027-15.01.2027", "Jan 14, 2027 to Jan 15, 2027"]),
    (
        kinds.DAYS,
        ["2027-01-14"],
        ["Thursday, 14 January 2027", "14-01-2027", "14-Jan-2027", date(2027, 1, 14)],
    ),
    (kinds.TIME, "2027-01-14T21:00", ["2027-01-14 21:00", "14/01/2027 9pm", datetime(2027, 1, 14, 21)]),
    (kinds.LENGTHS, [4, 7.5], ["4-7.5", "4 to 7,5", "4, 7.5", "[4, 7.5]"]),
    (kinds.NUMBERS, [1, 2.5], ["1, 2.5", "1,2.5", "1; 2,5", "1 2,5"]),
    (kinds.PATTERN, [["N", "L"], "off"], ["N or L, off", "N|L > OFF", "N or L then off"]),
]


@pytest.mark.parametrize(("kind", "value", "cells"), SPELLINGS)
def test_a_value_may_be_spelled_in_many_ways(kind, value, cells):
    assert [kind.read(cell, file_with()) for cell in cells] == [value] * len(cells)


@pytest.mark.parametrize(
    ("kind", "cell", "cause"),
    [
        (kinds.DATE, "03/04/2027", "3 April .* or 4 March"),
        (kinds.DAYS, "03/04/2027 - 05/04/2027", "3 April .* or 4 March"),
        (kinds.DATE, "Mon 14 Jan 2027", "do not agree"),
        (kinds.DATE, "31/02/2027", "must be a date"),
        (kinds.NUMBER, "1,500", "decimals or thousands"),
        (kinds.NUMBER, "1.500", "decimals or thousands"),
        (kinds.NUMBER, "1e999", "finite"),
        (kinds.NUMBER, date(2027, 5, 1), "format it as a number"),
        (kinds.CLOCK, 9.3, "time of day"),
        (kinds.CLOCK, "13pm", "time of day"),
        (kinds.LENGTHS, date(2027, 4, 8), "turned into a date"),
    ],
)
def test_a_doubtful_cell_is_refused_with_its_cause(kind, cell, cause):
    with pytest.raises(Unreadable, match=cause):
        kind.read(cell, file_with(cell))


def test_the_rest_of_the_file_settles_a_date_or_a_figure():
    assert kinds.DATE.read("03/04/2027", file_with("25/04/2027")) == "2027-04-03"
    assert kinds.DATE.read("03/04/2027", file_with("04/25/2027")) == "2027-03-04"
    assert kinds.NUMBER.read("1,500", file_with("12,5")) == 1.5
    assert kinds.NUMBER.read("1,500", file_with("12.5")) == 1500
    with pytest.raises(Unreadable):
        kinds.DATE.read("03/04/2027", file_with("25/04/2027", "04/25/2027"))


def test_the_horizon_settles_a_date_only_if_one_reading_meets_it():
    april, spring = (date(2027, 4, 1), date(2027, 4, 30)), (date(2027, 3, 1), date(2027, 4, 30))
    assert kinds.DATE.read("03/04/2027", file_with("03/04/2027", horizon=april)) == "2027-04-03"
    with pytest.raises(Unreadable):
        kinds.DATE.read("03/04/2027", file_with("03/04/2027", horizon=spring))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_needs_no_note(encoding):
    assert decode("id,name\na,Zoë 山田".encode(encoding)) == ("id,name\na,Zoë 山田", None)


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", "José Müller, Søren Åberg, Zoë O\u2019Neill, 12 €"),
        ("cp1252", "Zoë"),
        ("cp1250", "Małgorzata Wójcik, Łukasz Żak"),
        ("cp1250", "Jiří Dvořák, Zdeněk Černý"),
        ("cp1251", "Иван Петров, Мария Смирнова"),
        ("cp1253", "Γιώργος Παπαδόπουλος, Μαρία Νικολάου"),
        ("cp1254", "Ayşe Doğan, Gökhan Çağlar"),
        ("cp1256", "محمد عبد الله, فاطمة الزهراء"),
        ("cp932", "山田 太郎, さくら"),
    ],
)
def test_a_code_page_is_recognised_and_named(page, names):
    text, note = decode(f"id;name\n1;{names}".encode(page))
    assert text == f"id;name\n1;{names}"
    assert page in note


def test_one_stray_byte_does_not_garble_a_utf8_file():
    with pytest.raises(BadInput, match="line 2"):
        decode("Zoë Müller\n".encode() + b"Jos\xe9")
