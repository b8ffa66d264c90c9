"""How much room a workforce has, found by solving again: an LP's duals mislead where people come whole."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from shiftwright.checker.report import tidy
from shiftwright.problem.demand import Need
from shiftwright.problem.result import Json
from shiftwright.problem.selectors import WEEKDAYS
from shiftwright.problem.types import Options, Staffing, WorkerType
from shiftwright.problem.words import DAY_NAMES, counted, listed, number
from shiftwright.solver.budget import Budget
from shiftwright.solver.staffing.answer import scored
from shiftwright.solver.staffing.conflict import closest_to
from shiftwright.solver.staffing.deal import Line
from shiftwright.solver.staffing.model import Model
from shiftwright.solver.staffing.needs import cases_of, with_people, with_workers
from shiftwright.solver.staffing.program import plus, slack
from shiftwright.solver.staffing.search import best_of

STEPS = 10_000  # growth is found to a ten-thousandth
MOST_GROWTH = 99 * STEPS
OVERDUE = "There is no room: one more hire would already pay for itself."


def room_of(problem: Staffing, dealt: list[list[Line]], budget: Budget) -> Json:
    problem = replace(problem, options=Options(seed=problem.options.seed))
    workers = {
        k.id: sum(line.count for line in dealt[0] if line.kind.id == k.id) for k in problem.worker_types
    }
    trials = _Trials(problem, workers)
    days = [(problem.week_starts + i) % 7 for i in range(7)]
    roles = list(dict.fromkeys(need.row.role for need, _ in trials.needs))
    hired = [kind for kind in problem.worker_types if workers[kind.id]]

    overall = trials.growth(lambda need: True, budget.share(0.3))
    fewer = [_one_fewer(problem, dealt, workers, kind, budget.share(0.3 / len(hired))) for kind in hired]
    pairs = [(day, role) for day in days for role in roles]
    verdicts = {pair: trials.binds(*pair, budget.share(max(0.1, 0.4 / len(pairs)))) for pair in pairs}
    binding = [pair for pair in pairs if verdicts[pair]]

    def on(day: int, budget: Budget) -> Json:
        binds = _any_of([verdicts[day, role] for role in roles])
        return {"day": WEEKDAYS[day], "binds": binds} | trials.growth(lambda need: need.day == day, budget)

    def of(role: str | None, budget: Budget) -> Json:
        binds = _any_of([verdicts[day, role] for day in days])
        return {"role": role, "binds": binds} | trials.growth(lambda need: need.row.role == role, budget)

    by_day = [on(day, budget.share(1 / (len(days) + len(roles) - i))) for i, day in enumerate(days)]
    by_role = [of(role, budget.share(1 / (len(roles) - i))) for i, role in enumerate(roles)]
    proved = None not in verdicts.values() and all(
        part["proved"] for part in (overall, *fewer, *by_day, *by_role)
    )
    return {
        "message": _room_words(overall, [day for day, _ in binding], proved)
        if trials.known.get(trials.today, True)
        else OVERDUE,
        "proved": proved,
        "overall": overall,
        "days": by_day,
        "roles": by_role,
        "binding": [{"day": WEEKDAYS[day], "role": role} for day, role in binding],
        "one_fewer": fewer,
    }


class _Trials:
    """Whether the workforce will do for other needs. Levels that round to the same people are tried once."""

    def __init__(self, problem: Staffing, workers: dict[str, int]) -> None:
        self.problem, self.workers = problem, workers
        self.needs = [(need, case.demand_scale) for case in cases_of(problem) for need in case.needs]
        self.today = tuple(need.people for need, _ in self.needs)
        self.known: dict[tuple[int, ...], bool] = {}

    def growth(self, grows: Callable[[Need], bool], budget: Budget) -> Json:
        """By doubling and then halving. Where time runs out, it is the most that is known to fit."""
        fits, fails = 0, None if self._will_do(self.today, budget) is not False else 1
        while fails is None or fails - fits > 1:
            if fits >= MOST_GROWTH:
                return {"growth": None, "proved": True}
            steps = min(3 * fits + STEPS // 20, MOST_GROWTH) if fails is None else (fits + fails) // 2
            factor = Fraction(STEPS + steps, STEPS)
            people = (
                _people(need, scale * factor) if grows(need) else need.people for need, scale in self.needs
            )
            verdict = self._will_do(tuple(people), budget)
            if verdict is None:
                return {"growth": tidy(fits / STEPS), "proved": False}
            fits, fails = (steps, fails) if verdict else (fits, steps)
        return {"growth": tidy(fits / STEPS), "proved": True}

    def binds(self, day: int, role: str | None, budget: Budget) -> bool | None:
        """Whether it takes a hire to have one more person in each of that day's and role's largest needs."""
        there = {i for i, (need, _) in enumerate(self.needs) if (need.day, need.row.role) == (day, role)}
        peak = max((self.today[i] for i in there), default=0)
        people = tuple(n + (i in there and n == peak) for i, n in enumerate(self.today))
        verdict = self._will_do(people, budget)
        return None if verdict is None else not verdict

    def _will_do(self, people: tuple[int, ...], budget: Budget) -> bool | None:
        if people not in self.known:
            verdict = (
                None if budget.spent else _will_do(with_people(self.problem, people), self.workers, budget)
            )
            if verdict is None:
                return None
            self.known[people] = verdict
        return self.known[people]


def _any_of(verdicts: list[bool | None]) -> bool | None:
    return True if any(verdicts) else None if None in verdicts else False


def _people(need: Need, scale: Fraction) -> int:
    return need.row.people(need.figure, scale, need.span[1] - need.span[0] if need.span else 0)


def _will_do(problem: Staffing, workers: dict[str, int], budget: Budget) -> bool | None:
    """The workforce meets every hard need, and no further hire would pay for itself."""
    kept = best_of(with_workers(problem, workers), budget)
    if kept.infeasible or not kept.within(0):
        return False if kept.infeasible else None
    if kept.objective <= sum(kind.cost * workers[kind.id] for kind in problem.worker_types) + slack(
        kept.objective
    ):
        return True

    def one_more(model: Model) -> None:
        model.program.require(plus(model.hired), least=sum(workers.values()) + 1)

    grown = best_of(with_workers(problem, workers, or_more=True), budget, one_more)
    to_beat = kept.objective - max(slack(kept.objective), 1e-6)
    return False if grown.objective < to_beat else True if grown.bound >= to_beat else None


def _without_one(lines: list[Line], kind: WorkerType) -> list[Line]:
    leaving = min((line for line in lines if line.kind.id == kind.id), key=lambda line: len(line.posts))
    rest = (replace(line, count=line.count - (line is leaving)) for line in lines)
    return [line for line in rest if line.count]


def _one_fewer(
    problem: Staffing, dealt: list[list[Line]], workers: dict[str, int], kind: WorkerType, budget: Budget
) -> Json:
    smaller = with_workers(problem, workers | {kind.id: workers[kind.id] - 1})
    found, proved = closest_to(smaller, budget)
    entry = {"type": kind.id, "saves": kind.cost, "proved": proved}
    answers = [scored(smaller, found.lines())] if found.model else []
    if not proved:  # an unfinished search can be worse than just letting one go
        answers.append(scored(smaller, [_without_one(lines, kind) for lines in dealt]))
    report, fields = min(answers, key=lambda answer: answer.report.metrics["short"])
    uncovered = [
        cover | ({"outcome": part["name"]} if problem.outcomes else {})
        for part in fields.get("outcomes") or [fields]
        for cover in part["coverage"]
        if cover["staffed"] < cover["need"]
    ]
    short, timed = report.metrics["short"], {cover["from"] is not None for cover in uncovered}
    unit = "person-hours" if timed == {True} else "shifts" if timed == {False} else "shifts and person-hours"
    gaps = f"leaves {counted(short, unit)} uncovered{' on average' * bool(problem.outcomes)}"
    outcome = gaps if uncovered else "still covers everything"
    message = f"One {kind.id} fewer saves {number(kind.cost)} and {outcome}."
    return entry | {"short": short, "uncovered": uncovered, "message": message}


def _room_words(overall: Json, binding: list[int], proved: bool) -> str:
    if overall["growth"] is None:
        words = "Even a hundred times the demand would not call for a hire."
    elif overall["growth"]:
        growth = f"{'at least ' * (not overall['proved'])}{number(overall['growth'] * 100)}%"
        words = f"Demand can grow by {growth} before one more hire."
    elif not overall["proved"]:
        words = "No room to grow across the whole week was found."
    else:
        words = "Demand cannot grow across the whole week without a hire."
    if days := list(dict.fromkeys(binding)):
        which = "any day" if len(days) == 7 else listed((DAY_NAMES[day] for day in days), "or")
        words += f" One more person at the tightest spot on {which} takes a hire."
    return words if proved else f"{words} Time ran out before every figure was settled."
