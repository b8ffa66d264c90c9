"""Problems whose answers are known by hand."""

from math import ceil
from pathlib import Path

SABOTAGE = str(Path(__file__).with_name("sabotage"))

DESK = {"kind": "staffing", "worker_types": [{"id": "clerk"}], "demand": [{"name": "desk", "need": 1}]}

WARD = {
    "kind": "roster",
    "horizon": {"start": "2027-01-04", "days": 2},
    "employees": [
        {"id": "ada", "hourly_rate": 10},
        {"id": "ben", "hourly_rate": 12},
        {"id": "cy", "hourly_rate": 11},
    ],
    "shifts": [{"id": "day", "start": "08:00", "end": "16:00"}],
    "demand": [{"shift": "day", "need": 1}],
    "requests": [{"employee": "cy", "want": "off"}],
}

# Sharing out awkward lengths evenly: a first schedule comes at once, and a proof takes ages.
NEVER_PROVED = {
    "kind": "roster",
    "horizon": {"start": "2027-01-04", "days": 14},
    "employees": [{"id": f"p{n}", "fte": (500 + 37 * n) / 1000} for n in range(9)],
    "shifts": [{"id": f"s{minutes}", "minutes": minutes} for minutes in (311, 397, 463)],
    "demand": [{"shift": f"s{minutes}", "need": 1, "exact": True} for minutes in (311, 397, 463)],
    "rules": [{"rule": "fair", "of": "minutes", "cost": 1}],
    "options": {"time_limit_s": 600},
}


def clerks(need):
    """Each works five days, and seven days need cover."""
    return ceil(7 * need / 5)


def desks(names):
    """One scenario for each name, the nth needing n people."""
    return [{"set": {"/name": name, "/demand/desk/need": n}} for n, name in enumerate(names, 1)]
