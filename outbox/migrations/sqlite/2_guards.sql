CREATE TRIGGER "{table}_insert" BEFORE INSERT ON "{table}"
WHEN NEW.status <> 'PENDING'
BEGIN SELECT RAISE(ABORT, 'an outbox event starts as PENDING'); END;

CREATE TRIGGER "{table}_immutable"
BEFORE UPDATE OF event_id, event_type, payload, created_at, partition_key, ordering_key, headers, metadata, seq
ON "{table}"
WHEN (OLD.event_id, OLD.event_type, OLD.payload, OLD.created_at, OLD.partition_key, OLD.ordering_key, OLD.headers,
      OLD.metadata, OLD.seq)
    IS NOT
     (NEW.event_id, NEW.event_type, NEW.payload, NEW.created_at, NEW.partition_key, NEW.ordering_key, NEW.headers,
      NEW.metadata, NEW.seq)
BEGIN SELECT RAISE(ABORT, 'an immutable field of an outbox event cannot change'); END;

CREATE TRIGGER "{table}_transition" BEFORE UPDATE ON "{table}"
WHEN NOT CASE
    WHEN OLD.status = NEW.status THEN
        NEW.attempts >= OLD.attempts
        AND (OLD.locked_by, OLD.locked_at, OLD.delivered_at) IS (NEW.locked_by, NEW.locked_at, NEW.delivered_at)
    WHEN OLD.status = 'PENDING' THEN NEW.status = 'DELIVERING' AND NEW.attempts >= OLD.attempts
    WHEN OLD.status = 'DELIVERING' THEN NEW.attempts >= OLD.attempts
    ELSE NEW.status = 'PENDING'
END
BEGIN SELECT RAISE(ABORT, 'the outbox lifecycle has no such transition'); END;

CREATE TRIGGER "{table}_delete" BEFORE DELETE ON "{table}"
WHEN OLD.status IN ('PENDING', 'DELIVERING')
BEGIN SELECT RAISE(ABORT, 'only a published or dead outbox event can be deleted'); END;
