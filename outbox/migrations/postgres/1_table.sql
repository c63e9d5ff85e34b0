-- The columns of the Open Outbox reference relay. A table that it made already is taken over.
CREATE TABLE IF NOT EXISTS "{table}" (
    event_id      UUID PRIMARY KEY,
    event_type    TEXT NOT NULL,
    partition_key TEXT,
    payload       BYTEA NOT NULL,
    headers       JSONB NOT NULL DEFAULT '{}',
    status        TEXT NOT NULL DEFAULT 'PENDING',
    attempts      INT NOT NULL DEFAULT 0,
    last_error    TEXT,
    available_at  TIMESTAMPTZ NOT NULL DEFAULT now(),
    locked_by     TEXT,
    locked_at     TIMESTAMPTZ,
    delivered_at  TIMESTAMPTZ,
    created_at    TIMESTAMPTZ NOT NULL DEFAULT now(),
    updated_at    TIMESTAMPTZ NOT NULL DEFAULT now()
);

ALTER TABLE "{table}"
    ADD COLUMN ordering_key TEXT COLLATE "C",
    ADD COLUMN metadata JSONB,
    ADD COLUMN seq BIGINT GENERATED ALWAYS AS IDENTITY;

CREATE INDEX "{table}_due" ON "{table}" (available_at, seq) WHERE status = 'PENDING';
-- Written as a CASE so that a query can ask for this index and not the one above.
CREATE INDEX "{table}_unkeyed" ON "{table}" (available_at, seq)
    WHERE CASE WHEN status = 'PENDING' THEN ordering_key IS NULL END;
CREATE INDEX "{table}_keys" ON "{table}" (ordering_key, seq)
    WHERE ordering_key IS NOT NULL AND status IN ('PENDING', 'DELIVERING');
CREATE INDEX "{table}_leases" ON "{table}" (locked_at) WHERE status = 'DELIVERING';
CREATE INDEX "{table}_published" ON "{table}" (delivered_at) WHERE status = 'DELIVERED';
CREATE INDEX "{table}_dead" ON "{table}" (seq) WHERE status = 'DEAD';

-- A claim steps over old row versions, so vacuum must not wait for a share of a large table to change.
ALTER TABLE "{table}" SET (autovacuum_vacuum_scale_factor = 0.01, autovacuum_vacuum_threshold = 5000);
