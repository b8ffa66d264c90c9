"""Tiny staffing problems, and every week that the checker lets one worker work in them."""

from dataclasses import replace
from itertools import product

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from shiftwright.checker.staffing import score
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.shifts import duties_on
from shiftwright.problem.words import clock

FORMS = [
    {"start": "06:00", "end": "14:00"},
    {"start": "14:00", "end": "22:00"},
    {"start": "22:00", "end": "08:00"},
    {"start": "12:00", "end": "12:00"},
    {"from": "23:00", "to": "08:00", "hours": [8, 8]},
    {"from": "06:00", "to": "10:00", "hours": [2, 4], "step_minutes": 120},
    {
        "start": "06:00",
        "end": "10:00",
        "step_minutes": 60,
        "breaks": [{"minutes": 60, "earliest": 60, "latest": 120}],
    },
    {
        "start": "22:00",
        "end": "02:00",
        "step_minutes": 60,
        "breaks": [{"minutes": 60, "earliest": 60, "latest": 120}] * 2,
    },
]


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def problems(draw, most_days, most_need, most_hired):
    """Every time lies on the hour, and timed demand has one figure an hour."""

    def one_of(*choices):
        return draw(st.sampled_from(choices))

    first = draw(st.integers(0, 6))
    steps = one_of((0, 1, 2, 3, 4, 5, 6), (0, 1, 3, 5, 6, 2, 4), (0, 2, 1, 4, 3, 6, 5))
    days = [WEEKDAYS[(first + step) % 7] for step in steps[: one_of(most_days, most_days - 1, 2)]]
    forms = [one_of(*FORMS) for _ in range(one_of(2, 1, 0))]
    if forms and not draw(st.integers(0, 7)):
        forms[0] = {"minutes": 480}
    shifts = [form | {"id": f"S{i}", "days": days} for i, form in enumerate(forms)]
    clocked = [form for form in forms if "minutes" not in form] == forms != []
    types = [
        {
            "id": f"t{i}",
            "cost": one_of(3, 1, 2.5, 0),
            "roles": one_of(["a"], ["a"], ["b"], ["a", "b"]),
            "min": one_of(0, 0, 0, 1),
            "max": one_of(*most_hired),
            "days_off": one_of(2, 5, 4, 3, 0, 1, 6),
            "consecutive_days_off": one_of(False, True),
        }
        for i in range(one_of(1, 2))
    ]
    people = st.integers(0, most_need)

    def row():
        fields = {"role": one_of(None, *types[-1]["roles"]), "days": days}
        if clocked and one_of(False, True):
            form = one_of(*forms)
            curve = draw(st.lists(people, min_size=1, max_size=4))
            fields |= {"from": form.get("start") or form["from"], "step_minutes": 60, "curve": curve}
        else:
            fields["shift"] = one_of(*(shift["id"] for shift in shifts), None)
            fields["need"] = {day: draw(people) for day in days}
        fields |= {"under_cost": one_of(None, None, 4, 0.7, 0), "over_cost": one_of(None, None, 1.5)}
        return {key: value for key, value in fields.items() if value is not None} | {
            "exact": one_of(False, False, False, True)
        }

    return {
        "kind": "staffing",
        "worker_types": types,
        "shifts": shifts,
        "rest_hours": one_of(11, 0, 16, 30, 50, 100, 162) if clocked else 0,
        "demand": [row() for _ in range(one_of(2, 1, 3))],
    }


def _ways(problem, kind, day):
    duties = [
        d for shift in problem.shifts for d in duties_on(problem.calendar, shift, day, every_break=True)
    ]
    times = [
        {"shift": duty.shift.id}
        | (
            {
                "start": clock(duty.start),
                "end": clock(duty.end),
                "breaks": [{"start": clock(a), "end": clock(b)} for a, b in duty.break_spans()],
            }
            if duty.shift.timed
            else {}
        )
        for duty in duties
    ]
    return [
        {"day": WEEKDAYS[day], "role": r} | t for t in (times if problem.shifts else [{}]) for r in kind.roles
    ]


def workable_weeks(problem, kind, most):
    """None if there are more than `most`. A week that cannot be worked is never mended by adding a shift."""
    alone = replace(problem, demand=(), worker_types=(replace(kind, min=0, max=None),))
    weeks = [[]]
    for day in range(7):
        longer = ([*week, way] for week, way in product(weeks, _ways(problem, kind, day)))
        weeks = weeks + [
            days for days in longer if score(alone, [{"type": kind.id, "count": 1, "days": days}]).valid
        ]
        if len(weeks) > most:
            return None
    return [{"type": kind.id, "count": 1, "days": days} for days in weeks]
