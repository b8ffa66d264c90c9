"""How large a problem may be. Each limit lies above real use, and is checked before anything expands."""

from collections.abc import Iterator
from fractions import Fraction
from math import prod

from shiftwright.problem.demand import Demand
from shiftwright.problem.faults import Fault
from shiftwright.problem.types import Problem, Roster

NESTING = 32
TIME_LIMIT_S = 3600
ALTERNATIVES = 20
DAYS = 732
EMPLOYEES = 2000
WORKER_TYPES = 100
OUTCOMES = 100
SHIFTS = 200
BREAKS = 6
DEMAND_ROWS = 50_000
RULES = 20_000
REQUESTS = 200_000
ASSIGNMENTS = 500_000
PEOPLE_NEEDED = 100_000  # by one row at one time
NEEDS = 1_000_000  # demand rows x days x steps
DUTIES_A_DAY = 20_000  # starts x lengths x places for breaks
CHOICES = 20_000_000  # people x roles x days x duties
STAFFING_CHOICES = 3_000_000


def size_faults(problem: Problem) -> Iterator[Fault]:
    days = problem.calendar.days
    needs = sum(_days_at_most(row, days) * max(len(row.curve), 1) for row in problem.demand)
    if needs > NEEDS:
        yield Fault("/demand", f"spells out {needs:,} needs (rows x days x steps); the limit is {NEEDS:,}")
    for row in problem.demand:
        if _most_people(row, problem.demand_scale) > PEOPLE_NEEDED:
            yield Fault(row.path, f"needs more than {PEOPLE_NEEDED:,} people at once, which is the limit")
    yield from _model_faults(problem)


def _model_faults(problem: Problem) -> Iterator[Fault]:
    # A roster multiplies its duties by the places for their breaks; staffing counts each break apart.
    placed = isinstance(problem, Roster) and problem.breaks_matter
    timed = any(row.timed for row in problem.demand)
    duties = counts = 0
    for shift in problem.shifts:
        spans, places = max(len(shift.clock_spans), 1), [len(pause.starts) for pause in shift.breaks]
        duties += spans * (prod(places) if placed else 1)
        counts += spans * (1 + sum(places) * timed)
    if duties > DUTIES_A_DAY:
        advice = "use a larger step_minutes or narrow the breaks"
        yield Fault(
            "/shifts", f"allow {duties:,} ways to work a day; the limit is {DUTIES_A_DAY:,}: {advice}"
        )
        return
    if isinstance(problem, Roster):
        each, most, roles = duties, CHOICES, sum(len(person.roles) for person in problem.employees)
    else:
        each, most, roles = counts, STAFFING_CHOICES, sum(len(kind.roles) for kind in problem.worker_types)
    if (choices := each * roles * problem.calendar.days) > most:
        size = f"the model would have {choices:,} choices (everybody's roles x days x ways to work a day)"
        yield Fault("", f"{size}; the limit is {most:,}: lessen one of these, or use a larger step_minutes")


def _days_at_most(row: Demand, days: int) -> int:
    dated = sum((last - first).days + 1 for first, last in row.days.ranges)
    return min(days, dated + len(row.days.weekdays) * (days // 7 + 1))


def _most_people(row: Demand, scale: Fraction) -> float:
    figures = (
        row.curve if row.need is None else [row.need] if isinstance(row.need, Fraction) else row.need.values()
    )
    most = max(map(float, figures), default=0) * float(scale)
    if row.queue:
        load = row.queue.load(Fraction(most), row.clocks[1] - row.clocks[0])
        return float(load / (1 - row.queue.shrinkage))
    return most / float(row.per_worker)
