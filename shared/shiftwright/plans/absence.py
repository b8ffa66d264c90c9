"""People who are on the team for only a part of the horizon, or none of it.

They stay in the problem, so that whatever names them remains valid.
"""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date

from shiftwright.plans.amendments import Amendments, people_in
from shiftwright.plans.dates import ONE_DAY, Period, cut_days, without, write_days
from shiftwright.problem.result import Json
from shiftwright.schemas.names import scan


def absences(amendments: Amendments, people: list[str], horizon: Period) -> dict[str, list[Period]]:
    """The days before a person's first and after their last."""
    found = defaultdict(list)
    for employee in people:
        first = date.fromisoformat(amendments.first_days.get(employee, str(horizon.first)))
        last = date.fromisoformat(amendments.last_days.get(employee, str(horizon.last)))
        for away in (Period(date.min, first - ONE_DAY), Period(last + ONE_DAY, date.max)):
            if away & horizon:
                found[employee].append(away & horizon)
    return dict(found)


def with_absences(problem: Json, away: Mapping[str, list[Period]], keep: set[str]) -> Json:
    """Who is away throughout is not used at all, unless named in `keep`."""
    if not away:
        return problem
    horizon, meanings = Period.of(problem), scan(problem)[0].who
    everybody = people_in(problem["employees"])

    def selected(words: list[str] | None) -> list[str]:
        chosen = set(everybody) if words is None else {one for word in words for one in meanings[word]}
        return [one for one in everybody if one in chosen]

    requests = [
        cut_days(request, away.get(request["employee"], ()), horizon)
        if request["want"] == "work"
        else request
        for request in problem.get("requests", ())
    ]
    requests += [
        {"employee": employee, "want": "off", "days": write_days(periods), "name": "not on the team"}
        for employee, periods in away.items()
    ]
    rules, eased = [], []
    for rule in problem.get("rules", ()):
        who = selected(rule.get("who")) if (rest := _eased(rule)) != rule else []
        partly = [one for one in who if one in away]
        rules.append(rule | {"who": [one for one in who if one not in away]} if partly else rule)
        eased += [rest | {"who": partly}] if partly and rest else []
    gone = {employee for employee, periods in away.items() if not without([horizon], periods)} - keep
    used = {"use": [one for one in selected(problem.get("use")) if one not in gone]} if gone else {}
    return problem | {"requests": requests, "rules": [*rules, *eased]} | used


def _eased(rule: Json) -> Json | None:
    """The rule without whatever asks for work, which such a person cannot give; None if nothing is left."""
    match rule["rule"], rule.get("of"):
        case ("total", _) | ("run", "work"):
            lapses, stays = "min", "max"
        case "run", _:
            lapses, stays = "max", "min"
        case "sequence", _:
            return None if rule["pattern"][-1] == "off" else rule
        case kind, _:
            return None if kind == "fair" else rule
    return None if rule.get(stays) is None else {key: value for key, value in rule.items() if key != lapses}
