"""Scores a roster: money, what is missed, and cover."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from shiftwright.checker.changes import Change, change_misses, changes_of
from shiftwright.checker.coverage import covers, demand_misses
from shiftwright.checker.givens import Givens
from shiftwright.checker.report import Miss, Report, priced, tidy
from shiftwright.checker.requests import request_misses
from shiftwright.problem.pay import pay_hours
from shiftwright.problem.result import Json
from shiftwright.problem.types import Assignment, Roster, Rule
from shiftwright.problem.words import titled
from shiftwright.rules.base import breaches
from shiftwright.rules.line import Line, lines_of
from shiftwright.schemas.assignments import load_assignments


@dataclass
class Account:
    """What a line, or a rule over several, comes to."""

    wages: float = 0
    overtime: float = 0  # the part of the wages that is paid on top of the base rate
    hiring: float = 0
    misses: list[Miss] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)

    @property
    def penalty(self) -> float:
        return sum(miss.cost or 0 for miss in self.misses)

    @property
    def cost(self) -> float:
        return self.wages + self.hiring + self.penalty

    def judge(self, rule: Rule, lines: Sequence[Line]) -> None:
        """Every rule lapses for a person who is left out."""
        for breach in breaches(rule, [line for line in lines if not line.left_out]):
            if breach.overtime is not None:
                self.wages += breach.overtime
                self.overtime += breach.overtime
                continue
            message = f"{breach.words}; the rule is {titled(rule.name, rule.words())}"
            cost = priced(rule.cost, breach.amount)
            self.misses.append(
                Miss(rule.path, message, breach.amount, cost, breach.employee, breach.day, rule.name)
            )


class Auditor:
    """Draws up the accounts of one problem's lines, and remembers what they have in common."""

    def __init__(self, problem: Roster) -> None:
        self.problem, self.givens = problem, Givens(problem)
        self.pay_hours = cache(partial(pay_hours, problem))

    def own(self, line: Line) -> Account:
        """All that depends on one person alone."""
        problem, person = self.problem, line.person
        hours = sum(self.pay_hours(one.duty) for one in line.in_focus) if person.hourly_rate else 0
        account = Account(
            wages=hours * person.hourly_rate,
            hiring=person.idle_cost if line.left_out else person.hire_cost,
            misses=list(self.givens.misses(line)),
            changes=list(changes_of(problem, line)),
        )
        for request in problem.requests_of[person.id]:
            account.misses += request_misses(request, line)
        for rule in problem.rules:
            if not rule.joint and rule.concerns(person.id):
                account.judge(rule, [line])
        if problem.published:
            for change in account.changes:
                account.misses += change_misses(problem, problem.published, change)
        return account

    def joint(self, lines: Sequence[Line]) -> Account:
        account = Account()
        for rule in self.problem.rules:
            if rule.joint:
                account.judge(rule, [line for line in lines if rule.concerns(line.person.id)])
        return account


def check(problem: Roster, assignments: Any) -> Report:
    return score(problem, load_assignments(problem, assignments))


def score(problem: Roster, assignments: Sequence[Assignment]) -> Report:
    calendar, auditor = problem.calendar, Auditor(problem)
    lines = list(lines_of(problem, assignments).values())
    own = [auditor.own(line) for line in lines]
    cover = list(covers(calendar, problem.needs, assignments))
    accounts = [Account(misses=list(demand_misses(calendar, cover))), *own, auditor.joint(lines)]
    figures = {
        "headcount": sum(bool(line.assignments) for line in lines),
        "hours": sum(one.duty.minutes for one in assignments) / 60,
        "wages": sum(account.wages for account in accounts),
        "overtime": sum(account.overtime for account in accounts),
        "hiring": sum(account.hiring for account in accounts),
        "penalty": sum(account.penalty for account in accounts),
        "short": sum(part.short for part in cover),
        "over": sum(part.over for part in cover),
    }
    details: Json = {
        "coverage": [part.to_json(calendar) for part in cover],
        "people": list(_people(lines, own)),
    }
    if problem.published:
        details["changes"] = [change.to_json(problem) for account in own for change in account.changes]
    return Report(
        calendar,
        objective=tidy(sum(account.cost for account in accounts)),
        metrics={key: tidy(figure) for key, figure in figures.items()},
        misses=[miss for account in accounts for miss in account.misses],
        details=details,
    )


def _people(lines: Sequence[Line], accounts: Sequence[Account]) -> Iterator[Json]:
    for line, account in zip(lines, accounts, strict=True):
        person = line.person
        yield {
            "id": person.id,
            "name": person.name,
            "shifts": len(line.assignments),
            "hours": tidy(sum(one.duty.minutes for one in line.assignments) / 60),
            "wages": tidy(account.wages),
            "penalty": tidy(account.penalty),
        } | ({} if person.metadata is None else {"metadata": person.metadata})
