"""The kinds of cell. Whatever a kind's plain form cannot say exactly stands in the cell as JSON."""

import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from shiftwright.formats.cells import times
from shiftwright.formats.cells.context import Context, Unreadable, Vocabulary, not_a, text_of
from shiftwright.formats.cells.figures import read_flag, read_number
from shiftwright.formats.sheets.sheet import Broken, Cell, trimmed
from shiftwright.problem.faults import BadInput
from shiftwright.problem.spelling import folded
from shiftwright.schemas.json_text import parse_json

LEFT_OUT: Any = object()  # the value of a cell that says nothing

_NOTHING = (*times.DASHES, "n/a")
_EVERYTHING = ("all", "any", "everyone", "everybody", "*")
_ESCAPED = re.compile(r'(?s)"(.*\\.*|\s.*|.*\s)"')  # quotes that no name would carry for their own sake
_UNFIT = re.compile("[\x00-\x1f\x7f\ufffe\uffff\ud800-\udfff]|_x[0-9a-fA-F]{4}_|^<r>")
_LONGEST_PLAIN = 20_000


@dataclass(frozen=True)
class Kind:
    hint: str
    parse: Callable[[Cell, Context], Any]
    spell: Callable[[Any], str | float] = str
    verbatim: bool = False  # a name or an id, in which a dash or a bracket is only that

    def read(self, cell: Cell, context: Context) -> Any:
        """Raises `Unreadable`."""
        if isinstance(cell, Broken):
            raise Unreadable(cell.why)
        if cell is None or cell == "":
            return LEFT_OUT
        if isinstance(cell, str):
            if _ESCAPED.fullmatch(cell) or (not self.verbatim and (cell[0] in '[{"' or cell == "null")):
                with suppress(BadInput):
                    return parse_json(cell)
            if not self.verbatim and cell.lower() in _NOTHING:
                return LEFT_OUT
            if len(cell) > _LONGEST_PLAIN:
                raise Unreadable(f"has more than {_LONGEST_PLAIN:,} characters, which is the limit")
        return self.parse(cell, context)

    def remembering(self) -> "Kind":
        """For one column, in which the same dates and names stand thousands of times."""
        texts: dict[str, str] = {}

        def parse(cell: Cell, context: Context) -> Any:
            if not isinstance(cell, str):
                return self.parse(cell, context)
            value = texts.get(cell) or self.parse(cell, context)
            if isinstance(value, str):
                texts[cell] = value
            return value

        return replace(self, parse=parse)

    def write(self, value: Any, context: Context) -> str | float:
        """The plain form if it reads back as the same value, or else JSON."""
        with suppress(Unreadable, TypeError, AttributeError, KeyError):
            cell = self.spell(value)
            fit = not (isinstance(cell, str) and _UNFIT.search(cell))
            if fit and _same(self.read(trimmed(cell), context), value):
                return cell
        text = json.dumps(value, ensure_ascii=False)
        return escaped(value) if isinstance(value, str) and self.verbatim else _fitted(text)


def escaped(text: str) -> str:
    """A text in the form that no table takes for anything else."""
    units = text[:1].encode("utf-16-be", "surrogatepass").hex()
    return _fitted('"' + re.sub("(.{4})", r"\\u\1", units) + json.dumps(text[1:], ensure_ascii=False)[1:])


def _fitted(json_text: str) -> str:
    return _UNFIT.sub(lambda found: f"\\u{ord(found[0][0]):04x}{found[0][1:]}", json_text)


def _same(a: Any, b: Any) -> bool:
    return bool(a == b) and isinstance(a, bool) == isinstance(b, bool)


def _figure(value: float) -> str | float:
    """A spreadsheet keeps 15 digits of a number, and all of a text."""
    if isinstance(value, bool):
        raise TypeError(value)
    return value if abs(value) < 1e15 and float(f"{value:.15g}") == value else repr(value)


def _split(cell: Cell) -> list[str]:
    return [word.strip() for word in re.split(r"[,;|\n]", text_of(cell)) if word.strip()]


def _reference(hint: str, vocabulary: Callable[[Context], Vocabulary]) -> Kind:
    """A word that is not known is kept, for validation to name."""

    def parse(cell: Cell, context: Context) -> str:
        return vocabulary(context).find(text_of(cell)) or text_of(cell)

    return Kind(hint, parse, verbatim=True)


def _selector(hint: str, vocabulary: Callable[[Context], Vocabulary]) -> Kind:
    def parse(cell: Cell, context: Context) -> Any:
        find = vocabulary(context).find
        if whole := find(text_of(cell)):
            return [whole]
        if text_of(cell).lower() in _EVERYTHING:
            return LEFT_OUT
        return [find(word) or word for word in _split(cell)]

    return Kind(hint, parse, ", ".join)


def choice(words: tuple[str, ...]) -> Kind:
    meanings = {folded(word): word for word in words}
    return Kind(
        f"One of: {', '.join(words)}.", lambda cell, _: meanings.get(folded(text_of(cell)), text_of(cell))
    )


def _read_days(cell: Cell, context: Context) -> Any:
    return LEFT_OUT if text_of(cell).lower() in _EVERYTHING else times.read_days(cell, context)


def _read_numbers(cell: Cell, context: Context) -> list[float]:
    """With semicolons or spaces between the figures, a comma inside one is a decimal comma."""
    if not isinstance(cell, str):
        return [read_number(cell, context)]
    between = r"\s*;\s*" if ";" in cell else r",?\s+" if re.search(r"\s", cell) else ","
    return [read_number(word, context) for word in re.split(between, cell) if word]


def _read_lengths(cell: Cell, context: Context) -> list[float]:
    if isinstance(cell, date):
        raise Unreadable("was turned into a date; write the shortest and the longest length as in 4 to 8")
    ends = re.split(rf"{times.RANGE.pattern}|;\s*|,\s+", text_of(cell))
    figures = [read_number(end, context) for end in ends]
    return figures * 2 if len(figures) == 1 else figures


def _read_need(cell: Cell, context: Context) -> Any:
    """A number, or one for each day: mon 3; tue 4."""
    if not times.weekday_of(re.split(r"[:=\s]", text_of(cell))[0]):
        return read_number(cell, context)
    entries = [
        re.split(r"\s*[:=\s]\s*", entry.strip()) for entry in text_of(cell).split(";") if entry.strip()
    ]
    if any(len(entry) != 2 for entry in entries):
        raise not_a("a number, or days with numbers as in mon 3; tue 4", cell)
    return {times.read_day(day, context): read_number(figure, context) for day, figure in entries}


def _spell_need(need: Any) -> str | float:
    return (
        "; ".join(f"{day} {figure}" for day, figure in need.items())
        if isinstance(need, dict)
        else _figure(need)
    )


def _read_pattern(cell: Cell, context: Context) -> list[Any]:
    find, steps = context.known.shifts.find, []
    for step in re.split(r"\s*(?:,\s*then\s|[,;→]|-?>|\sthen\s)\s*", text_of(cell)):
        shifts = [find(word) or word for word in re.split(r"\s+or\s+|\s*\|\s*", step)]
        steps.append(step.lower() if step.lower() in ("work", "off") else shifts)
    return steps


def _spell_pattern(steps: list[Any]) -> str:
    return ", ".join(step if isinstance(step, str) else " or ".join(step) for step in steps)


def _read_time(cell: Cell, context: Context) -> str | date:
    """A time of day, a date with a time, or a date alone."""
    has_time = isinstance(cell, str) and ":" in cell
    readers = (times.read_moment, times.read_date) if has_time else (times.read_date, times.read_moment)
    for read in (times.read_clock, *readers):
        try:
            return read(cell, context)
        except times.Ambiguous:
            raise
        except Unreadable:
            continue
    raise not_a("a date, a time or both, as in 2027-01-04 09:00", cell)


def _read_breaks(cell: Cell, context: Context) -> list[dict[str, str]]:
    def read(word: Cell) -> dict[str, str]:
        with suppress(Unreadable):
            return dict(zip(("start", "end"), times.read_clocks(word, context), strict=True))
        return {"start": str(_read_time(word, context))}

    return [read(word) for word in (_split(cell) if isinstance(cell, str) else [cell])]


def _read_json(cell: Cell, context: Context) -> Any:
    try:
        return parse_json(text_of(cell))
    except BadInput as error:
        raise Unreadable(f'must be JSON, as in {{"team": "A"}}: {error.faults[0].message}') from None


def _read_anything(cell: Cell, context: Context) -> Any:
    if text_of(cell).lower() in ("true", "false"):
        return read_flag(cell, context)
    if isinstance(cell, int | float) or re.fullmatch(r"[+-]?(0|0?[.,]\d+|[1-9][\d.,]*)%?", text_of(cell)):
        return read_number(cell, context)
    return text_of(cell) if isinstance(cell, str) else str(_read_time(cell, context))


def _no_plain_form(value: Any) -> str:
    raise TypeError(value)


TEXT = Kind("Text.", lambda cell, _: text_of(cell), verbatim=True)
NUMBER = Kind("A number.", read_number, _figure)
FLAG = Kind("yes or no.", read_flag, lambda value: "yes" if value else "no")
CLOCK = Kind("A time of day: 09:00 or 9am.", times.read_clock)
DATE = Kind("A date: 2027-01-04.", lambda cell, context: times.read_date(cell, context).isoformat())
TIME = Kind("A date, a time or both: 2027-01-04 09:00.", _read_time, lambda text: text.replace("T", " "))
WEEKDAY = Kind("A weekday: mon.", times.read_weekday)
DAYS = Kind("mon, tue; Mon-Fri; 2027-01-04..2027-01-08. Empty: every day.", _read_days, ", ".join)
WEEKDAY_LIST = Kind("Weekdays: sat, sun.", times.read_days, ", ".join)
WORDS = Kind("Words, with commas between.", lambda cell, _: _split(cell), ", ".join)
PERSON = _reference("A person's id or name.", lambda context: context.known.people)
SHIFT = _reference("A shift's id.", lambda context: context.known.shift)
ROLE = _reference("A role.", lambda context: context.known.roles)
WHO = _selector("Ids or tags of people, with commas. Empty: all.", lambda context: context.known.who)
SHIFTS = _selector("Ids or tags of shifts, with commas. Empty: all.", lambda context: context.known.shifts)
NUMBERS = Kind("Numbers: 2, 3, 3, 1.", _read_numbers, lambda figures: ", ".join(map(str, figures)))
LENGTHS = Kind("Shortest and longest: 4 to 8.", _read_lengths, lambda ends: " to ".join(map(str, ends)))
NEED = Kind("A number.", _read_need, _spell_need)
PATTERN = Kind("One entry a day: N or L, off, work.", _read_pattern, _spell_pattern)
BREAKS = Kind("When breaks are taken: 12:00-12:30, 15:00-15:15.", _read_breaks, _no_plain_form)
JSON = Kind('JSON: {"team": "A"}.', _read_json, _no_plain_form)
ANYTHING = Kind(
    "A number, a text or JSON.", _read_anything, lambda v: v if isinstance(v, str) else _figure(v)
)
