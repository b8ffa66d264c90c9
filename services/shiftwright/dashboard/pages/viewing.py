"""Which days and people of a schedule a request wants to see. Jobs and plans show theirs alike."""

from dataclasses import dataclass

from flask import request

from shiftwright.dashboard.pictures.board import Board, Schedule
from shiftwright.dashboard.pictures.timeline import Timeline, has_timeline, timeline_of
from shiftwright.dashboard.web import Pager, index_argument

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
