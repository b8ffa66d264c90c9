"""Rules that tie people to one another."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations

from shiftwright.problem.shifts import Span
from shiftwright.rules.accompanied import Accompanied
from shiftwright.rules.apart import Apart
from shiftwright.rules.fair import Fair
from shiftwright.solver.compact.grid import Grid, OpenLine, Option, taken
from shiftwright.solver.compact.program import Linear, constant_of, is_open, total
from shiftwright.solver.compact.rules import constrain
from shiftwright.solver.compact.total_rules import Tally

MOST_PER_SHIFT = {"hours": 25, "minutes": 25 * 60}


@constrain.register
def fair(rule: Fair, grid: Grid, lines: Sequence[OpenLine]) -> None:
    shares = [Tally(rule, line).over_horizon() * (1 / line.person.fte) for line in lines]
    grain = _grain(shares)
    highest, lowest = ((grain or 1) * grid.amount(whole=bool(grain)) for _ in range(2))
    ceiling = max(
        (
            constant_of(share)
            + MOST_PER_SHIFT.get(rule.of, 1) * sum(map(line.most_on, line.horizon)) / line.person.fte
            for line, share in zip(lines, shares, strict=True)
        ),
        default=0,
    )
    for line, share in zip(lines, shares, strict=True):
        line.at_most(share - highest, 0, None)
        grid.at_most(lowest - share - ceiling * (1 - line.used), 0)
    grid.at_most(highest - lowest, rule.max_spread, rule.cost, whole=grain == 1)


def _grain(shares: Sequence[Linear]) -> float | None:
    """A step that every share is a multiple of. Knowing it, SCIP proves that 12 cannot go evenly into 7."""
    figures = {figure for share in shares for figure in (share.terms.values() if is_open(share) else [share])}
    steps = [Fraction(figure).limit_denominator(100) for figure in figures]
    if any(abs(step - figure) > 1e-9 for step, figure in zip(steps, figures, strict=True)):
        return None
    grain = math.gcd(*(step.numerator for step in steps)) / math.lcm(*(step.denominator for step in steps))
    return grain if grain >= 0.05 else None


@constrain.register
def apart(rule: Apart, grid: Grid, lines: Sequence[OpenLine]) -> None:
    """Two shifts overlap exactly if one is running as the other starts."""
    calendar = grid.problem.calendar
    for day in range(calendar.days + calendar.wraps):
        today = [line.on(day) for line in lines]
        planned = [near for near in (day - 1, day) if 0 <= near < calendar.days]
        near = [[option for other in planned for option in line.on(other)] for line in lines]
        for start in sorted({option.duty.start for options in today for option in options}):
            running = [[one for one in options if one.duty.start <= start < one.duty.end] for options in near]
            if rule.cost is None and day < calendar.days:
                grid.at_most(total(map(taken, running)), 1)
                continue
            starting = [taken(one for one in options if one.duty.start == start) for options in today]
            for i, j in permutations(range(len(lines)), 2):
                if before := [one for one in running[i] if one.duty.start < start or i < j]:
                    grid.at_most(taken(before) + starting[j], 1, rule.cost)


@constrain.register
def accompanied(rule: Accompanied, grid: Grid, lines: Sequence[OpenLine]) -> None:
    for day in range(grid.problem.calendar.days):
        beside: dict[tuple[str, Span], dict[str, list[Option]]] = defaultdict(lambda: defaultdict(list))
        for line in lines:
            for option in line.on(day):
                beside[option.duty.shift.id, option.duty.span][line.person.id].append(option)
        for there in beside.values():
            company = total(taken(options) for employee, options in there.items() if employee in rule.by)
            for employee, options in there.items():
                if employee in rule.who:
                    others = company - taken(options) if employee in rule.by else company
                    grid.at_most(taken(options) - others, 0, rule.cost)
