"""The tables as they are now. A change here needs a migration. Times are seconds since the epoch."""

from sqlalchemy import JSON, Column, Double, ForeignKey, Index, Integer, LargeBinary, MetaData, Table, Text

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
