"""Re-planning, review, edits, rolling on and erasing."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from icalendar import Calendar
from sqlalchemy import func, select

from shiftwright.plans import replanning
from shiftwright.store import tables
from tests.hr.team import FRI, MON, SAT, SUN, THU, TUE, WED, leave, noon, rota, team


def test_leave_moves_only_the_shift_that_it_must(office):
    assert office.put(team())["version"] == 0
    assert rota(office.settle()) == "a a a a a a a"
    plan = office.tell(leave("a", WED))
    assert (plan["version"], rota(plan)) == (2, "a a b a a a a")
    assert [(c["employee"], c["date"], len(c["before"]), len(c["after"])) for c in plan["changes"]] == [
        ("a", WED, 1, 0),
        ("b", WED, 0, 1),
    ]
    first, second = (event.data for event in office.news())
    assert (first["changes"], len(first["added"])) == ([], 7)
    assert (second["id"], second["changes"], second["added"]) == ("ward", plan["changes"], [])
    assert rota(office.get("/versions/1")) == "a a a a a a a"
    assert [one["cause"] for one in office.get("/versions")["items"]] == [
        "leave.approved for a",
        "the first solve",
    ]


def test_a_replan_that_changes_nothing_is_no_new_version(office):
    office.start()
    office.news()
    assert office.tell(leave("c", WED))["version"] == 1
    assert office.news() == []


def test_an_id_is_applied_once_even_when_sent_at_once(office):
    office.start()

    def send(day):
        return office.app.test_client().post("/v1/plans/ward/events", json=leave("a", day, id="same"))

    with ThreadPoolExecutor(4) as pool:
        assert {answer.status_code for answer in pool.map(send, [MON, TUE, WED, THU])} == {202}
    assert rota(office.settle()).count("b") == 1
    assert len(office.get("/events")["items"]) == 1


def test_a_burst_is_one_version_however_many_workers_look(office):
    office.start()
    for day in (MON, WED, FRI):
        office.send(leave("a", day))
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda _: office.advance(), range(3)))
    office.finish(office.claim())
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda _: office.advance(), range(3)))
    plan = office.get()
    assert (plan["state"], plan["version"], rota(plan)) == ("published", 2, "b a b a b a a")


@pytest.mark.parametrize("older_ends_first", [True, False])
def test_an_older_solve_never_overwrites_a_newer_one(office, older_ends_first):
    office.start()
    office.send(leave("a", WED))
    office.advance()
    older = office.claim()
    office.send(leave("b", WED))
    if older_ends_first:
        office.finish(older)
    office.settle()
    if not older_ends_first:
        office.finish(older)
    plan = office.settle()
    assert (plan["version"], rota(plan)) == (2, "a a c a a a a")


@pytest.mark.parametrize("step", ["create_job", "publish"])
def test_a_crash_in_mid_step_loses_nothing(office, monkeypatch, step):
    office.start()
    real, crashes = getattr(replanning, step), []

    def crash_once(*arguments, **options):
        answer = real(*arguments, **options)
        if not crashes:
            crashes.append(step)
            raise RuntimeError("the power went")
        return answer

    office.news()
    monkeypatch.setattr(replanning, step, crash_once)
    plan = office.tell(leave("a", WED))
    assert (crashes, plan["version"], rota(plan)) == ([step], 2, "a a b a a a a")
    assert [event.type for event in office.news()] == ["plan.published"]


def test_an_infeasible_replan_keeps_the_roster_and_says_why(office):
    office.start()
    office.news()
    plan = office.tell(leave("a", WED), leave("b", WED), leave("c", WED))
    assert (plan["state"], plan["version"], rota(plan)) == ("infeasible", 1, "a a a a a a a")
    [event] = office.news()
    assert (event.type, event.data["conflict"]) == ("plan.infeasible", plan["conflict"])
    assert {one["path"] for one in plan["conflict"]} == {
        "/demand/0",
        "/requests/0",
        "/requests/1",
        "/requests/2",
    }

    plan = office.tell({"type": "leave.cancelled", "employee": "c", "days": [WED]})
    assert (plan["state"], plan["conflict"], rota(plan)) == ("published", None, "a a c a a a a")


@pytest.mark.parametrize(
    ("ending", "words"),
    [
        ({"error": "it ran out of memory"}, "out of memory"),
        (
            {"result": {"status": "no_solution", "objective": None, "bound": None, "metrics": {}}},
            "time_limit_s",
        ),
    ],
)
def test_a_solve_with_no_answer_keeps_the_roster_and_can_be_repeated(office, ending, words):
    office.start()
    office.send(leave("a", WED))
    office.advance()
    office.finish(office.claim(), **ending)
    plan = office.settle()
    assert (plan["state"], plan["version"], office.news()[-1].type) == ("failed", 1, "plan.failed")
    assert words in plan["error"]
    office.post("/replan", expect=202)
    assert rota(office.settle()) == "a a b a a a a"


def test_a_deleted_job_is_started_again(office):
    office.call("DELETE", f"/v1/jobs/{office.put(team())['job_id']}", expect=204)
    assert office.settle()["version"] == 1


def test_review_waits_and_refuses_a_stale_proposal(office):
    plan = office.start(publish="review")
    assert (plan["state"], plan["version"], rota(plan["proposal"])) == ("proposed", 0, "a a a a a a a")
    assert office.post("/approve")["version"] == 1

    seen = {"proposal": office.tell(leave("a", WED))["proposal"]["id"]}
    office.send(leave("b", WED))
    office.post("/approve", seen, expect=409)
    newer = office.settle()["proposal"]
    office.post("/approve", seen, expect=409)
    office.get("/versions/2", expect=404)
    assert rota(office.post("/approve", {"proposal": newer["id"]})) == "a a c a a a a"
    kinds = [event.type.removeprefix("plan.") for event in office.news()]
    assert kinds == ["proposed", "published", "proposed", "proposed", "published"]

    office.tell(leave("a", FRI))
    plan = office.post("/reject")
    assert (plan["state"], plan["version"], plan["proposal"]) == ("rejected", 2, None)


def test_a_proposal_for_days_that_have_passed_is_refused(office, clock):
    office.start(publish="review")
    office.post("/approve")
    office.tell(leave("a", TUE))
    clock.go_to(noon(WED))
    assert "have passed" in office.post("/approve", expect=409)["errors"][0]["message"]


def test_a_new_problem_keeps_leave_and_reports_dropped_people(office):
    office.start()
    office.tell(leave("b", WED))
    assert office.put(team(), expect=200)["state"] == "published", "the same problem starts nothing"
    office.put(team(employees=team()["employees"][1:]), expect=200)
    plan = office.settle()
    assert rota(plan) == "b b c b b b b"
    assert sum(change["employee"] == "a" and not change["after"] for change in plan["changes"]) == 7


def test_new_times_for_a_shift_are_changes(office):
    office.start()
    office.put(team(shifts=[{"id": "D", "start": "10:00", "end": "18:00"}]), expect=200)
    assert [change["after"][0]["start"][11:16] for change in office.settle()["changes"]] == ["10:00"] * 7


def test_a_roster_in_force_elsewhere_is_the_first_baseline(office):
    given = [{"employee": "c", "day": day, "shift": "D"} for day in range(6)]
    plan = office.start(team(published={"assignments": given}))
    assert (rota(plan), len(plan["changes"])) == ("c c c c c c a", 1)


def test_bad_settings_are_refused_with_every_fault(office):
    errors = office.put(team(demand=[{"shift": "X", "need": 1}]), publish="later", expect=422)["errors"]
    assert {error["path"] for error in errors} == {"/publish", "/problem/demand/0/shift"}
    assert office.put({"kind": "staffing"}, expect=422)["errors"][0]["path"] == "/problem/kind"
    office.get(expect=404)


def hand_over(day, giver, taker, **more):
    changes = [
        {"employee": giver, "date": day, "after": []},
        {"employee": taker, "date": day, "after": [{"shift": "D"}]},
    ]
    return {"changes": changes, **more}


def test_a_managers_change_is_checked_and_becomes_a_version(office):
    office.start()
    office.tell(leave("b", WED))
    assert "is away" in office.post("/changes", hand_over(WED, "a", "b"), expect=409)["errors"][0]["message"]
    assert not office.post("/changes", hand_over(WED, "a", "b", dry_run=True))["valid"]
    assert office.post("/changes", hand_over(WED, "a", "c", dry_run=True))["version"] == 1
    assert office.post("/changes", hand_over(WED, "a", "c", version=1))["version"] == 2
    office.post("/changes", hand_over(THU, "a", "c", version=1), expect=409)
    assert len(office.news()[-1].data["changes"]) == 2
    assert rota(office.tell(leave("a", MON))) == "b a c a a a a", "later re-plans start from the change"


def test_a_change_that_cannot_be_read_names_its_places(office):
    office.start()
    changes = [
        {"employee": "z", "date": MON, "after": []},
        {"employee": "a", "date": "2127-02-01", "after": []},
        {"employee": "a", "date": MON, "after": [{"shift": "N"}]},
    ]
    errors = office.post("/changes", {"changes": changes}, expect=422)["errors"]
    assert [e["path"] for e in errors] == [
        "/changes/0/employee",
        "/changes/1/date",
        "/changes/2/after/0/shift",
    ]


def test_a_swap_is_checked_and_overtakes_a_running_solve(office):
    office.start(team(rules=[{"rule": "total", "of": "shifts", "max": 2, "who": ["c"]}]))
    office.post("/swaps", {"employees": ["a", "c"], "days": [f"{MON}..{WED}"]}, expect=409)
    office.send(leave("a", SUN))
    office.advance()
    running = office.claim()
    assert office.post("/swaps", {"employees": ["a", "c"], "days": [MON, TUE]})["version"] == 2
    office.finish(running)
    assert rota(office.settle()) == "c c a a a a b"


NEXT_MON = "2127-01-13"


def test_rolling_on_takes_history_and_leave_into_the_next_period(office):
    rules = [{"rule": "run", "of": "work", "max": 7}]
    office.start(team(rules=rules))
    office.tell(leave("b", NEXT_MON))
    office.post("/roll", {"days": 1}, expect=202)
    office.post("/roll", expect=409)
    plan = office.settle()
    assert (plan["horizon"]["start"], rota(plan), plan["changes"]) == (NEXT_MON, "c", [])
    assert [one["date"] for one in office.news()[-1].data["added"]] == [NEXT_MON]
    office.put(team(rules=rules, horizon={"start": NEXT_MON, "days": 1}), change_cost=0, expect=200)
    assert rota(office.settle()) == "c", "a new problem does not lose the history"


def test_a_feed_follows_the_roster_with_stable_ids(office):
    def events(url):
        calendar = Calendar.from_ical(office.http.get(url).data)
        return {str(event["dtstart"].dt.date()): str(event["uid"]) for event in calendar.walk("VEVENT")}

    office.put(team())
    url = office.post("/feeds", {"employee": "a"}, expect=201)["url"]
    assert events(url) == {}
    office.settle()
    before = events(url)
    office.tell(leave("a", SAT))
    office.post("/roll", {"days": 1}, expect=202)
    office.settle()
    after = events(url)
    assert after.pop(NEXT_MON)
    assert after == {day: uid for day, uid in before.items() if day != SAT}
    office.post("/feeds", {"employee": "a"}, expect=201)
    assert office.http.get(url).status_code == 404
    office.post("/feeds", {"employee": "z"}, expect=422)


def test_deleting_a_plan_leaves_nothing_of_it(office):
    office.call("POST", "/v1/webhooks", {"url": "http://hr.invalid/"}, expect=201)
    office.start()
    office.deliver()
    office.post("/feeds", {"employee": "a"}, expect=201)
    office.post("/sources", {"preset": "frappe"}, expect=201)
    office.tell(leave("a", WED))
    names = ("plan_versions", "plan_events", "sources", "feeds", "jobs", "results", "outbox", "deliveries")

    def counts():
        with office.database.read() as connection:
            return [
                connection.scalar(select(func.count()).select_from(getattr(tables, name))) for name in names
            ]

    assert all(counts())
    office.call("DELETE", "/v1/plans/ward", expect=204)
    assert not any(counts())
    office.get(expect=404)
