BEGIN TRANSACTION;
CREATE TABLE access_keys (
	digest TEXT NOT NULL, 
	name TEXT NOT NULL, 
	read_only BOOLEAN NOT NULL, 
	created_at DOUBLE NOT NULL, 
	revoked_at DOUBLE, 
	PRIMARY KEY (digest)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE batch_documents (
	batch_id TEXT NOT NULL, 
	document JSON NOT NULL, 
	PRIMARY KEY (batch_id), 
	FOREIGN KEY(batch_id) REFERENCES batches (id) ON DELETE CASCADE
);
INSERT INTO "batch_documents" VALUES('6632703bc8dc9db5c982b','{"problem":{"kind":"staffing","worker_types":[{"id":"worker"}],"demand":[{"need":5}]},"sweep":{"demand_scale":{"from":1,"to":3}}}');
CREATE TABLE batches (
	id TEXT NOT NULL, 
	name TEXT, 
	kind TEXT NOT NULL, 
	state TEXT NOT NULL, 
	total INTEGER NOT NULL, 
	expanded INTEGER NOT NULL, 
	done INTEGER NOT NULL, 
	failed INTEGER NOT NULL, 
	cancelled INTEGER NOT NULL, 
	pace DOUBLE, 
	metadata JSON, 
	created_at DOUBLE NOT NULL, 
	started_at DOUBLE, 
	claimed_at DOUBLE, 
	cancelled_at DOUBLE, 
	finished_at DOUBLE, 
	PRIMARY KEY (id)
);
INSERT INTO "batches" VALUES('6632703bc8dc9db5c982b',NULL,'staffing','running',3,1,1,0,0,0.001,NULL,1.79786907782714891436e+09,1.79786907787454175956e+09,1.79786907787454175956e+09,NULL,NULL);
CREATE TABLE counters (
	name TEXT NOT NULL, 
	value DOUBLE NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "counters" VALUES('updates',4.0);
INSERT INTO "counters" VALUES('ended:done',2.0);
INSERT INTO "counters" VALUES('solve_seconds',0.002);
INSERT INTO "counters" VALUES('solves:0.01',2.0);
CREATE TABLE deliveries (
	id TEXT NOT NULL, 
	subscription_id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	state TEXT NOT NULL, 
	"plan" TEXT, 
	tries INTEGER NOT NULL, 
	next_try_at DOUBLE, 
	created_at DOUBLE NOT NULL, 
	log JSON NOT NULL, 
	body TEXT NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(subscription_id) REFERENCES subscriptions (id) ON DELETE CASCADE
);
CREATE TABLE feeds (
	"plan" TEXT NOT NULL, 
	employee TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	created_at DOUBLE NOT NULL, 
	PRIMARY KEY ("plan", employee), 
	FOREIGN KEY("plan") REFERENCES plans (name) ON DELETE CASCADE
);
CREATE TABLE idempotency_keys (
	"key" TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	answer JSON, 
	created_at DOUBLE NOT NULL, 
	PRIMARY KEY ("key")
);
CREATE TABLE jobs (
	id TEXT NOT NULL, 
	batch_id TEXT, 
	position INTEGER, 
	kind TEXT NOT NULL, 
	state TEXT NOT NULL, 
	"plan" TEXT, 
	name TEXT, 
	lease_id TEXT, 
	error TEXT, 
	status TEXT, 
	lost_tries INTEGER NOT NULL, 
	headcount INTEGER, 
	created_at DOUBLE NOT NULL, 
	started_at DOUBLE, 
	cancelled_at DOUBLE, 
	finished_at DOUBLE, 
	objective DOUBLE, 
	bound DOUBLE, 
	seconds DOUBLE, 
	metrics JSON, 
	progress JSON, 
	metadata JSON, 
	PRIMARY KEY (id), 
	FOREIGN KEY(batch_id) REFERENCES batches (id) ON DELETE CASCADE
);
INSERT INTO "jobs" VALUES('6632703bc652a429454a4',NULL,NULL,'staffing','done',NULL,'done',NULL,NULL,'optimal',0,7,1.79786907781666350364e+09,1.79786907783949089054e+09,NULL,1.79786907785128235821e+09,7.0,7.0,0.001,'{"headcount":7}',NULL,NULL);
INSERT INTO "jobs" VALUES('6632703bc8dc9db5c982b-0','6632703bc8dc9db5c982b',0,'staffing','done',NULL,NULL,NULL,NULL,'optimal',0,7,1.79786907782714891436e+09,1.79786907787454175956e+09,NULL,1.79786907787854075436e+09,7.0,7.0,0.001,'{"headcount":7}',NULL,NULL);
INSERT INTO "jobs" VALUES('6632703bd838cbee5bfef',NULL,NULL,'staffing','queued',NULL,'queued',NULL,NULL,NULL,0,NULL,1.79786907788997769351e+09,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE leases (
	id TEXT NOT NULL, 
	batch_id TEXT, 
	worker TEXT NOT NULL, 
	pid INTEGER NOT NULL, 
	renewed_at DOUBLE NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY(batch_id) REFERENCES batches (id) ON DELETE CASCADE
);
CREATE TABLE outbox (
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	"plan" TEXT, 
	data JSON NOT NULL, 
	created_at DOUBLE NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "outbox" VALUES('6632703bcf3fee4cd37cb','job.finished',NULL,'{"id":"6632703bc652a429454a4","name":"done","plan":null,"state":"done","status":"optimal","objective":7.0,"metrics":{"headcount":7},"error":null,"metadata":null}',1.79786907785319924357e+09);
CREATE TABLE plan_events (
	"plan" TEXT NOT NULL, 
	id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	state TEXT NOT NULL, 
	type TEXT, 
	employee TEXT, 
	message TEXT, 
	source TEXT, 
	body JSON NOT NULL, 
	created_at DOUBLE NOT NULL, 
	PRIMARY KEY ("plan", id), 
	FOREIGN KEY("plan") REFERENCES plans (name) ON DELETE CASCADE
);
CREATE TABLE plan_versions (
	"plan" TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	changed INTEGER NOT NULL, 
	job_id TEXT, 
	created_at DOUBLE NOT NULL, 
	published_at DOUBLE, 
	problem JSON NOT NULL, 
	result JSON NOT NULL, 
	PRIMARY KEY ("plan", number), 
	FOREIGN KEY("plan") REFERENCES plans (name) ON DELETE CASCADE
);
CREATE TABLE plans (
	name TEXT NOT NULL, 
	state TEXT NOT NULL, 
	publish TEXT NOT NULL, 
	cause TEXT NOT NULL, 
	version INTEGER NOT NULL, 
	freeze_past BOOLEAN NOT NULL, 
	change_cost DOUBLE NOT NULL, 
	created_at DOUBLE NOT NULL, 
	updated_at DOUBLE NOT NULL, 
	job_id TEXT, 
	error TEXT, 
	"conflict" JSON, 
	problem JSON NOT NULL, 
	amendments JSON NOT NULL, 
	past JSON NOT NULL, 
	PRIMARY KEY (name)
);
CREATE TABLE problems (
	job_id TEXT NOT NULL, 
	document JSON NOT NULL, 
	PRIMARY KEY (job_id), 
	FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "problems" VALUES('6632703bc652a429454a4','{"kind":"staffing","worker_types":[{"id":"worker"}],"demand":[{"need":5}],"name":"done"}');
INSERT INTO "problems" VALUES('6632703bd838cbee5bfef','{"kind":"staffing","worker_types":[{"id":"worker"}],"demand":[{"need":5}],"name":"queued"}');
CREATE TABLE results (
	job_id TEXT NOT NULL, 
	packed BLOB NOT NULL, 
	PRIMARY KEY (job_id), 
	FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES('6632703bc652a429454a4',X'7801AB562A2E492C292D56B252CA2F28C9CC4DCC51D251CA4FCA4A4D2EC92C4B55B232D7514ACA2FCD4B01B372534B8A3293816AAB9532521353928112254089DA5A00531017F3');
INSERT INTO "results" VALUES('6632703bc8dc9db5c982b-0',X'7801AB562A2E492C292D56B252CA2F28C9CC4DCC51D251CA4FCA4A4D2EC92C4B55B232D7514ACA2FCD4B01B372534B8A3293816AAB9532521353928112254089DA5A00531017F3');
CREATE TABLE sessions (
	digest TEXT NOT NULL, 
	key_digest TEXT NOT NULL, 
	expires_at DOUBLE NOT NULL, 
	PRIMARY KEY (digest), 
	FOREIGN KEY(key_digest) REFERENCES access_keys (digest) ON DELETE CASCADE
);
CREATE TABLE sources (
	id TEXT NOT NULL, 
	"plan" TEXT NOT NULL, 
	signature TEXT NOT NULL, 
	secret TEXT NOT NULL, 
	name TEXT, 
	preset TEXT, 
	mapping JSON NOT NULL, 
	employees JSON NOT NULL, 
	created_at DOUBLE NOT NULL, 
	PRIMARY KEY (id), 
	FOREIGN KEY("plan") REFERENCES plans (name) ON DELETE CASCADE
);
CREATE TABLE subscriptions (
	id TEXT NOT NULL, 
	url TEXT NOT NULL, 
	secret TEXT NOT NULL, 
	events JSON NOT NULL, 
	"plan" TEXT, 
	old_secret TEXT, 
	disabled_reason TEXT, 
	old_secret_until DOUBLE, 
	created_at DOUBLE NOT NULL, 
	PRIMARY KEY (id)
);
CREATE TABLE workers (
	name TEXT NOT NULL, 
	slots INTEGER NOT NULL, 
	started_at DOUBLE NOT NULL, 
	seen_at DOUBLE NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "workers" VALUES('w',8,1.7978690778339235783e+09,1.79786907786190128331e+09);
CREATE INDEX batches_by_state ON batches (state);
CREATE UNIQUE INDEX jobs_by_position ON jobs (batch_id, position);
CREATE INDEX jobs_by_state ON jobs (batch_id, state, position);
CREATE INDEX jobs_by_lease ON jobs (lease_id);
CREATE INDEX jobs_by_plan ON jobs ("plan");
CREATE INDEX jobs_by_end ON jobs (finished_at);
CREATE UNIQUE INDEX plan_events_in_order ON plan_events ("plan", number);
CREATE INDEX plan_events_by_state ON plan_events (state, "plan");
CREATE UNIQUE INDEX feeds_by_digest ON feeds (digest);
CREATE INDEX deliveries_by_due_time ON deliveries (next_try_at);
CREATE INDEX deliveries_by_subscription ON deliveries (subscription_id, id);
CREATE INDEX deliveries_by_plan ON deliveries ("plan");
CREATE UNIQUE INDEX access_keys_by_name ON access_keys (name);
COMMIT;
