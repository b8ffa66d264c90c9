"""Jobs, batches, and what it takes to run each exactly once."""

from alembic.op import create_index, create_table
from sqlalchemy import JSON, Column, Double, ForeignKey, Integer, LargeBinary, Text

revision = "0001"
down_revision = None


def upgrade() -> None:
    create_table(
        "batches",
        Column("id", Text, primary_key=True),
        Column("name", Text),
        Column("kind", Text, nullable=False),
        Column("state", Text, nullable=False),
        *(Column(n, Integer, nullable=False) for n in ("total", "expanded", "done", "failed", "cancelled")),
        Column("pace", Double),
        Column("metadata", JSON),
        Column("created_at", Double, nullable=False),
        *(Column(name, Double) for name in ("started_at", "claimed_at", "cancelled_at", "finished_at")),
    )
    create_index("batches_by_state", "batches", ["state"])
    create_table(
        "jobs",
        Column("id", Text, primary_key=True),
        Column("batch_id", Text, ForeignKey("batches.id", ondelete="CASCADE")),
        Column("position", Integer),
        Column("kind", Text, nullable=False),
        Column("state", Text, nullable=False),
        *(Column(name, Text) for name in ("plan", "name", "lease_id", "error", "status")),
        Column("lost_tries", Integer, nullable=False),
        Column("headcount", Integer),
        Column("created_at", Double, nullable=False),
        *(Column(name, Double) for name in ("started_at", "cancelled_at", "finished_at")),
        *(Column(name, Double) for name in ("objective", "bound", "seconds")),
        *(Column(name, JSON) for name in ("metrics", "progress", "metadata")),
    )
    create_index("jobs_by_position", "jobs", ["batch_id", "position"], unique=True)
    create_index("jobs_by_state", "jobs", ["batch_id", "state", "position"])
    create_index("jobs_by_lease", "jobs", ["lease_id"])
    create_index("jobs_by_plan", "jobs", ["plan"])
    create_index("jobs_by_end", "jobs", ["finished_at"])
    for table, key, owner in (
        ("batch_documents", "batch_id", "batches.id"),
        ("problems", "job_id", "jobs.id"),
    ):
        create_table(
            table,
            Column(key, Text, ForeignKey(owner, ondelete="CASCADE"), primary_key=True),
            Column("document", JSON, nullable=False),
        )
    create_table(
        "results",
        Column("job_id", Text, ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
        Column("packed", LargeBinary, nullable=False),
    )
    create_table(
        "workers",
        Column("name", Text, primary_key=True),
        Column("slots", Integer, nullable=False),
        Column("started_at", Double, nullable=False),
        Column("seen_at", Double, nullable=False),
    )
    create_table(
        "leases",
        Column("id", Text, primary_key=True),
        Column("batch_id", Text, ForeignKey("batches.id", ondelete="CASCADE")),
        Column("worker", Text, nullable=False),
        Column("pid", Integer, nullable=False),
        Column("renewed_at", Double, nullable=False),
    )
    create_table(
        "outbox",
        Column("id", Text, primary_key=True),
        Column("type", Text, nullable=False),
        Column("plan", Text),
        Column("data", JSON, nullable=False),
        Column("created_at", Double, nullable=False),
    )
    create_table(
        "idempotency_keys",
        Column("key", Text, primary_key=True),
        Column("fingerprint", Text, nullable=False),
        Column("answer", JSON),
        Column("created_at", Double, nullable=False),
    )
    create_table(
        "counters",
        Column("name", Text, primary_key=True),
        Column("value", Double, nullable=False),
    )
