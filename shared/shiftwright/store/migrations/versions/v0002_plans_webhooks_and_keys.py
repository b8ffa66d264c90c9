"""Plans with their versions, events, sources and feeds; webhooks and their deliveries; keys and sessions."""

from typing import Any

from alembic.op import create_index, create_table
from sqlalchemy import JSON, Boolean, Column, Double, ForeignKey, Integer, Text

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _create_plans()
    _create_webhooks()
    _create_access()


def _required(kind: Any, *names: str) -> list[Column[Any]]:
    return [Column(name, kind, nullable=False) for name in names]


def _owner(name: str, target: str, *, key: bool = False) -> Column[str]:
    return Column(name, Text, ForeignKey(target, ondelete="CASCADE"), nullable=False, primary_key=key)


def _create_plans() -> None:
    create_table(
        "plans",
        Column("name", Text, primary_key=True),
        *_required(Text, "state", "publish", "cause"),
        *_required(Integer, "version"),
        *_required(Boolean, "freeze_past"),
        *_required(Double, "change_cost", "created_at", "updated_at"),
        *(Column(name, Text) for name in ("job_id", "error")),
        Column("conflict", JSON),
        *_required(JSON, "problem", "amendments", "past"),
    )
    create_table(
        "plan_versions",
        _owner("plan", "plans.name", key=True),
        Column("number", Integer, primary_key=True),
        *_required(Text, "id", "cause"),
        *_required(Integer, "changed"),
        Column("job_id", Text),
        *_required(Double, "created_at"),
        Column("published_at", Double),
        *_required(JSON, "problem", "result"),
    )
    create_table(
        "plan_events",
        _owner("plan", "plans.name", key=True),
        Column("id", Text, primary_key=True),
        *_required(Integer, "number"),
        *_required(Text, "state"),
        *(Column(name, Text) for name in ("type", "employee", "message", "source")),
        *_required(JSON, "body"),
        *_required(Double, "created_at"),
    )
    create_index("plan_events_in_order", "plan_events", ["plan", "number"], unique=True)
    create_index("plan_events_by_state", "plan_events", ["state", "plan"])
    create_table(
        "sources",
        Column("id", Text, primary_key=True),
        _owner("plan", "plans.name"),
        *_required(Text, "signature", "secret"),
        *(Column(name, Text) for name in ("name", "preset")),
        *_required(JSON, "mapping", "employees"),
        *_required(Double, "created_at"),
    )
    create_table(
        "feeds",
        _owner("plan", "plans.name", key=True),
        Column("employee", Text, primary_key=True),
        *_required(Text, "digest"),
        *_required(Double, "created_at"),
    )
    create_index("feeds_by_digest", "feeds", ["digest"], unique=True)


def _create_webhooks() -> None:
    create_table(
        "subscriptions",
        Column("id", Text, primary_key=True),
        *_required(Text, "url", "secret"),
        *_required(JSON, "events"),
        *(Column(name, Text) for name in ("plan", "old_secret", "disabled_reason")),
        Column("old_secret_until", Double),
        *_required(Double, "created_at"),
    )
    create_table(
        "deliveries",
        Column("id", Text, primary_key=True),
        _owner("subscription_id", "subscriptions.id"),
        *_required(Text, "type", "state"),
        Column("plan", Text),
        *_required(Integer, "tries"),
        Column("next_try_at", Double),
        *_required(Double, "created_at"),
        *_required(JSON, "log"),
        *_required(Text, "body"),
    )
    create_index("deliveries_by_due_time", "deliveries", ["next_try_at"])
    create_index("deliveries_by_subscription", "deliveries", ["subscription_id", "id"])
    create_index("deliveries_by_plan", "deliveries", ["plan"])


def _create_access() -> None:
    create_table(
        "access_keys",
        Column("digest", Text, primary_key=True),
        *_required(Text, "name"),
        *_required(Boolean, "read_only"),
        *_required(Double, "created_at"),
        Column("revoked_at", Double),
    )
    create_index("access_keys_by_name", "access_keys", ["name"], unique=True)
    create_table(
        "sessions",
        Column("digest", Text, primary_key=True),
        _owner("key_digest", "access_keys.digest"),
        *_required(Double, "expires_at"),
    )
