"""What the studies' authors wished for next, as the shipped examples say it."""

from collections import Counter

from shiftwright import examples
from shiftwright.schemas import load_problem
from shiftwright.solver import solve


def solved(name, **changes):
    result = solve(load_problem(examples.read(name) | changes)).to_json()
    assert result["status"] == "optimal"
    return result


def test_seniors_and_juniors_with_a_supervisor_every_day():
    # Seven days of supervision take two seniors, whose three spare days leave 41 for nine juniors.
    result = solved("seniors-and-juniors")
    assert result["metrics"]["workers"] == {"senior": 2, "junior": 9}
    supervising = [one for one in result["assignments"] if one["role"] == "supervisor"]
    assert len({one["day"] for one in supervising}) == 7
    assert all(one["employee"].startswith("senior") for one in supervising)


def test_nights_weighted_by_seniority():
    # The juniors take their three nights each at 1, and the seventh goes to a senior at 3.
    result = solved("hotel-nights-by-seniority")
    nights = Counter(
        one["employee"].split("-")[0] for one in result["assignments"] if one["shift"] == "night"
    )
    assert (result["objective"], nights) == (9, {"junior": 6, "senior": 1})


def test_a_rotating_hotel_roster():
    result = solved("hotel-rotating")
    worked = {(one["employee"], one["day"]): one["shift"][0] for one in result["assignments"]}
    cycle = "".join(worked.get((f"engineer-{n}", day), " ") for n in range(1, 6) for day in range(7))
    assert Counter(cycle) == {"m": 7, "a": 7, "n": 7, " ": 14}
    assert all(3 <= len(block) <= 6 for block in (cycle * 3).split()[1:-1])  # also from one line to the next


def test_weekend_pay():
    # The students' four shifts go to the weekend, where their lower rate saves most.
    result = solved("dining-weekend-pay")
    assert result["objective"] == 4 * 8 * 15 + 10 * 8 * 16
    assert {one["day"] for one in result["assignments"] if one["employee"].startswith("student")} == {5, 6}


def test_two_divisions_that_share_staff():
    # Apart, north needs 7 for its 31 shifts and south 6 for its weekend. Together 54 shifts take 11.
    apart, shared = solved("dining-two-divisions", use=["north", "south"]), solved("dining-two-divisions")
    assert (apart["objective"], apart["metrics"]["headcount"]) == (7800, 13)
    assert (shared["objective"], shared["metrics"]["headcount"]) == (6720, 11)
