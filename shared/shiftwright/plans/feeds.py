"""Each person's published shifts, as a calendar to subscribe to."""

from sqlalchemy import Connection

from shiftwright.formats.ical import calendar_of
from shiftwright.plans.amendments import Amendments
from shiftwright.problem.faults import BadInput, Fault, unknown
from shiftwright.store import feeds, plans


def create_feed(tx: Connection, name: str, employee: str) -> str:
    """The token of the person's address. Any earlier address stops working."""
    plan = plans.lock_plan(tx, name)
    if employee not in (people := Amendments.of(plan).people(plan.problem)):
        raise BadInput([Fault("/employee", unknown("employee", employee, people))])
    return feeds.replace_feed(tx, name, employee)


def calendar_at(connection: Connection, token: str) -> bytes:
    """Earlier periods stay in it, or rolling on would wipe the rest of this one from people's phones."""
    name, employee = feeds.find_feed(connection, token)
    plan = plans.get_plan(connection, name)
    current = plans.in_force(connection, plan)
    shifts = [*plan.past, *(current.result["assignments"] if current else ())]
    own = {"assignments": [one for one in shifts if one["employee"] == employee]}
    return calendar_of(own, current.problem if current else plan.problem, name, employee)
