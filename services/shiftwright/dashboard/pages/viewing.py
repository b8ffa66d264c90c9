"""Which days and people of a schedule a request wants to see. Jobs and plans show theirs alike."""

from dataclasses import dataclass

from flask import Response, request

from shiftwright.checker.cover import who_can_cover
from shiftwright.dashboard.pictures.board import Board, Schedule
from shiftwright.dashboard.pictures.timeline import Timeline, has_timeline, timeline_of
from shiftwright.dashboard.web import Pager, index_argument, page
from shiftwright.problem.types import Roster
from shiftwright.schemas import load_problem
from shiftwright.store.plans import Plan

PEOPLE_ON_VIEW = 50


@dataclass(frozen=True)
class View:
    schedule: Schedule
    board: Board
    days: Pager
    people: Pager
    day: int  # of the timeline
    timeline: Timeline | None


def view_of(schedule: Schedule, opening_day: int = 0) -> View:
    sought = request.args.get("person", "").strip().casefold()
    matching = [one for one in schedule.people if sought in f"{one.id}\n{one.label}".casefold()]
    days = Pager.of("day", schedule.days_on_view, len(schedule.days), opening_day)
    people = Pager.of("people", PEOPLE_ON_VIEW, len(matching))
    day = index_argument("day", len(schedule.days), opening_day)
    board = schedule.board(schedule.days[days.window], matching[people.window])
    timeline = timeline_of(schedule, schedule.days[day], matching) if has_timeline(schedule) else None
    return View(schedule, board, days, people, day, timeline)


def cover_page(schedule: Schedule, back: str, plan: Plan | None = None) -> Response:
    """Who can take the shift that the address names. In a plan, it can be given to them."""
    fields = ("date", "shift", "role", "start", "end", "replacing")
    wanted = {key: value for key in fields if (value := request.args.get(key))}
    problem = load_problem(schedule.document)
    found = who_can_cover(problem, schedule.found["assignments"], wanted)
    assert isinstance(problem, Roster)
    answers = {one["employee"]: one for one in found["candidates"]}
    other_roles = [
        one for one in problem.employees if one.id in answers and answers[one.id]["role"] not in one.roles
    ]
    for person in other_roles:
        del answers[person.id]
    return page(
        "cover.html",
        shift=found["shift"],
        able=[one for one in answers.values() if one["can"]],
        unable=[one for one in answers.values() if not one["can"]],
        other_roles=[person.label for person in other_roles],
        team=schedule.team,
        back=back,
        plan=plan,
    )
