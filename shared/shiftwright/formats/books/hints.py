"""What the template says about each sheet and column. Any other column gets its kind's hint."""

from shiftwright.formats.tables.columns import Column
from shiftwright.formats.tables.layout import Table

INTRODUCTION = (
    "Change the other sheets, save, and give the file to shiftwright solve or to the dashboard.",
    "An empty cell takes the default. A rule, request or demand with a cost may be broken at that price.",
    "A column or sheet whose name starts with # is yours, and is never read.",
)

SHEETS = {
    "Settings": "What holds for the whole problem.",
    "People": "Who can be scheduled, one row each.",
    "Worker types": "The kinds of worker that can be hired.",
    "Shifts": "Give start and end; or from, to and hours for a flexible shift; or only minutes.",
    "Breaks": "One row for each break of a shift.",
    "Demand": "How many people are needed. Weekdays, dates, shifts or times may also run across.",
    "Rules": "What each person's line must keep to. Each kind of rule uses only some of the columns.",
    "Requests": "Wishes to work or to be off. With no cost, they must be granted.",
    "Leave": "Days on which people are away.",
    "Premiums": "Higher pay for some days, shifts or hours.",
    "History": "Shifts worked before the first day. A people-by-days grid works too.",
    "Published": "The roster in force, to be changed as little as can be. A people-by-days grid works too.",
    "Outcomes": "For uncertain demand: one workforce is hired for all of these.",
    "Scenarios": "Fill this in to compare named variants as a batch. Add a column for any other axis.",
    "Sweep": "Fill this in to try every combination as a batch. List an axis's values down its column.",
}

_SOFT = "Empty: it must hold."
_COLUMNS = {
    "Settings": {
        "kind": "roster: who works when. staffing: how many workers a week needs.",
        "horizon.start": "The first day: 2027-01-04.",
        "horizon.days": "How many days to plan.",
        "horizon.cyclic": "yes: the last day is followed by the first.",
        "horizon.rotating": "yes: everyone works through all the lines in turn.",
        "timezone": "Such as Europe/Berlin. Empty: UTC.",
        "weekend": "Empty: sat, sun.",
        "week_starts": "Empty: mon.",
        "days_off": "A week, for each worker. Empty: 2.",
        "consecutive_days_off": "yes: the days off lie together.",
        "room": "yes: also report how much more demand the workforce could take.",
        "rest_hours": "The least time between two shifts.",
        "demand_scale": "Multiplies every need.",
        "use": "Only these may be scheduled. Empty: all.",
        "published.change_cost": "For each person's day that differs from the published roster.",
        "published.frozen_before": "Nothing may change before this date.",
        "options.time_limit_s": "How many seconds to search. Empty: 60.",
        "options.gap": "Stop once this near to the best possible: 0.01 for 1%.",
        "options.seed": "Another number searches another way.",
        "options.alternatives": "How many other schedules to offer.",
    },
    "People": {
        "roles": "What they can work as, with commas.",
        "tags": "Groups that rules can name, with commas.",
        "fte": "Their share of full time, for fairness. Empty: 1.",
        "optional": "yes: they may be left out.",
        "hire_cost": "Paid if they are used.",
        "idle_cost": "Paid if they are left out.",
        "count": "Makes this many like people: id-1, id-2, ...",
    },
    "Worker types": {
        "cost": "For one worker for a week. Empty: 1.",
        "roles": "What they can work as, with commas. Empty: the type's id.",
        "min": "The fewest to hire.",
        "max": "The most to hire.",
    },
    "Shifts": {
        "end": "At or before the start, it is on the next day.",
        "from": "Flexible: the earliest start.",
        "to": "Flexible: the latest end.",
        "step_minutes": "Flexible: starts and lengths move by this much. Empty: 60.",
        "minutes": "A length with no time of day.",
        "tags": "Groups that rules can name, with commas.",
    },
    "Breaks": {
        "earliest": "The earliest start, in minutes from the shift's start.",
        "latest": "The latest start, in minutes from the shift's start.",
    },
    "Demand": {
        "need": "People, or a workload if per_worker is given.",
        "curve": "One figure for each step from the time in from: 2, 3, 3, 1.",
        "step_minutes": "How long each figure of the curve lasts.",
        "per_worker": "The workload that one person handles.",
        "floor": "The fewest people, whatever the workload.",
        "under_cost": f"For each person short (each person-hour, with times). {_SOFT}",
        "over_cost": "For each person over.",
        "exact": "yes: no more than the need.",
        "queue.handle_seconds": "Makes the figures calls: how long one takes.",
        "queue.answer_seconds": "A call should be answered within this.",
        "queue.service_level": "The share answered in time: 0.8.",
        "queue.shrinkage": "The share of paid time away from the phone: 0.3.",
    },
    "Rules": {
        "cost": f"For each unit by which it is broken. {_SOFT}",
        "of": "total and fair: shifts, hours, minutes, days or weekends. run: work or off.",
        "window_days": "A rolling window, in place of per.",
        "pay_factor": "Pays hours above max as overtime: 1.5.",
        "hours": "Of rest.",
        "pattern": "What must not happen, one entry a day: N, off, E or L.",
    },
    "Requests": {
        "cost": f"For each day refused (each hour, with times). {_SOFT}",
        "credit_hours": "What a day of leave counts toward hours.",
    },
    "Leave": {
        "from": "The first day, or a date and time.",
        "to": "The last day, or a date and time.",
        "credit_hours": "What a day of leave counts toward hours.",
    },
    "Premiums": {"pay_factor": "Multiplies the wage: 1.5."},
    "Outcomes": {"probability": "Together they make 1."},
    "Sweep": {"demand_scale": "Values down the column, or one range: 0.8 to 1.2 step 0.1."},
}
_ANYWHERE = {
    "id": "A short name that other sheets use.",
    "name": "Shown in results and messages.",
    "metadata": 'Yours: kept and handed back, never read. JSON, as in {"team": "A"}.',
}


def hint(table: Table, column: Column) -> str:
    own = _COLUMNS.get(table.title, {}).get(column.heading) or _ANYWHERE.get(column.heading)
    return own or (f"One of: {', '.join(column.choices)}." if column.choices else column.kind.hint)
