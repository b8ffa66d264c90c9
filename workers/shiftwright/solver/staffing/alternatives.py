"""Other schedules, best first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

from shiftwright.problem.result import Json
from shiftwright.problem.types import Staffing
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.answer import Answer, checked, scored
from shiftwright.solver.staffing.deal import Line
from shiftwright.solver.staffing.found import Found
from shiftwright.solver.staffing.model import Model
from shiftwright.solver.staffing.program import Terms
from shiftwright.solver.staffing.search import best_of

Dealt = Sequence[Sequence[Line]]  # each outcome's lines
MOST_TRADES = 500


def alternatives_to(problem: Staffing, best: Found, budget: Budget) -> list[Json]:
    """At equal cost, other counts come first: the same counts dealt another way tell a planner less."""
    wanted = problem.options.alternatives
    known: list[Dealt] = [best.lines()]
    answers = [checked(problem, known[0], best.objective)]

    def differ(model: Model) -> None:
        for dealt in known:
            _differ(model, dealt)

    while len(known) <= wanted and not budget.spent:
        found = best_of(problem, budget.share(0.7), differ)
        if found.model is None:
            break
        known.append(found.lines())
        answers.append(checked(problem, known[-1], found.objective))
    least = answers[0].report.objective
    chosen = {_identity(dealt): answer for dealt, answer in zip(known, answers, strict=True)}
    for dealt, answer in zip(known, answers, strict=True):
        for traded in islice(_trades(dealt), MOST_TRADES):
            as_good = sum(other.report.objective <= answer.report.objective for other in chosen.values())
            if as_good > wanted or budget.spent:
                break
            if (identity := _identity(traded)) not in chosen and (
                new := scored(problem, traded)
            ).report.valid:
                chosen[identity] = new
    others = [answer for answer in list(chosen.values())[1:] if answer.report.objective >= least]
    return [_entry(answer) for answer in sorted(others, key=lambda answer: answer.report.objective)[:wanted]]


def _entry(answer: Answer) -> Json:
    kept = {key: answer.fields[key] for key in ("weeks", "outcomes") if key in answer.fields}
    return {"objective": answer.report.objective, "metrics": answer.report.metrics} | kept


def _differ(model: Model, dealt: Dealt) -> None:
    """Somewhere more are at work, or fewer are hired. Filling up the weeks can undo neither."""
    program = model.program
    ways: Terms = []
    for schedule, lines in zip(model.schedules, dealt, strict=True):
        counts: Counter[object] = Counter()
        for line in lines:
            for duty, role in line.posts.values():
                counts[line.kind.id, duty.shift, duty.span, role] += line.count
        for kind, work in zip(schedule.week.problem.worker_types, schedule.work, strict=True):
            for duty, columns in work.items():
                for role, column in zip(kind.roles, columns, strict=True):
                    if count := counts[kind.id, duty.shift, duty.span, role]:
                        more = program.count(0, 1)
                        program.require([(column, 1), (more, -count - 1)], least=0)
                        ways.append((more, 1))
                    else:
                        ways.append((column, 1))
    for kind, column in zip(model.schedules[0].week.problem.worker_types, model.hired, strict=True):
        if count := sum(line.count for line in dealt[0] if line.kind.id == kind.id):
            fewer, most = program.count(0, 1), program.upper[column]
            program.require([(column, 1), (fewer, most - count + 1)], most=most)
            ways.append((fewer, 1))
    program.require(ways, least=1)


def _trades(dealt: Dealt) -> Iterator[Dealt]:
    """Two workers trade one or two days. Whether they may is for the checker to say."""
    for i, lines in enumerate(dealt):
        for days in (*combinations(range(7), 1), *combinations(range(7), 2)):
            for one, other in combinations(lines, 2):
                pair = [_traded(one, other, days), _traded(other, one, days)]
                if all(len(line.posts) + line.kind.days_off <= 7 for line in pair) and any(
                    one.posts.get(day) != other.posts.get(day) for day in days
                ):
                    rest = (replace(line, count=line.count - (line in (one, other))) for line in lines)
                    yield [*dealt[:i], [*(line for line in rest if line.count), *pair], *dealt[i + 1 :]]


def _traded(line: Line, other: Line, days: Sequence[int]) -> Line:
    kept = {day: post for day, post in line.posts.items() if day not in days}
    return Line(line.kind, 1, kept | {day: other.posts[day] for day in days if day in other.posts})


def _identity(dealt: Dealt) -> object:
    counts: Counter[object] = Counter()
    for i, lines in enumerate(dealt):
        for line in lines:
            posts = frozenset((duty.shift, duty.span, role) for duty, role in line.posts.values())
            counts[i, line.kind.id, posts] += line.count
    return frozenset(counts.items())
