"""The tables as they are now. A change here needs a migration. Times are seconds since the epoch."""

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

schema = MetaData()
Document = JSON(none_as_null=True)

batches = Table(
    "batches",
    schema,
    Column("id", Text, primary_key=True),
    Column("name", Text),
    Column("kind", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("total", Integer, nullable=False),
    Column("expanded", Integer, nullable=False, default=0),  # positions below this have a row in `jobs`
    Column("done", Integer, nullable=False, default=0),
    Column("failed", Integer, nullable=False, default=0),
    Column("cancelled", Integer, nullable=False, default=0),
    Column("pace", Double),  # seconds that a scenario has lately taken
    Column("metadata", Document),
    Column("created_at", Double, nullable=False),
    Column("started_at", Double),
    Column("claimed_at", Double),
    Column("cancelled_at", Double),
    Column("finished_at", Double),
    Index("batches_by_state", "state"),
)

jobs = Table(
    "jobs",
    schema,
    Column("id", Text, primary_key=True),
    Column("batch_id", Text, ForeignKey("batches.id", ondelete="CASCADE")),
    Column("position", Integer),
    Column("plan", Text),
    Column("name", Text),
    Column("kind", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("lease_id", Text),
    Column("lost_tries", Integer, nullable=False, default=0),
    Column("error", Text),
    Column("status", Text),
    Column("objective", Double),
    Column("bound", Double),
    Column("headcount", Integer),
    Column("metrics", Document),
    Column("progress", Document),
    Column("seconds", Double),
    Column("metadata", Document),
    Column("created_at", Double, nullable=False),
    Column("started_at", Double),
    Column("cancelled_at", Double),  # when the cancel was asked for
    Column("finished_at", Double),
    Index("jobs_by_position", "batch_id", "position", unique=True),
    Index("jobs_by_state", "batch_id", "state", "position"),
    Index("jobs_by_lease", "lease_id"),
    Index("jobs_by_plan", "plan"),
    Index("jobs_by_end", "finished_at"),
)

# Large documents lie apart from the rows that change often.
batch_documents = Table(
    "batch_documents",
    schema,
    Column("batch_id", Text, ForeignKey("batches.id", ondelete="CASCADE"), primary_key=True),
    Column("document", Document, nullable=False),
)

problems = Table(
    "problems",
    schema,
    Column("job_id", Text, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    Column("document", Document, nullable=False),
)

results = Table(
    "results",
    schema,
    Column("job_id", Text, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    Column("packed", LargeBinary, nullable=False),  # JSON through zlib, which makes it a tenth the size
)

workers = Table(
    "workers",
    schema,
    Column("name", Text, primary_key=True),
    Column("slots", Integer, nullable=False),
    Column("started_at", Double, nullable=False),
    Column("seen_at", Double, nullable=False),
)

leases = Table(
    "leases",
    schema,
    Column("id", Text, primary_key=True),
    Column("batch_id", Text, ForeignKey("batches.id", ondelete="CASCADE")),
    Column("worker", Text, nullable=False),
    Column("pid", Integer, nullable=False),
    Column("renewed_at", Double, nullable=False),
)

outbox = Table(
    "outbox",
    schema,
    Column("id", Text, primary_key=True),
    Column("type", Text, nullable=False),
    Column("plan", Text),
    Column("data", Document, nullable=False),
    Column("created_at", Double, nullable=False),
)

idempotency_keys = Table(
    "idempotency_keys",
    schema,
    Column("key", Text, primary_key=True),
    Column("fingerprint", Text, nullable=False),
    Column("answer", Document),
    Column("created_at", Double, nullable=False),
)

counters = Table(
    "counters",
    schema,
    Column("name", Text, primary_key=True),
    Column("value", Double, nullable=False),
)

plans = Table(
    "plans",
    schema,
    Column("name", Text, primary_key=True),
    Column("state", Text, nullable=False),
    Column("version", Integer, nullable=False),
    Column("publish", Text, nullable=False),
    Column("change_cost", Double, nullable=False),
    Column("freeze_past", Boolean, nullable=False),
    Column("job_id", Text),  # the only solve whose result may become the next version
    Column("cause", Text, nullable=False),  # why that solve was started
    Column("conflict", Document),
    Column("error", Text),
    Column("created_at", Double, nullable=False),
    Column("updated_at", Double, nullable=False),
    Column("problem", Document, nullable=False),
    Column("amendments", Document, nullable=False),
    Column("past", Document, nullable=False),  # the assignments of earlier periods
)

plan_versions = Table(
    "plan_versions",
    schema,
    Column("plan", Text, ForeignKey("plans.name", ondelete="CASCADE"), primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("id", Text, nullable=False),
    Column("cause", Text, nullable=False),
    Column("changed", Integer, nullable=False),
    Column("job_id", Text),
    Column("created_at", Double, nullable=False),
    Column("published_at", Double),  # a proposal has none
    Column("problem", Document, nullable=False),
    Column("result", Document, nullable=False),
)

plan_events = Table(
    "plan_events",
    schema,
    Column("plan", Text, ForeignKey("plans.name", ondelete="CASCADE"), primary_key=True),
    Column("id", Text, primary_key=True),
    Column("number", Integer, nullable=False),
    Column("type", Text),
    Column("employee", Text),
    Column("state", Text, nullable=False),
    Column("message", Text),
    Column("source", Text),
    Column("body", Document, nullable=False),
    Column("created_at", Double, nullable=False),
    Index("plan_events_in_order", "plan", "number", unique=True),
    Index("plan_events_by_state", "state", "plan"),
)

sources = Table(
    "sources",
    schema,
    Column("id", Text, primary_key=True),
    Column("plan", Text, ForeignKey("plans.name", ondelete="CASCADE"), nullable=False),
    Column("name", Text),
    Column("preset", Text),
    Column("signature", Text, nullable=False),
    Column("secret", Text, nullable=False),
    Column("mapping", Document, nullable=False),
    Column("employees", Document, nullable=False),
    Column("created_at", Double, nullable=False),
)

feeds = Table(
    "feeds",
    schema,
    Column("plan", Text, ForeignKey("plans.name", ondelete="CASCADE"), primary_key=True),
    Column("employee", Text, primary_key=True),
    Column("digest", Text, nullable=False),
    Column("created_at", Double, nullable=False),
    Index("feeds_by_digest", "digest", unique=True),
)

subscriptions = Table(
    "subscriptions",
    schema,
    Column("id", Text, primary_key=True),
    Column("url", Text, nullable=False),
    Column("events", Document, nullable=False),
    Column("plan", Text),
    Column("secret", Text, nullable=False),
    Column("old_secret", Text),
    Column("old_secret_until", Double),
    Column("disabled_reason", Text),
    Column("created_at", Double, nullable=False),
)

deliveries = Table(
    "deliveries",
    schema,
    Column("id", Text, primary_key=True),
    Column("subscription_id", Text, ForeignKey("subscriptions.id", ondelete="CASCADE"), nullable=False),
    Column("type", Text, nullable=False),
    Column("plan", Text),
    Column("state", Text, nullable=False),
    Column("tries", Integer, nullable=False),
    Column("next_try_at", Double),
    Column("created_at", Double, nullable=False),
    Column("log", Document, nullable=False),
    Column("body", Text, nullable=False),
    Index("deliveries_by_due_time", "next_try_at"),
    Index("deliveries_by_subscription", "subscription_id", "id"),
    Index("deliveries_by_plan", "plan"),
)

access_keys = Table(
    "access_keys",
    schema,
    Column("digest", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("read_only", Boolean, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("revoked_at", Double),
    Index("access_keys_by_name", "name", unique=True),
)

sessions = Table(
    "sessions",
    schema,
    Column("digest", Text, primary_key=True),
    Column("key_digest", Text, ForeignKey("access_keys.digest", ondelete="CASCADE"), nullable=False),
    Column("expires_at", Double, nullable=False),
)
