import pytest

from shiftwright import examples
from shiftwright.problem.doubts import doubts
from shiftwright.schemas import load_problem
from tests.rosters.make import roster

OUTSIDE = "on no day of the horizon (2027-01-04 to 2027-01-10)"


def doubts_about(document):
    return doubts(load_problem(document), document)


def kitchen(role):
    people = [{"id": "a", "roles": ["cook", "waiter", "team-a"]}, {"id": "b", "roles": [role]}]
    return {"people": people, "demand": [{"role": one, "need": 1} for one in people[0]["roles"]]}


@pytest.mark.parametrize(
    ("fields", "doubt"),
    [
        ({"demand": []}, "there is no demand, so nobody is needed"),
        ({"demand": [{"need": {"2026-01-04": 1}}]}, f"the demand /demand/0 falls {OUTSIDE}"),
        (
            {"requests": [{"employee": "a", "want": "off", "days": ["2027-05-01"]}] * 3},
            f"a request of a and 2 more fall {OUTSIDE}",
        ),
        (
            {"people": [{"id": "a", "hourly_rate": 9}, "b"], "demand": [{"need": 1}]},
            "no hourly_rate is given for b, who will be used first; write 0 if you mean it",
        ),
        (kitchen("Cook"), "b has the role Cook, which nothing asks for; did you mean cook?"),
        (kitchen("watier"), "b has the role watier, which nothing asks for; did you mean waiter?"),
        (
            kitchen("cook/waiter"),
            "b has the role cook/waiter, which nothing asks for; did you mean the list cook, waiter?",
        ),
        (
            {"shifts": [{"id": "D", "start": "09:00", "end": "05:00"}]},
            "shift D from 09:00 to 05:00 lasts 20 hours; for the same day, write 17:00",
        ),
        (
            {"premiums": [{"pay_factor": 0.25}]},
            "a pay_factor of 0.25 lowers the wage; for 25% more, write 1.25",
        ),
    ],
)
def test_a_likely_slip_is_pointed_out(fields, doubt):
    assert doubts_about(roster(**{"demand": [{"need": 1}]} | fields)) == [doubt]


@pytest.mark.parametrize("role", ["team-b", "driver"])
def test_a_role_that_is_only_spare_raises_no_doubt(role):
    assert doubts_about(roster(**kitchen(role))) == []


def test_no_example_raises_a_doubt():
    documents = map(examples.read, examples.names())
    assert [doubt for one in documents for doubt in doubts_about(one.get("problem", one))] == []
