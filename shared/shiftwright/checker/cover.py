"""Who can cover a shift of a finished roster, at what cost, and what stops the others."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from shiftwright.checker.coverage import covers, demand_misses
from shiftwright.checker.report import Miss, tidy
from shiftwright.checker.roster import Account, Auditor
from shiftwright.problem import fields
from shiftwright.problem.faults import BadInput, Fault
from shiftwright.problem.result import Json
from shiftwright.problem.shifts import Duty
from shiftwright.problem.types import Assignment, Problem, Roster
from shiftwright.problem.words import duty_words
from shiftwright.rules.line import Line, lines_of
from shiftwright.schemas.assignments import DutySchema, dump_assignment, load_assignments, make_duty, names_of
from shiftwright.schemas.common import validate


class WantedSchema(DutySchema):
    replacing = fields.employee(allow_none=True)

    def faults(self, data: dict[str, Any], given: Any) -> fields.Findings:
        # The times of a flexible shift can be taken from the person who is replaced.
        return (
            (key, message)
            for key, message in super().faults(data, given)
            if key == "date" or not given.get("replacing")
        )


def who_can_cover(problem: Problem, assignments: Any, wanted: Any) -> Json:
    """`wanted` is `{date, shift, role, start, end, replacing}`; without `replacing` it is one person more."""
    if not isinstance(problem, Roster):
        raise BadInput([Fault("/kind", "cover is for a roster; a staffing result has no named people")])
    roster = load_assignments(problem, assignments)
    entry = validate(WantedSchema(), wanted, names_of(problem))
    duty = make_duty(entry, problem.calendar, next(s for s in problem.shifts if s.id == entry["shift"]))
    role, replacing = entry.get("role"), entry.get("replacing")
    _refuse_unknown(problem, duty, role)
    given_up = (
        _theirs(problem, roster, replacing, duty, timed=entry.get("start") is not None) if replacing else None
    )
    if given_up:
        duty, role = given_up.duty, role or given_up.role
    trial = _Trial(problem, roster, given_up, duty.day)
    answers = [
        min(
            (trial.run(Assignment(person.id, duty, one)) for one in ([role] if role else person.roles)),
            key=_rank,
        )
        for person in problem.employees
        if person.id != replacing
    ]
    shift = dump_assignment(problem.calendar, Assignment("", duty, role))
    return {
        "shift": {key: value for key, value in shift.items() if key != "employee"} | {"replacing": replacing},
        "candidates": sorted(answers, key=_rank),
    }


def _rank(answer: Json) -> tuple[int, float, float]:
    return len(answer["violations"]), answer["added_cost"] or 0, answer["hours"]


def _refuse_unknown(problem: Roster, duty: Duty, role: str | None) -> None:
    calendar, faults = problem.calendar, []
    if not 0 <= duty.day < calendar.days:
        faults.append(
            Fault("/date", f"must lie from {calendar.start} to {calendar.date_of(calendar.days - 1)}")
        )
    if role and not any(role in person.roles for person in problem.employees):
        faults.append(Fault("/role", f"nobody holds the role {role}"))
    if faults:
        raise BadInput(faults)


def _theirs(
    problem: Roster, roster: list[Assignment], employee: str, duty: Duty, *, timed: bool
) -> Assignment:
    for one in roster:
        if (one.employee, one.duty[:2]) == (employee, duty[:2]) and (not timed or one.duty.span == duty.span):
            return one
    raise BadInput([Fault("/replacing", f"{employee} does not work {duty_words(problem.calendar, duty)}")])


class _Trial:
    """Scores a roster with one assignment added, by looking again only at what that can touch."""

    def __init__(
        self, problem: Roster, roster: list[Assignment], given_up: Assignment | None, day: int
    ) -> None:
        self.problem, self.auditor = problem, Auditor(problem)
        self.roster = [one for one in roster if one is not given_up]
        self.vacated = lines_of(problem, self.roster)
        # A first shift wakes every rule of a person who was left out, and a wrap joins far days.
        for line in self.vacated.values():
            line.focus = None if line.left_out or problem.calendar.wraps else day
        lines, touched = self._with(given_up) if given_up else (self.vacated, [])
        self.saving = self._own(lines, touched).cost - self._own(self.vacated, touched).cost
        near = {(day + step) % problem.calendar.days for step in range(-2, 3)}
        self.needs = [need for need in problem.needs if need.day == day or (need.span and need.day in near)]
        self.nearby = [one for one in self.roster if one.duty.day in near]
        self.before = self._shared(lines, [one for one in roster if one.duty.day in near])
        self.vacancy = self._shared(self.vacated, self.nearby)

    def _with(self, added: Assignment) -> tuple[dict[str, Line], list[str]]:
        """Everybody's lines once the assignment is added, and whose own accounts that can change."""
        if self.problem.calendar.rotating:  # one line's change reaches into its neighbours
            return lines_of(self.problem, [*self.roster, added]), list(self.vacated)
        old = self.vacated[added.employee]
        new = Line(self.problem, old.person, [*old.assignments, added])
        new.focus = old.focus
        return self.vacated | {added.employee: new}, [added.employee]

    def _shared(self, lines: dict[str, Line], nearby: Sequence[Assignment]) -> Account:
        calendar, account = self.problem.calendar, self.auditor.joint(list(lines.values()))
        account.misses += demand_misses(calendar, list(covers(calendar, self.needs, nearby)))
        return account

    def _own(self, lines: dict[str, Line], people: Sequence[str]) -> Account:
        accounts = [self.auditor.own(lines[employee]) for employee in people]
        money = sum(account.wages + account.hiring for account in accounts)
        return Account(wages=money, misses=[miss for account in accounts for miss in account.misses])

    def run(self, added: Assignment) -> Json:
        problem, line = self.problem, self.vacated[added.employee]
        lines, touched = self._with(added)
        was, own = self._own(self.vacated, touched), self._own(lines, touched)
        shared = self._shared(lines, [*self.nearby, added])
        stops = _new(own.misses + shared.misses, was.misses + self.vacancy.misses)
        violations = [miss.to_json(problem.calendar) for miss in stops if miss.cost is None]
        added_cost = own.cost - was.cost + shared.cost - self.before.cost - self.saving
        return {
            "employee": added.employee,
            "name": line.person.name,
            "role": added.role,
            "can": not violations,
            "added_cost": None if violations else tidy(round(added_cost, 9)),
            "hours": tidy(sum(one.duty.minutes for one in line.assignments) / 60),
            "penalties": [miss.to_json(problem.calendar) for miss in stops if miss.cost is not None],
            "violations": violations,
        }


def _new(after: list[Miss], before: list[Miss]) -> list[Miss]:
    """The misses of each rule and person that got worse. A lesser penalty does not offset a violation."""

    def about(miss: Miss) -> tuple[str, str | None, bool]:
        return miss.path, miss.employee, miss.cost is None

    growth: dict[object, float] = defaultdict(float)
    for sign, misses in ((1, after), (-1, before)):
        for miss in misses:
            growth[about(miss)] += sign * miss.amount
    old = set(before)
    return [miss for miss in after if miss not in old and growth[about(miss)] > 1e-9]
