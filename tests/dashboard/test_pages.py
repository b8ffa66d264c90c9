"""What the pages say, for answers that are known."""

import io
import json
import re

import pytest

from shiftwright import examples
from shiftwright.store import deliveries, subscriptions
from shiftwright.store.reads import get_batch, list_batches, list_jobs
from tests.dashboard.front import DESK, WARD, words_of


def test_the_parts_of_the_cost_add_up(front):
    words = front.words(f"/jobs/{front.solved(WARD)}")
    assert "cost 325" in words
    assert "Wages 320 98.5% Refused wishes 5 1.5%" in words


def test_money_with_cents_shows_both_digits(front):
    job = front.solved(DESK | {"worker_types": [{"id": "clerk", "cost": 100.25}]})
    assert "1,403.50" in front.words(f"/jobs/{job}")


def test_cover_lists_those_without_the_role_apart(front):
    people = [one | {"roles": ["porter" if one["id"] == "cleo" else "RN"]} for one in WARD["employees"]]
    job = front.solved(WARD | {"employees": people, "demand": [{"role": "RN", "need": 1}]})
    words = front.words(f"/jobs/{job}/cover?date=2090-01-04&shift=D&role=RN")
    able, _, others = words.partition("Without the role RN")
    assert ("Ben" in able, "Cleo" in able, "Cleo" in others) == (True, False, True)


def test_an_infeasible_job_shows_its_conflict_and_the_hole(front):
    words = front.words(f"/jobs/{front.solved(examples.read('no-schedule'))}")
    assert "These cannot all hold" in words
    assert "Cleo is away" in words
    assert "▼ 2/3" in words


def test_a_long_roster_is_paged_but_totals_count_all_of_it(front):
    everyone = {"employees": [{"id": "p", "count": 51}], "demand": [{"need": 51}], "requests": []}
    job = front.solved(WARD | everyone | {"horizon": {"start": "2027-01-04", "days": 36}})
    assert front.markup(f"/jobs/{job}").count("data-panel") == 50 * 28
    assert "p-51 D D D D D D D D 36 288" in front.words(f"/jobs/{job}?day=30&people=50")
    assert front.markup(f"/jobs/{job}/print").count('class="chip colour') == 51 * 36 + 2  # and two legends


def test_a_night_with_a_break_is_drawn_past_midnight(front):
    pause = {"minutes": 60, "earliest": 240, "latest": 240}
    night = {"id": "N", "start": "22:00", "end": "06:00", "breaks": [pause]}
    for document in (WARD | {"demand": [{"need": 1}]}, DESK):
        markup = front.markup(f"/jobs/{front.solved(document | {'shifts': [night]})}")
        assert '<rect x="0.0%" width="100.0%"' in markup
        assert 'class="break" x="50.0%" width="12.5%"' in markup


def test_each_outcome_and_alternative_has_its_own_schedule(front):
    job = front.solved(examples.read("uncertain-demand"))
    assert "▼" not in front.words(f"/jobs/{job}?variant=0")
    assert "▼" in front.words(f"/jobs/{job}?variant=2")
    job = front.solved(WARD | {"options": {"alternatives": 1}})
    assert "Wages 400 100%" in front.words(f"/jobs/{job}?variant=1")  # Ben works, and Ada has her wish


def test_a_long_axis_is_summed_and_one_infeasible_scenario_still_shows(front):
    sweep = {"demand_scale": {"from": 1, "to": 100}, "days_off": [1, 2]}
    batch = front.swept(sweep, lambda position: None if position == 199 else position)
    words = front.words(f"/batches/{batch}")
    assert "500% 4 5 " in words  # the means of 0, 2, 4, 6, 8 and of 1, 3, 5, 7, 9
    assert "10,000% 194 194 ✕" in words
    assert "1 infeasible" in front.markup(f"/batches/{batch}")
    assert "200 10,000% 2 ✕ Infeasible" in front.words(f"/batches/{batch}?outcome=infeasible")


def test_axes_that_are_not_plotted_are_held(front):
    sweep = {"demand_scale": [1, 2], "days_off": [1, 2], "worker_types": [["clerk"], ["clerk"]]}
    batch = front.swept(sweep, lambda position: 1000 + position)
    assert "Cost clerk 1,006 clerk 1,007" in front.words(f"/batches/{batch}?x=2&y=&at0=1&at1=1")


def test_edited_addresses_never_break_a_page(front):
    job, batch = front.solved(WARD), front.swept({"days_off": [1, 2]}, lambda _: None)
    names = (
        "day",
        "people",
        "variant",
        "findings",
        "row",
        "x",
        "y",
        "at0",
        "scenario",
        "sort",
        "before",
        "draws",
    )
    pages = (
        "/",
        "/webhooks",
        f"/jobs/{job}",
        f"/jobs/{job}/print",
        f"/jobs/{job}/stress",
        f"/batches/{batch}",
    )
    for value in ("-5", "9" * 30, "%00", ""):
        for path in (*pages, f"/batches/{batch}/compare", f"/batches/{batch}/findings"):
            front.markup(f"{path}?" + "&".join(f"{name}={value}" for name in names))


@pytest.mark.parametrize("path", ["/", "/jobs/none", "/nowhere"])
def test_pages_and_error_pages_forbid_inline_and_foreign_code(front, path):
    response = front.http.get(path, headers={"Accept": "text/html"})
    assert (response.status_code, response.mimetype) == (200 if path == "/" else 404, "text/html")
    policy = response.headers["Content-Security-Policy"]
    assert set(re.findall(r"'[^']*'|\S*[:*]\S*", policy)) == {"'none'", "'self'"}


def test_another_site_can_neither_send_a_form_nor_be_redirected_to(front):
    sent = front.http.post("/new/examples/bank-it", headers={"Origin": "https://elsewhere.example"})
    assert sent.status_code == 403
    with front.database.read() as connection:
        assert list_jobs(connection) == []
    answer = front.http.post(f"/jobs/{front.solved(DESK)}/cancel", data={"next": "//elsewhere.example"})
    assert answer.location == "/"


def test_the_form_makes_a_hierarchy_and_a_sweep(front):
    form = {"id-0": "senior", "cost-0": "1,5", "mon-0": "1", "id-1": "", "id-2": "junior", "mon-2": "4"}
    sweep = {"demand_scale": "90%, 110", "sweep_days_off": ["1", "2"], "mix": ["everyone", "only senior"]}
    assert "A batch of 8 scenarios" in front.http.post("/new/preview", data=form | sweep).text
    front.http.post("/new", data=form | sweep | {"stand_in": "on", "action": "solve"})
    with front.database.read() as connection:
        document = get_batch(connection, list_batches(connection)[0].id).document
    assert document["problem"]["worker_types"][0] == {
        "id": "senior",
        "cost": 1.5,
        "roles": ["senior", "junior"],
    }
    assert document["sweep"] == {
        "demand_scale": [0.9, 1.1],
        "days_off": [1, 2],
        "worker_types": [["senior", "junior"], ["senior"]],
    }


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"id-1": "", "id-2": "junior", "cost-2": "-1"}, "cost-2"),
        ({"mon-0": "1,000"}, "mon-0"),
        ({"id-0": ""}, "id-0"),
        ({"days_off": "8", "demand_scale": "90, 100"}, "days_off"),
        ({"demand_scale": "lots"}, "demand_scale"),
        ({"demand_scale": "150 to 50"}, "demand_scale"),
    ],
)
def test_a_fault_stands_beside_its_field(front, typed, field):
    markup = front.http.post("/new", data={"id-0": "clerk", "mon-0": "3", "action": "solve"} | typed).text
    assert re.findall(r'id="fault-([^"]*)"', markup) == [field]


def test_broken_json_is_shown_where_it_breaks_and_is_kept(front):
    markup = front.http.post("/new/problem", data={"text": '{\r\n"kind": roster}', "action": "solve"}).text
    assert 'data-line="2" data-column="8"' in markup
    assert '"kind": roster}' in words_of(markup.partition("<textarea")[2])


def test_what_was_assumed_in_a_file_is_shown_before_solving(front):
    people = (io.BytesIO(b"id;name;shoe size\nada;Ada;38\ncleo;Cleo;40\n"), "people.csv")
    answer = front.http.post(
        "/new/problem", data={"text": json.dumps(WARD), "tables": people, "action": "solve"}
    )
    assert answer.status_code == 200
    assert "shoe size" in words_of(answer.text).partition("Before you solve")[2]


def test_a_likely_slip_is_shown_once_and_then_solved(front):
    form = {"text": json.dumps(WARD | {"demand": []}), "action": "solve"}
    seen = re.findall(r'name="seen" value="([^"]*)"', front.http.post("/new/problem", data=form).text)
    assert seen == ["there is no demand, so nobody is needed"]
    assert front.http.post("/new/problem", data=form | {"seen": seen}).location.startswith("/jobs/")


def test_a_problem_of_megabytes_can_be_pasted(front):
    text = json.dumps(DESK | {"metadata": {"notes": "x" * 2_000_000}})
    answer = front.http.post(
        "/new/problem", data={"text": text, "action": "solve"}, content_type="multipart/form-data"
    )
    assert answer.location.startswith("/jobs/")


def test_deliveries_are_listed_without_secrets_and_sent_again(front):
    with front.database.write() as tx:
        hook = subscriptions.create_subscription(tx, "https://hr.example/in?token=hush", ["job.finished"])
    for change in ("ping", "off", "on"):
        front.http.post(f"/webhooks/{hook.id}/{change}")
    markup = front.markup("/webhooks?state=failed")
    assert "hr.example" in markup
    assert "hush" not in markup
    assert hook.secret not in markup
    delivery_id = re.search(r'name="delivery" value="(\w+)"', markup)[1]
    front.http.post(f"/webhooks/{hook.id}/replay", data={"delivery": delivery_id})
    with front.database.read() as connection:
        assert deliveries.get_delivery(connection, hook.id, delivery_id).state == "pending"


def test_a_role_is_never_told_by_its_colour_alone(front):
    people = [{"id": "ada", "roles": ["till"]}, {"id": "ben", "roles": ["floor"]}]
    demand = [{"role": role, "need": 1} for role in ("till", "floor")]
    job = front.solved(WARD | {"employees": people, "demand": demand, "requests": []})
    assert "ada D till D till D till" in front.words(f"/jobs/{job}")


@pytest.mark.parametrize(
    ("row", "short"), [({}, "5 places"), ({"from": "08:00", "to": "10:00"}, "10 person-hours")]
)
def test_a_shortage_has_its_unit(front, row, short):
    job = front.solved(WARD | {"demand": [{"need": 4, "under_cost": 1000} | row]})
    assert f"Short of need {short}" in front.words(f"/jobs/{job}")
