"""The main paths, in Chromium, against the real stack."""

import json
import re
import uuid

import pytest
from playwright.sync_api import expect

from shiftwright.formats.writing import write_problem
from tests.dashboard.front import DESK, WARD
from tests.stack import Stack

pytestmark = pytest.mark.browser


def solved(stack, document):
    job_id = stack.http.post("/v1/jobs", json=document).json()["id"]
    assert stack.http.get(f"/v1/jobs/{job_id}?wait=120").json()["state"] == "done"
    return f"{stack.url}/jobs/{job_id}"


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def test_a_staffing_question_needs_no_json_and_leads_on_to_decisions(page, stack):
    page.goto(f"{stack.url}/new")
    for day in ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"):
        page.get_by_label(f"{day} need of type 1").fill("ten" if day == "Wed" else "10")
    press(page, "Solve")
    wednesday = page.get_by_label("Wed need of type 1")
    expect(wednesday).to_have_accessible_description(re.compile("number"))
    wednesday.fill("10")
    wednesday.press("Enter")
    expect(page.locator("#headline")).to_contain_text("Optimal: 14 people")

    follow(page, "Stress test")
    page.get_by_label("Absence").fill("100")
    expect(page.locator("#chances tbody td").first).to_contain_text("100%")
    follow(page, "Room to grow")
    press(page, "Find the room")
    expect(page.locator("#room")).to_contain_text("cannot grow")
    follow(page, "Name the people")
    press(page, "Open in the editor")
    expect(page.locator("#text")).to_have_value(re.compile('"kind": "roster"'))


def test_a_fault_in_pasted_text_leads_to_its_place(page, stack):
    page.goto(f"{stack.url}/new/problem")
    page.locator("#text").fill(json.dumps(DESK | {"days_off": 9}, indent=2))
    press(page, "Solve")
    page.locator("#faults a").click()
    selected = page.locator("#text").evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)")
    assert selected == '"days_off": 9'


def test_a_workbook_is_swept_plotted_sorted_and_compared(page, stack):
    page.goto(f"{stack.url}/new/problem")
    workbook = {"name": "desk.xlsx", "mimeType": "application/zip", "buffer": write_problem(DESK, "xlsx")}
    page.get_by_label("A workbook or JSON file").set_input_files(workbook)
    expect(page.locator("#text")).to_have_value(re.compile("clerk"))
    page.get_by_label("Demand levels").fill("50 to 150 by 50")
    for days in "12":
        page.get_by_role("checkbox", name=days).check()
    expect(page.locator("#count")).to_have_text("A batch of 6 scenarios")
    press(page, "Solve")

    # 105 days of work take 21 clerks on five days a week, and only 20 may be hired.
    cells = page.locator("#plot-objective tbody td")
    expect(cells).to_have_text(["600", "700", "1,200", "1,400", "1,800", "✕"])
    page.locator("[name=y]").select_option("")
    expect(page.locator("#plot-objective circle")).to_have_count(2)
    page.get_by_label("Demand held at").select_option(label="150%")
    expect(page.locator("#plot-objective .hatched")).to_have_count(1)
    page.locator("#scenarios").get_by_role("link", name="Cost").click()
    page.locator("[aria-sort=ascending]", has_text="Cost").get_by_role("link").click()
    expect(page.locator("#scenarios tbody tr").first).to_contain_text("1,800")

    for number in (3, 4):
        page.get_by_label(f"Compare scenario {number}").check()
    press(page, "Compare two ticked")
    expect(page.locator(".differs", has_text="Cost")).to_contain_text(re.compile(r"1,400\s*1,200\s*.200"))
    follow(page, "Findings")
    expect(page.locator("#infeasible")).to_contain_text("leaves no schedule")


def test_a_roster_is_read_and_covered_by_keyboard_and_downloaded(page, stack):
    page.goto(solved(stack, WARD))
    ada = page.locator(".board tbody tr", has_text="Ada").first
    expect(ada.locator(".chip")).to_have_text(["D", "leave", "D"])
    expect(ada.locator(".flagged")).to_contain_text("asked to be off")
    ada.get_by_role("link").last.focus()
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Enter")
    expect(page.locator("#panel #can")).to_contain_text(re.compile(r"Ben\s*\+80"))
    expect(page.locator("#panel #cannot")).to_contain_text("Cleo is away")
    page.keyboard.press("Escape")
    expect(ada.get_by_role("link").first).to_be_focused()

    page.get_by_text("Download").click()
    with page.expect_download() as download:
        follow(page, "Table for payroll (CSV)")
    assert download.value.path().read_text().count("ada") == 2
    follow(page, "Edit and run again")
    assert json.loads(page.locator("#text").input_value()) == WARD


def test_a_long_solve_is_watched_and_stopped_with_its_best(page, stack):
    # Splitting uneven hours evenly over people at odd fractions: a roster comes at once, a proof does not.
    lengths = (301, 353, 421, 467, 503, 557)
    hard = {
        "kind": "roster",
        "horizon": {"start": "2027-01-04", "days": 14},
        "employees": [{"id": f"p{n}", "fte": 0.53 + 0.037 * n} for n in range(9)],
        "shifts": [{"id": f"S{minutes}", "minutes": minutes} for minutes in lengths],
        "demand": [{"shift": f"S{minutes}", "need": 1, "exact": True} for minutes in lengths],
        "rules": [{"rule": "fair", "of": "minutes", "cost": 1}],
        "options": {"time_limit_s": 600},
    }
    job_id = stack.http.post("/v1/jobs", json=hard).json()["id"]
    try:
        page.goto(f"{stack.url}/jobs/{job_id}")
        expect(page.locator("#progress .chart")).to_be_visible()
        press(page, "Stop and keep the best")
        expect(page.locator("h1")).to_contain_text("Stopped")
        expect(page.locator(".board a.chip")).to_have_count(14 * len(lengths))
    finally:
        stack.http.post(f"/v1/jobs/{job_id}/cancel")


def test_a_plan_takes_leave_and_publishes_what_is_approved(page, stack):
    name = f"Ward {uuid.uuid4().hex[:6]}"
    page.goto(solved(stack, WARD))
    page.get_by_text("Make it a plan").click()
    page.get_by_label("The plan's name").fill(name)
    press(page, "Make the plan")
    press(page, "Approve and publish")
    follow(page, "Leave and events")
    page.get_by_label("Person").select_option("ben")
    page.get_by_label("First day").fill("2090-01-03")
    press(page, "Record")
    expect(page.locator(".proposal tbody tr")).to_have_text(
        [re.compile(r"Ben\s*D\s*off"), re.compile(r"Cleo\s*off\s*D")]
    )
    press(page, "Approve and publish")

    page.locator(".board a.chip").first.click()
    press(page, "Give it")
    expect(page.locator(".heading")).to_contain_text("version 3 is in force")
    worked = stack.http.get(f"/v1/plans/{name}").json()["assignments"]
    assert {one["day"]: one["employee"] for one in worked} == {0: "ben", 1: "cleo", 2: "ada"}

    stranger = {"id": "1", "type": "leave.approved", "employee": "zed", "days": ["2090-01-04"]}
    stack.http.post(f"/v1/plans/{name}/events", json=stranger)
    page.locator("#unmatched a").click()
    expect(page.locator("#events tbody")).to_contain_text("zed")
    follow(page, "Calendars")
    page.get_by_label("Person").select_option("cleo")
    press(page, "Make an address")
    assert stack.http.get(page.locator("#address").inner_text()).text.count("BEGIN:VEVENT") == 1


def test_users_text_stays_text_and_pages_fit_a_phone(page, stack):
    words = "<img src=x onerror=alert(1)>" + "W" * 60
    people = [{"id": f'"><i>{n}', "name": words, "hourly_rate": 1} for n in range(2)]
    job = solved(stack, WARD | {"name": words, "employees": people, "requests": []})
    page.set_viewport_size({"width": 360, "height": 700})
    page.emulate_media(color_scheme="dark")
    for address in (stack.url, f"{stack.url}/new", f"{job}/print", job):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
    expect(page.locator("h1")).to_contain_text(words)
    page.locator(".board a.chip").first.click()
    expect(page.locator("#panel #can")).to_contain_text(words)


def test_an_empty_front_with_no_worker_guides_and_then_asks_for_a_key(page, tmp_path):
    with Stack(tmp_path) as alone:
        alone.start("api")
        page.goto(alone.url)
        expect(page.locator("#no-workers")).to_contain_text("shiftwright worker")
        page.locator("#example-textbook-post-office").get_by_role("button").click()
        follow(page, "Overview")
        press(page, "Cancel")
        press(page, "Retry")
        expect(page.locator("#recent tbody")).to_contain_text("Queued")

        page.get_by_label("Search").fill("desk")
        expect(page.locator("#recent")).to_contain_text("Nothing matches")
        alone.http.post("/v1/jobs", json=DESK)
        expect(page.locator("#recent tbody .name a")).to_have_text(["Desk"])
        expect(page.get_by_label("Search")).to_be_focused()

        key = alone.run("keys", "create", "wall", "--read-only", "--data-dir", alone.data_dir).stdout.strip()
        page.get_by_label("Your key").fill("wrong")
        press(page, "Sign in")
        expect(page.get_by_role("alert")).to_contain_text("not known")
        page.get_by_label("Your key").fill(key)
        press(page, "Sign in")
        expect(page.locator("#recent tbody .name a")).to_have_text(["Desk"])
        expect(page.get_by_role("button")).to_have_text(["Sign out"])
        press(page, "Sign out")
        expect(page.locator("h1")).to_have_text("Sign in")
        page.close()  # before the front goes, or a late request would find nobody there
