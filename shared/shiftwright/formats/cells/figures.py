"""Numbers, and yes or no."""

import math
import re
import unicodedata
from decimal import Decimal

from shiftwright.formats.cells.context import Context, Unreadable, not_a, text_of
from shiftwright.formats.sheets.sheet import Cell

_CURRENCY = re.compile(r"^(?:[$€£¥₹]|[A-Z]{3}(?=\s))|(?:[$€£¥₹]|(?<=\s)[A-Z]{3})$")
_PLAIN = re.compile(r"[+-]?(\d{1,30}([.,]\d{0,30})?|[.,]\d{1,30})([eE][+-]?\d{1,3})?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'\u2019\s])\d{3}(?:\1\d{3}){0,8}(?:(?!\1)[.,]\d{1,30})?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_YES = ("true", "yes", "y", "t", "1", "x", "on", "✓", "✔", "wahr", "ja", "vrai", "oui", "verdadero", "sí")
_NO = ("false", "no", "n", "f", "0", "off", "falsch", "nein", "faux", "non", "falso")


def read_number(cell: Cell, context: Context) -> float:
    if isinstance(cell, str):
        figure = _parse(cell, context)
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        figure = Decimal(f"{cell:.15g}")  # what a spreadsheet shows, without the noise of a formula
    else:
        raise Unreadable(f'must be a number, but the cell holds "{text_of(cell)}"; format it as a number')
    if not math.isfinite(figure):
        raise not_a("a finite number", cell)
    return int(figure) if figure == int(figure) else float(figure)


def _parse(cell: str, context: Context) -> Decimal:
    text = (
        _CURRENCY.sub("", unicodedata.normalize("NFKC", cell).removesuffix("%"))
        .strip()
        .replace("\N{MINUS SIGN}", "-")
    )
    either = _EITHER.fullmatch(text)
    if (grouped := _GROUPED.fullmatch(text)) and not (either and _marks_decimals(either[1], text, context)):
        text = text.replace(grouped[1], "")
    if not _PLAIN.fullmatch(text):
        raise not_a("a number", cell)
    return Decimal(text.replace(",", ".")) / (100 if cell.endswith("%") else 1)


def _marks_decimals(mark: str, text: str, context: Context) -> bool:
    """Whether the mark in a figure such as 1,500 stands before decimals, or between thousands."""
    if len(context.decimal_marks) == 1:
        return mark in context.decimal_marks
    if mark == "." and all(sheet.delimiter in (None, ",") for sheet in context.sheets):
        return True
    whole = text.replace(mark, "")
    raise Unreadable(f"{text} could have decimals or thousands; write {text}0 for the one, or {whole}")


def read_flag(cell: Cell, context: Context) -> bool:
    word = text_of(cell).casefold()
    if word not in _YES + _NO:
        raise not_a("yes or no", cell)
    return word in _YES
