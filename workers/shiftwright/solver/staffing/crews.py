"""The constraints under which counts of duties can be dealt out as weeks that a person can work.

Where no duty can clash with another day's, counting days is enough. Otherwise each duty is an arc on the
circle of the week. A *crew* shares its days off and one moment at which none of it is busy. Cut there, the
arcs become intervals, and intervals can be dealt to as many workers as are ever busy at once.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import WorkerType
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.program import Program, Terms, minus, plus
from shiftwright.solver.staffing.week import WEEK_MINUTES, Week, days_off_patterns

Work = Mapping[Duty, list[int]]  # the columns that add up to one type's workers on each duty


@dataclass(frozen=True)
class Crew:
    size: int  # a column
    off: frozenset[int] = frozenset()
    duties: Mapping[Duty, int] | None = None  # columns, in the order of dealing; None: any of the type's


def count_days(program: Program, kind: WorkerType, hired: int, work: Work) -> list[Crew]:
    days: list[Terms] = [[] for _ in range(7)]
    for duty, columns in work.items():
        days[duty.day] += plus(columns)
    if kind.consecutive_days_off and kind.days_off > 1:
        crews = [Crew(program.count(), off) for off in days_off_patterns(kind.days_off, True)]
        program.same([crew.size for crew in crews], [hired])
        for day, working in enumerate(days):
            program.require(working + minus([crew.size for crew in crews if day not in crew.off]), most=0)
        return crews
    for working in days:
        program.require([*working, (hired, -1)], most=0)
    program.require([*(term for working in days for term in working), (hired, kind.days_off - 7)], most=0)
    return [Crew(hired)]


def form_crews(
    program: Program, week: Week, kind: WorkerType, hired: int, work: Work, budget: Budget
) -> list[Crew]:
    crews = []
    shares = defaultdict(list)
    for off in days_off_patterns(kind.days_off, kind.consecutive_days_off):
        for duties in _cut_open(week, [duty for duty in work if duty.day not in off]):
            budget.check()
            size, columns = program.count(), {duty: program.count() for duty in duties}
            limit_busy(program, week, size, {duty: [column] for duty, column in columns.items()})
            crews.append(Crew(size, off, columns))
            for duty, column in columns.items():
                shares[duty].append(column)
    program.same([crew.size for crew in crews], [hired])
    for duty, by_role in work.items():
        program.same(by_role, shares[duty])
    return crews


def limit_busy(program: Program, week: Week, size: int, work: Work) -> None:
    """Never more than `size` are busy at once. A running count of the free keeps the rows short."""
    events = []
    free: dict[int, float] = defaultdict(float, {size: 1})
    for duty, columns in work.items():
        start, end = week.busy(duty)
        events += [(start, -1, columns), (end % WEEK_MINUTES, 1, columns)]
        for column in columns if end >= WEEK_MINUTES else ():
            free[column] -= 1
    events.sort(key=lambda event: (event[0], -event[1]))
    for i, (_, change, columns) in enumerate(events):
        for column in columns:
            free[column] += change
        if change < 0 and (i + 1 == len(events) or events[i + 1][1] > 0):
            terms = [term for term in free.items() if term[1]]
            if len(terms) <= 40:
                program.require(terms, least=0)
            else:
                left = program.count()
                program.require([*terms, (left, -1)], 0, 0)
                free = defaultdict(float, {left: 1})


def _cut_open(week: Week, duties: list[Duty]) -> Iterator[list[Duty]]:
    """Sets of duties, each with a moment inside none of them, so that every workable week lies in one set.

    Pick any moment. A worker is either free then, or was free at the start of the duty that spans it.
    """
    arcs = {duty: week.busy(duty) for duty in duties}
    longest: dict[float, float] = {}
    for start, end in arcs.values():
        longest[start] = max(end, longest.get(start, end))

    def spans(arc: tuple[float, float], moment: float) -> bool:
        return 0 < (moment - arc[0]) % WEEK_MINUTES < arc[1] - arc[0]

    choices = ([moment, *(arc[0] for arc in longest.items() if spans(arc, moment))] for moment in longest)
    for cut in min(choices, key=len, default=[0]):
        inside = [duty for duty, arc in arcs.items() if not spans(arc, cut)]
        yield sorted(inside, key=lambda duty: (arcs[duty][0] - cut) % WEEK_MINUTES)
