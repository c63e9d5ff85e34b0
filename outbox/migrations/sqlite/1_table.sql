-- The same columns as in PostgreSQL. Times are microseconds since 1970.
CREATE TABLE "{table}" (
    seq           INTEGER PRIMARY KEY AUTOINCREMENT,
    event_id      TEXT NOT NULL UNIQUE,
    event_type    TEXT NOT NULL,
    partition_key TEXT,
    ordering_key  TEXT,
    payload       BLOB NOT NULL,
    headers       TEXT NOT NULL DEFAULT '{}',
    metadata      TEXT,
    status        TEXT NOT NULL DEFAULT 'PENDING',
    attempts      INTEGER NOT NULL DEFAULT 0,
    last_error    TEXT,
    available_at  INTEGER NOT NULL DEFAULT (strftime('%s') * 1000000),
    locked_by     TEXT,
    locked_at     INTEGER,
    delivered_at  INTEGER,
    created_at    INTEGER NOT NULL DEFAULT (strftime('%s') * 1000000),
    updated_at    INTEGER NOT NULL DEFAULT (strftime('%s') * 1000000),
    CONSTRAINT "{table}_state" CHECK (
        (status = 'PENDING' OR status = 'DELIVERING' OR status = 'DELIVERED' OR status = 'DEAD')
        AND (status = 'DELIVERING') = (locked_at IS NOT NULL)
        AND (status = 'DELIVERING') = (locked_by IS NOT NULL)
        AND (status = 'DELIVERED') = (delivered_at IS NOT NULL)
        AND attempts >= 0
    ),
    CONSTRAINT "{table}_uuid" CHECK (
        event_id GLOB '????????-????-????-????-????????????'
        AND length(replace(event_id, '-', '')) = 32
        AND event_id NOT GLOB '*[^0-9a-f-]*'
    )
) STRICT;

CREATE INDEX "{table}_due" ON "{table}" (available_at, seq) WHERE status = 'PENDING';
-- Written as a CASE so that a query can ask for this index and not the one above.
CREATE INDEX "{table}_unkeyed" ON "{table}" (available_at, seq)
    WHERE CASE WHEN status = 'PENDING' THEN ordering_key IS NULL END;
CREATE INDEX "{table}_keys" ON "{table}" (ordering_key, seq)
    WHERE ordering_key IS NOT NULL AND status IN ('PENDING', 'DELIVERING');
CREATE INDEX "{table}_leases" ON "{table}" (locked_at) WHERE status = 'DELIVERING';
CREATE INDEX "{table}_published" ON "{table}" (delivered_at) WHERE status = 'DELIVERED';
CREATE INDEX "{table}_dead" ON "{table}" (seq) WHERE status = 'DEAD';
