BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE batch_documents (
	batch_id TEXT NOT NULL, 
	document JSON NOT NULL, 
	PRIMARY KEY (batch_id), 
	FOREIGN KEY(batch_id) REFERENCES batches (id) ON DELETE CASCADE
);
INSERT INTO "batch_documents" VALUES('66326cb7fd06e02399b4d','{"problem":{"kind":"staffing","worker_types":[{"id":"worker"}],"demand":[{"need":5}]},"sweep":{"demand_scale":{"from":1,"to":3}}}');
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
INSERT INTO "batches" VALUES('66326cb7fd06e02399b4d',NULL,'staffing','running',3,1,1,0,0,0.001,NULL,1.79786813432249283789e+09,1.79786813439258646961e+09,1.79786813439258646961e+09,NULL,NULL);
CREATE TABLE counters (
	name TEXT NOT NULL, 
	value DOUBLE NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "counters" VALUES('updates',4.0);
INSERT INTO "counters" VALUES('ended:done',2.0);
INSERT INTO "counters" VALUES('solve_seconds',0.002);
INSERT INTO "counters" VALUES('solves:0.01',2.0);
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
INSERT INTO "jobs" VALUES('66326cb7fafaef894ee88',NULL,NULL,'staffing','done',NULL,'done',NULL,NULL,'optimal',0,7,1.79786813431397819521e+09,1.79786813434501457215e+09,NULL,1.79786813435600614547e+09,7.0,7.0,0.001,'{"headcount":7}',NULL,NULL);
INSERT INTO "jobs" VALUES('66326cb7fd06e02399b4d-0','66326cb7fd06e02399b4d',0,'staffing','done',NULL,NULL,NULL,NULL,'optimal',0,7,1.79786813432249283789e+09,1.79786813439258646961e+09,NULL,1.79786813440316796302e+09,7.0,7.0,0.001,'{"headcount":7}',NULL,NULL);
INSERT INTO "jobs" VALUES('66326cb81367b8df1dee0',NULL,NULL,'staffing','queued',NULL,'queued',NULL,NULL,NULL,0,NULL,1.79786813441398954393e+09,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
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
INSERT INTO "outbox" VALUES('66326cb807765aacd7a53','job.finished',NULL,'{"id":"66326cb7fafaef894ee88","name":"done","plan":null,"state":"done","status":"optimal","objective":7.0,"metrics":{"headcount":7},"error":null,"metadata":null}',1.79786813436505556107e+09);
CREATE TABLE problems (
	job_id TEXT NOT NULL, 
	document JSON NOT NULL, 
	PRIMARY KEY (job_id), 
	FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "problems" VALUES('66326cb7fafaef894ee88','{"kind":"staffing","worker_types":[{"id":"worker"}],"demand":[{"need":5}],"name":"done"}');
INSERT INTO "problems" VALUES('66326cb81367b8df1dee0','{"kind":"staffing","worker_types":[{"id":"worker"}],"demand":[{"need":5}],"name":"queued"}');
CREATE TABLE results (
	job_id TEXT NOT NULL, 
	packed BLOB NOT NULL, 
	PRIMARY KEY (job_id), 
	FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES('66326cb7fafaef894ee88',X'7801AB562A2E492C292D56B252CA2F28C9CC4DCC51D251CA4FCA4A4D2EC92C4B55B232D7514ACA2FCD4B01B372534B8A3293816AAB9532521353928112254089DA5A00531017F3');
INSERT INTO "results" VALUES('66326cb7fd06e02399b4d-0',X'7801AB562A2E492C292D56B252CA2F28C9CC4DCC51D251CA4FCA4A4D2EC92C4B55B232D7514ACA2FCD4B01B372534B8A3293816AAB9532521353928112254089DA5A00531017F3');
CREATE TABLE workers (
	name TEXT NOT NULL, 
	slots INTEGER NOT NULL, 
	started_at DOUBLE NOT NULL, 
	seen_at DOUBLE NOT NULL, 
	PRIMARY KEY (name)
);
INSERT INTO "workers" VALUES('w',8,1.79786813433415341382e+09,1.79786813437805557255e+09);
CREATE INDEX batches_by_state ON batches (state);
CREATE UNIQUE INDEX jobs_by_position ON jobs (batch_id, position);
CREATE INDEX jobs_by_state ON jobs (batch_id, state, position);
CREATE INDEX jobs_by_lease ON jobs (lease_id);
CREATE INDEX jobs_by_plan ON jobs ("plan");
CREATE INDEX jobs_by_end ON jobs (finished_at);
COMMIT;
