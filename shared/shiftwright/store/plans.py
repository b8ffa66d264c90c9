"""Plans and their versions. Whoever changes a plan, its versions or its events holds the plan's lock."""

from dataclasses import asdict, dataclass, replace
from typing import Any, TypeVar

from sqlalchemy import Connection, case, delete, func, insert, select, update

from shiftwright.problem.result import Json
from shiftwright.store.database import NotFound, now, upsert
from shiftwright.store.records import OPEN
from shiftwright.store.rows import fetch_all, fetch_one, select_for
from shiftwright.store.tables import deliveries, jobs, outbox, plan_events, plan_versions, plans

STATES = ("planning", "proposed", "published", "rejected", "infeasible", "failed")

Found = TypeVar("Found")


@dataclass(frozen=True)
class Plan:
    name: str
    problem: Json
    amendments: Json  # what events have added to the problem: see `plans.amendments`
    past: list[Json]
    created_at: float
    updated_at: float
    change_cost: float = 1
    publish: str = "auto"
    freeze_past: bool = True
    state: str = "planning"
    version: int = 0
    job_id: str | None = None
    cause: str = ""
    conflict: list[Json] | None = None
    error: str | None = None


@dataclass(frozen=True)
class PlanSummary:
    name: str
    state: str
    version: int
    publish: str
    unmatched: int
    updated_at: float


@dataclass(frozen=True)
class Version:
    """A roster, with the problem that it answers. Until it is published, it is the plan's proposal."""

    id: str
    number: int
    cause: str
    problem: Json
    result: Json
    job_id: str | None
    created_at: float
    published_at: float | None = None


@dataclass(frozen=True)
class VersionSummary:
    number: int
    cause: str
    changed: int
    published_at: float


_PLANS = select_for(Plan, plans)
_VERSIONS = select_for(Version, plan_versions)
_its_events = select(func.count()).where(plan_events.c.plan == plans.c.name)
_events_wait = _its_events.where(plan_events.c.state == "pending").scalar_subquery() > 0
_shown_state = case((_events_wait, "planning"), else_=plans.c.state)


def create_plan(tx: Connection, name: str, problem: Json) -> bool:
    """False if the name is taken."""
    moment = now(tx)
    row = asdict(Plan(name, {}, {}, [], moment, moment)) | {"problem": problem}
    return bool(tx.scalar(upsert(tx, plans).values(row).on_conflict_do_nothing().returning(plans.c.name)))


def lock_plan(tx: Connection, name: str) -> Plan:
    return _found(fetch_one(tx, Plan, _PLANS.where(plans.c.name == name).with_for_update()), name)


def require_plan(tx: Connection, name: str, *, lock: bool = False) -> None:
    """For those who need the plan to exist, but not its documents."""
    query = select(plans.c.name).where(plans.c.name == name)
    _found(tx.scalar(query.with_for_update() if lock else query), name)


def get_plan(connection: Connection, name: str) -> Plan:
    """The plan as users see it: one with events that wait is `planning`."""
    columns = [column for column in plans.c if column is not plans.c.state]
    query = select(*columns, _shown_state.label("state")).where(plans.c.name == name)
    return _found(fetch_one(connection, Plan, query), name)


def is_planning(connection: Connection, name: str) -> bool:
    return bool(connection.scalar(select(_shown_state).where(plans.c.name == name)) == "planning")


def list_plans(connection: Connection) -> list[PlanSummary]:
    unmatched = _its_events.where(plan_events.c.state == "unmatched").scalar_subquery()
    plain = plans.c["name", "version", "publish", "updated_at"]
    query = select(*plain, _shown_state.label("state"), unmatched.label("unmatched"))
    return fetch_all(connection, PlanSummary, query.order_by(plans.c.name))


def plans_to_advance(connection: Connection) -> list[str]:
    """Those with events that wait, or whose solve has ended."""
    solving = select(jobs.c.id).where(jobs.c.id == plans.c.job_id, jobs.c.state.in_(OPEN)).exists()
    due = _events_wait | ((plans.c.state == "planning") & ~solving)
    return list(connection.scalars(select(plans.c.name).where(due).order_by(plans.c.updated_at)))


def update_plan(tx: Connection, plan: Plan, **changes: Any) -> Plan:
    changes["updated_at"] = now(tx)
    tx.execute(update(plans).where(plans.c.name == plan.name).values(changes))
    return replace(plan, **changes)


def delete_plan(tx: Connection, name: str) -> None:
    """Jobs make events and events make deliveries, so this order leaves nothing behind."""
    require_plan(tx, name, lock=True)
    for table in (jobs, outbox, deliveries):
        tx.execute(delete(table).where(table.c.plan == name))
    tx.execute(delete(plans).where(plans.c.name == name))


def add_proposal(tx: Connection, plan: Plan, version: Version) -> None:
    drop_proposal(tx, plan)
    changed = len(version.result["changes"])
    tx.execute(insert(plan_versions).values(plan=plan.name, changed=changed, **vars(version)))


def drop_proposal(tx: Connection, plan: Plan) -> None:
    unpublished = plan_versions.c.plan == plan.name, plan_versions.c.published_at.is_(None)
    tx.execute(delete(plan_versions).where(*unpublished))


def mark_published(tx: Connection, plan: Plan, version: Version) -> None:
    this = plan_versions.c.plan == plan.name, plan_versions.c.number == version.number
    tx.execute(update(plan_versions).where(*this).values(published_at=now(tx)))


def get_proposal(connection: Connection, plan: Plan) -> Version | None:
    unpublished = plan_versions.c.plan == plan.name, plan_versions.c.published_at.is_(None)
    return fetch_one(connection, Version, _VERSIONS.where(*unpublished))


def in_force(connection: Connection, plan: Plan) -> Version | None:
    return get_version(connection, plan.name, plan.version) if plan.version else None


def get_version(connection: Connection, name: str, number: int) -> Version:
    this = plan_versions.c.plan == name, plan_versions.c.number == number
    found = fetch_one(connection, Version, _VERSIONS.where(*this)) if 0 < number < 2**31 else None
    if found is None or found.published_at is None:
        raise NotFound(f"the plan {name} has no version {number}")
    return found


def list_versions(
    connection: Connection, name: str, before: int | None = None, limit: int = 50
) -> list[VersionSummary]:
    """Newest first."""
    query = select_for(VersionSummary, plan_versions).where(
        plan_versions.c.plan == name, plan_versions.c.published_at.is_not(None)
    )
    if before:
        query = query.where(plan_versions.c.number < before)
    return fetch_all(connection, VersionSummary, query.order_by(plan_versions.c.number.desc()).limit(limit))


def _found(value: Found | None, name: str) -> Found:
    if value is None:
        raise NotFound(f"there is no plan {name}")
    return value
