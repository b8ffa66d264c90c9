"""How a problem's people relate: who is independent of whom, and who is interchangeable."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import astuple, replace

from shiftwright.problem.demand import Demand
from shiftwright.problem.types import Employee, Roster


def serves(person: Employee, row: Demand) -> bool:
    return person.id in row.who and (row.role is None or row.role in person.roles)


def size_of(problem: Roster, team: Iterable[Employee]) -> int:
    """How many choices the compact model has for these people."""
    return sum(map(len, problem.duties)) * sum(len(person.roles) for person in team)


def pressure_on(problem: Roster) -> float:
    """Demand for each person. The busiest team is the likeliest to have no roster."""
    return sum(need.people for need in problem.needs) / max(len(problem.employees), 1)


def teams_of(problem: Roster) -> list[list[Employee]]:
    """Groups of people whose rosters do not bear on one another's."""
    if problem.calendar.rotating:
        return [list(problem.employees)]
    team_of = {person.id: frozenset([person.id]) for person in problem.employees}
    for tied in _ties(problem):
        team = frozenset().union(*{team_of[employee] for employee in tied})
        team_of |= dict.fromkeys(team, team)
    teams: dict[frozenset[str], list[Employee]] = {}
    for person in problem.employees:
        teams.setdefault(team_of[person.id], []).append(person)
    return list(teams.values()) or [[]]


def _ties(problem: Roster) -> Iterator[list[str]]:
    for row in {(row.role, row.who): row for row in problem.demand}.values():
        yield [person.id for person in problem.employees if serves(person, row)]
    for rule in problem.rules:
        if rule.joint:
            yield [person.id for person in problem.employees if rule.concerns(person.id)]


def part_for(problem: Roster, team: list[Employee]) -> Roster:
    """The problem of some whole teams. Demand that nobody at all can serve goes with the first person."""
    if len(team) == len(problem.employees):
        return problem
    ids = {person.id for person in team}
    kinds = {(row.role, row.who): row for row in problem.demand}
    owner = {
        kind: next((person for person in problem.employees if serves(person, row)), problem.employees[0])
        for kind, row in kinds.items()
    }
    return replace(
        problem,
        employees=tuple(person for person in problem.employees if person.id in ids),
        demand=tuple(row for row in problem.demand if owner[row.role, row.who].id in ids),
        requests=tuple(request for request in problem.requests if request.employee in ids),
        history=tuple(entry for entry in problem.history if entry.employee in ids),
        rules=tuple(rule for rule in problem.rules if any(map(rule.concerns, ids))),
    )


def like_people(problem: Roster) -> list[list[str]]:
    groups = defaultdict(list)
    for person in problem.employees:
        groups[_terms(problem, person)].append(person.id)
    return list(groups.values())


def _terms(problem: Roster, person: Employee) -> Hashable:
    """All that the problem says about a person, but for who they are."""
    one, days = person.id, range(problem.calendar.days)
    return (
        astuple(replace(person, id="", name=None, metadata=None, roles=())),
        frozenset(person.roles),
        tuple(rule.treatment_of(one) for rule in problem.rules),
        tuple(one in row.who for row in problem.demand),
        frozenset(
            (r.work, r.days, r.span, r.shifts.ids, r.cost, r.credit_hours) for r in problem.requests_of[one]
        ),
        frozenset(problem.history_of[one]),
        frozenset(old[1:] for day in days for old in problem.published_on.get((one, day), ())),
    )
