"""Short ways to write a problem and a roster. 4 January 2027 is a Monday."""

from shiftwright.checker import check
from shiftwright.schemas import load_problem
from shiftwright.solver import solve

SHIFTS = [
    {"id": "E", "start": "06:00", "end": "14:00"},
    {"id": "L", "start": "14:00", "end": "22:00"},
    {"id": "N", "start": "22:00", "end": "06:00"},
]


def roster(people="a", days=7, start="2027-01-04", horizon=None, **fields):
    employees = [{"id": one} if isinstance(one, str) else one for one in people]
    horizon = {"start": start, "days": days} | (horizon or {})
    return {"kind": "roster", "horizon": horizon, "employees": employees, "shifts": SHIFTS} | fields


def lines(first_day=0, **codes):
    """`a="EE-N"` is two earlies, a day off and a night."""
    return [
        {"employee": employee, "day": day, "shift": code}
        for employee, line in codes.items()
        for day, code in enumerate(line, first_day)
        if code != "-"
    ]


def checked(document, assignments):
    return check(load_problem(document), assignments).to_json()


def solved(document):
    return solve(load_problem(document)).to_json()
