"""What each type of event does to the roster."""

import pytest

from tests.hr.team import FRI, MON, SUN, THU, TUE, WED, leave, noon, rota, team


def cancel(employee, *days, **more):
    return {"type": "leave.cancelled", "employee": employee, **({"days": list(days)} if days else {}), **more}


def left(employee, **more):
    return {"type": "employee.left", "employee": employee, **more}


def joined(employee, **more):
    return {"type": "employee.joined", "employee": employee, **more}


def demand(**more):
    return {"type": "demand.changed", **more}


# Changes are free in these, so the cheapest person who can work a day has it.
STORIES = {
    "a range": ([leave("a", f"{TUE}..{THU}")], "a b b b a a a"),
    "a weekday": ([leave("a", "fri")], "a a a a b a a"),
    "part of a day": (
        [{"type": "leave.approved", "employee": "a", "from": f"{TUE}T16:00", "to": f"{WED}T09:00"}],
        "a b a a a a a",
    ),
    "a day out of a range": ([leave("a", f"{TUE}..{THU}"), cancel("a", WED)], "a b a b a a a"),
    "one of two that overlap": (
        [leave("a", TUE, WED), leave("a", WED, THU), cancel("a", leave="e1")],
        "a a b b a a a",
    ),
    "new dates for the same leave": (
        [leave("a", TUE, leave="L"), leave("a", FRI, leave="L")],
        "a a a a b a a",
    ),
    "a cancellation that overtakes": (
        [cancel("a", TUE, leave="L"), leave("a", TUE, leave="L")],
        "a a a a a a a",
    ),
    "a joiner": ([joined("d", first_day=FRI)], "a a a a d d d"),
    "leave before its person": ([leave("d", SUN), joined("d", first_day=FRI)], "a a a a d d a"),
    "a leaver": ([left("a", last_day=TUE)], "a a b b b b b"),
    "a leaver who returns": ([left("a"), joined("a", first_day=THU)], "b b b a a a a"),
    "more on one day": ([demand(shift="D", days=[TUE], need=2)], "a ab a a a a a"),
    "less for good": ([demand(need=0)], "- - - - - - -"),
    "new rows": ([demand(demand=[{"days": ["sun"], "need": 3}])], "- - - - - - abc"),
}


@pytest.mark.parametrize(("events", "expected"), STORIES.values(), ids=STORIES)
def test_events_give_this_roster(office, events, expected):
    office.start(change_cost=0)
    plan = office.tell(*events)
    assert (plan["state"], rota(plan)) == ("published", expected)


def test_cancelling_reaches_the_problems_own_leave_but_not_standing_days_off(office):
    requests = [{"employee": "a", "want": "off", "days": days} for days in ([f"{MON}..{TUE}"], ["wed"])]
    office.start(team(requests=requests), change_cost=0)
    assert rota(office.tell(cancel("a", TUE, WED))) == "b a b a a a a"


def test_a_new_need_opens_a_day_that_its_row_did_not_select(office):
    office.start(team(demand=[{"name": "desk", "days": ["mon"], "need": 1}]))
    assert rota(office.tell(demand(name="desk", days=[SUN], need=2))) == "a - - - - - ab"


BOUND = {
    "employees": [
        {"id": "a", "roles": ["r", "lead"]},
        {"id": "cook", "count": 2, "roles": ["r"], "hourly_rate": 1},
    ],
    "demand": [{"need": 1}, {"role": "lead", "who": ["a"], "need": 0}],
    "requests": [{"employee": "a", "want": "work", "days": [FRI]}],
    "history": [{"employee": "a", "day": -1, "shift": "D"}],
    "rules": [
        {"rule": "total", "of": "shifts", "min": 3, "max": 5},
        {"rule": "run", "of": "off", "max": 3},
        {"rule": "fair", "of": "shifts", "max_spread": 1},
        {"rule": "apart", "who": ["a", "cook-2"]},
    ],
}


@pytest.mark.parametrize("employee", ["a", "cook-2"])
@pytest.mark.parametrize("when", [{}, {"last_day": MON}])
def test_a_leaver_is_free_of_rules_pins_and_the_published_roster(office, employee, when):
    office.start(team(**BOUND))
    plan = office.tell(left(employee, **when))
    assert plan["state"] == "published", plan["conflict"]
    dates = {one["date"] for one in plan["assignments"] if one["employee"] == employee}
    assert dates <= set(when.values())
    assert any(change["employee"] == employee and not change["after"] for change in plan["changes"])


def test_a_leaver_keeps_their_maximums(office):
    office.start(team(rules=[{"rule": "total", "of": "shifts", "min": 1, "max": 3}]), change_cost=0)
    assert rota(office.tell(left("a", last_day=FRI))).count("a") == 3


def test_the_last_person_leaving_is_infeasible_and_no_failure(office):
    office.start()
    assert office.tell(left("a"), left("b"), left("c"))["state"] == "infeasible"


def test_an_unknown_person_is_shown_and_caught_up_with(office):
    office.start(change_cost=0)
    plan = office.tell(leave("dana", WED))
    assert (plan["state"], plan["version"]) == ("published", 1)
    assert [(one["employee"], one["state"]) for one in plan["unmatched"]] == [("dana", "unmatched")]
    office.put(team(employees=[*team()["employees"], {"id": "dana"}]), change_cost=0, expect=200)
    plan = office.settle()
    assert (plan["unmatched"], rota(plan)) == ([], "dana dana a dana dana dana dana")


@pytest.mark.parametrize(
    ("event", "words"),
    [
        (joined("d", details={"fte": "half"}), "must be a number"),
        (demand(shift="night", need=2), "unknown shift"),
        (demand(name="dsk", need=2), "no demand row"),
        (demand(need=2), "several demand rows"),
    ],
)
def test_an_event_that_would_spoil_the_problem_is_kept_and_blocks_nothing(office, event, words):
    office.start(team(demand=[{"need": 1}, {"shift": "D", "need": 1}]))
    office.tell(event)
    assert office.last_event()["state"] == "rejected"
    assert words in office.last_event()["message"]
    assert rota(office.tell(leave("a", MON))) == "b a a a a a a"


@pytest.mark.parametrize(
    ("event", "path"),
    [
        ({"type": "leave.aproved"}, "/type"),
        (leave("a", "2127-02-30"), "/days/0"),
        (leave("a"), "/days"),
        ({"type": "leave.approved", "employee": "a"}, "/days"),
        (leave("a", MON, dayz=1), "/dayz"),
        (cancel("a"), "/days"),
        (joined("d", details={"count": 2}), "/details"),
    ],
)
def test_a_malformed_event_is_refused(office, event, path):
    office.put(team())
    assert [one["path"] for one in office.post("/events", {"id": "1", **event}, expect=422)["errors"]] == [
        path
    ]
    assert office.get("/events")["items"] == []


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        (leave("a", f"{TUE}..{THU}"), "a a b b a a a"),
        (
            {"type": "leave.approved", "employee": "a", "from": f"{MON}T12:00", "to": f"{WED}T12:00"},
            "a a b a a a a",
        ),
        (left("a"), "a a b b b b b"),
        (left("a", last_day="2126-12-31"), "a a b b b b b"),
        (demand(need=2), "a a ab ab ab ab ab"),
        (joined("d"), "a a d d d d d"),
    ],
)
def test_days_that_have_passed_stay_as_published(office, clock, event, expected):
    office.start(change_cost=0)
    clock.go_to(noon(WED))
    plan = office.tell(event)
    assert (plan["state"], rota(plan)) == ("published", expected)


def test_a_manager_can_record_a_past_absence(office, clock):
    office.start()
    clock.go_to(noon(WED))
    office.post("/changes", {"changes": [{"employee": "a", "date": MON, "after": []}]})
    assert rota(office.tell(leave("a", FRI))) == "- a a a b a a"


def test_the_past_can_be_unfrozen(office, clock):
    office.start(freeze_past=False)
    clock.go_to(noon(WED))
    assert rota(office.tell(leave("a", MON))) == "b a a a a a a"


def test_a_trial_on_old_dates_is_not_frozen(office):
    office.start(team(horizon={"start": "2020-01-06", "days": 2}))
    assert rota(office.tell(leave("a", "2020-01-06"))) == "b a"
