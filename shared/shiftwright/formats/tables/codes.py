"""What a cell of a roster grid says, such as "D 09:00-13:00 (cook) + N". `view` writes the same codes."""

import re

from shiftwright.formats.cells import kinds, times
from shiftwright.formats.cells.context import Context, Unreadable
from shiftwright.formats.sheets.sheet import Cell
from shiftwright.formats.view import WORK, Team
from shiftwright.problem.faults import unknown
from shiftwright.problem.result import Json
from shiftwright.problem.spelling import folded

# Unless a shift is called so.
NOT_AT_WORK = ("", "off", "dayoff", "rest", "free", "leave", "al", "holiday", "vacation", "sick")

_CODE = re.compile(
    rf"(?P<shift>.*?)\s*+(?P<times>\d[\d:.]*\s*(?:[ap]m)?\s*[{times.DASHES}]\s*\d[\d:.]*\s*(?:[ap]m)?)?"
    r"\s*+(?:\((?P<role>.+)\))?\s*+(?:\bbreaks?\s+(?P<breaks>\d.*))?",
    re.IGNORECASE | re.DOTALL,
)
_LONGEST_CODE = 600


def is_day_off(text: object, context: Context) -> bool:
    return isinstance(text, str) and folded(text) in NOT_AT_WORK and not context.known.shift.find(text)


class Codes:
    """Reads each different code once."""

    def __init__(self, team: Team, context: Context) -> None:
        self.team, self.context, self.known = team, context, dict[Cell, list[Json]]()

    def read(self, cell: Cell) -> list[Json]:
        if cell not in self.known:
            self.known[cell] = self._cell(kinds.TEXT.read(cell, self.context))
        return self.known[cell]

    def _cell(self, text: str) -> list[Json]:
        if is_day_off(text, self.context) and not self.context.known.roles.find(text):
            return []
        if len(text) > _LONGEST_CODE:
            raise Unreadable(f"has more than {_LONGEST_CODE:,} characters, which is the limit")
        # An id may hold any of these signs itself, so the gentlest split is tried first.
        for between in (r"\Z", r"\s\+\s|\n", r"[+/,;&\n]"):
            try:
                if " + " not in text or between != r"\Z" or self.context.known.shift.find(text):
                    return [self._one(part.strip()) for part in re.split(between, text) if part.strip()]
            except Unreadable as error:
                fault = error
        raise fault

    def _one(self, text: str) -> Json:
        known = self.context.known
        if not self.team.shifts:
            role = known.roles.find(text)
            if role is None and text.lower() not in (WORK, "x", "1"):
                raise Unreadable(unknown("role", text, [*known.roles.words, WORK, "off"]))
            return {"role": role} if role else {}
        starting = (
            one
            for one in sorted(known.shift.words, key=len, reverse=True)
            if f"{text} ".startswith(f"{one} ")
        )
        shift = known.shift.find(text) or next(starting, None)
        parts = _CODE.fullmatch("" if known.shift.find(text) else text[len(shift or "") :])
        assert parts  # every part is optional
        clocks = times.read_clocks(parts["times"], self.context) if parts["times"] else None
        if parts["shift"]:
            shift = None if shift else known.shift.find(parts["shift"].strip())
        elif shift is None and clocks:
            shift = self._shift_at(clocks)
        if shift is None:
            raise Unreadable(unknown("shift", text, [*known.shift.words, "off"]))
        worked: Json = {"shift": shift} | dict(zip(("start", "end"), clocks or (), strict=False))
        if "hours" in self.team.shifts[shift] and not clocks:
            raise Unreadable(f"{shift} is a flexible shift; add its times, as in {shift} 09:00-13:00")
        if parts["role"]:
            worked["role"] = kinds.ROLE.read(parts["role"], self.context)
        if parts["breaks"]:
            worked["breaks"] = kinds.BREAKS.read(parts["breaks"], self.context)
        return worked

    def _shift_at(self, clocks: tuple[str, str]) -> str | None:
        """The one fixed shift with these times, or else the one flexible shift."""

        def plain(clock: object) -> str:
            return str(clock).zfill(5)[:5].replace("24:00", "00:00")

        shifts = self.team.shifts.items()
        fixed = [
            key
            for key, one in shifts
            if [plain(one.get("start")), plain(one.get("end"))] == [*map(plain, clocks)]
        ]
        fitting = fixed or [key for key, one in shifts if "hours" in one]
        return fitting[0] if len(fitting) == 1 else None
