ALTER TABLE "{table}" ADD CONSTRAINT "{table}_state" CHECK (
    status IN ('PENDING', 'DELIVERING', 'DELIVERED', 'DEAD')
    AND (status = 'DELIVERING') = (locked_at IS NOT NULL)
    AND (status = 'DELIVERING') = (locked_by IS NOT NULL)
    AND (status = 'DELIVERED') = (delivered_at IS NOT NULL)
    AND attempts >= 0
);

-- The conditions are in the triggers' WHEN clauses, so a valid change never enters this function.
CREATE OR REPLACE FUNCTION "{table}_refuse"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE check_violation USING
        MESSAGE = TG_ARGV[0],
        DETAIL = format('Event %s, from %s to %s.', coalesce(OLD.event_id, NEW.event_id), OLD.status, NEW.status);
END
$$;

CREATE TRIGGER "{table}_insert" AFTER INSERT ON "{table}" FOR EACH ROW
WHEN (NEW.status <> 'PENDING')
EXECUTE FUNCTION "{table}_refuse"('an outbox event starts as PENDING');

CREATE TRIGGER "{table}_immutable"
AFTER UPDATE OF event_id, event_type, payload, created_at, partition_key, ordering_key, headers, metadata, seq
ON "{table}" FOR EACH ROW
WHEN (
    (OLD.event_id, OLD.event_type, OLD.payload, OLD.created_at, OLD.partition_key, OLD.ordering_key, OLD.headers,
     OLD.metadata, OLD.seq)
    IS DISTINCT FROM
    (NEW.event_id, NEW.event_type, NEW.payload, NEW.created_at, NEW.partition_key, NEW.ordering_key, NEW.headers,
     NEW.metadata, NEW.seq)
)
EXECUTE FUNCTION "{table}_refuse"('an immutable field of an outbox event cannot change');

CREATE TRIGGER "{table}_transition" AFTER UPDATE ON "{table}" FOR EACH ROW
WHEN (NOT CASE
    WHEN OLD.status = NEW.status THEN
        NEW.attempts >= OLD.attempts
        AND (OLD.locked_by, OLD.locked_at, OLD.delivered_at)
            IS NOT DISTINCT FROM (NEW.locked_by, NEW.locked_at, NEW.delivered_at)
    WHEN OLD.status = 'PENDING' THEN NEW.status = 'DELIVERING' AND NEW.attempts >= OLD.attempts
    WHEN OLD.status = 'DELIVERING' THEN NEW.attempts >= OLD.attempts
    ELSE NEW.status = 'PENDING'
END)
EXECUTE FUNCTION "{table}_refuse"('the outbox lifecycle has no such transition');

CREATE TRIGGER "{table}_delete" AFTER DELETE ON "{table}" FOR EACH ROW
WHEN (OLD.status IN ('PENDING', 'DELIVERING'))
EXECUTE FUNCTION "{table}_refuse"('only a published or dead outbox event can be deleted');
