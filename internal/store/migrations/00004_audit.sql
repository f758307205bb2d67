-- The audit trail and the events. Triggers write both, so no code path can forget them.

-- +goose Up

-- One sequence orders audit entries and events. Its numbers commit out of order, so before a
-- transaction draws one it takes a shared advisory lock whose key says how far the sequence had got.
-- The locks block nobody; they let a reader see below which position nothing more can appear.
-- Unlike transaction ids, positions ignore the cluster's other databases and survive dump and restore.
CREATE SEQUENCE log_position CACHE 1;

CREATE FUNCTION last_log_position() RETURNS bigint LANGUAGE sql
RETURN (SELECT CASE WHEN is_called THEN last_value ELSE 0 END FROM log_position);

-- +goose StatementBegin
CREATE FUNCTION announce_log_writer() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF current_setting('dohovir.log_writer', true) IS DISTINCT FROM 'announced' THEN
        -- The key's top 16 bits are 0x4448, which tells these locks from others.
        PERFORM pg_advisory_xact_lock_shared((x'4448'::bigint << 48) | last_log_position()),
                set_config('dohovir.log_writer', 'announced', true);
    END IF;
    RETURN NULL;
END $$;

-- Every position up to the result has been committed or abandoned. Read the rows in a later snapshot.
CREATE FUNCTION settled_log_position() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    -- Read before the locks: whoever drew one of these has announced itself by now.
    drawn bigint := last_log_position();
BEGIN
    RETURN least(drawn, (
        SELECT min(((classid::bigint & x'ffff'::bigint) << 32) | objid::bigint) FROM pg_locks
        WHERE locktype = 'advisory' AND mode = 'ShareLock' AND objsubid = 1 AND classid::bigint >> 16 = x'4448'::bigint
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())));
END $$;
-- +goose StatementEnd

-- Each record has a chain of its own, so writers of different records never wait for each other.
CREATE TABLE audit_entries (
    position    bigint      NOT NULL,
    changed_at  timestamptz NOT NULL,
    changed_by  uuid        NOT NULL,
    record_id   uuid        NOT NULL,
    -- The contract of a division or doctor row, or the record that a document belongs to.
    parent_id   uuid,
    version     integer     NOT NULL,
    record_type text        NOT NULL,
    -- JSON objects of the changed columns, kept as the very text that was hashed. A creation has no old values.
    old_values  text        NOT NULL,
    new_values  text        NOT NULL,
    hash        bytea       NOT NULL,
    PRIMARY KEY (record_id, record_type, version)
);
CREATE INDEX audit_entries_by_parent ON audit_entries (parent_id) WHERE parent_id IS NOT NULL;
CREATE INDEX audit_entries_by_position ON audit_entries USING brin (position) WITH (autosummarize = on);

-- A digest covers the entries after the previous digest's position, up to its own.
CREATE TABLE audit_digests (
    number   integer PRIMARY KEY,
    position bigint      NOT NULL,
    entries  bigint      NOT NULL,
    taken_at timestamptz NOT NULL,
    hash     bytea       NOT NULL
);

-- To add an event of another kind, insert it without a position. Give it an id derived from
-- what it is about, with ON CONFLICT (id) DO NOTHING, if it must happen only once.
CREATE TABLE events (
    position      bigint PRIMARY KEY   DEFAULT nextval('log_position'),
    event_time    timestamptz NOT NULL,
    id            uuid        NOT NULL DEFAULT gen_random_uuid() UNIQUE,
    entity_id     uuid        NOT NULL,
    -- The provider who may see the event.
    contractor_id uuid        NOT NULL,
    changed_by    uuid        NOT NULL,
    event_type    text        NOT NULL,
    -- Contract or Contract_request.
    entity_type   text        NOT NULL,
    -- {"attribute": {"new_value": value}, ...}
    properties    jsonb       NOT NULL
);
CREATE INDEX events_by_entity ON events (entity_id);
CREATE INDEX events_by_contractor ON events (contractor_id, position);
CREATE INDEX events_by_time ON events USING brin (event_time) WITH (autosummarize = on);

CREATE TRIGGER announce BEFORE INSERT ON audit_entries EXECUTE FUNCTION announce_log_writer();
CREATE TRIGGER announce BEFORE INSERT ON events EXECUTE FUNCTION announce_log_writer();

-- models.AuditEntry.ComputeHash is the same in Go. Nothing here depends on a session's settings.
CREATE FUNCTION audit_hash(
    previous bytea, log_position bigint, record_type text, record_id uuid, version integer, parent_id uuid,
    changed_at timestamptz, changed_by uuid, old_values text, new_values text
) RETURNS bytea LANGUAGE sql STABLE
RETURN sha256(previous || convert_to(concat_ws(E'\n',
    log_position, record_type, record_id, version, coalesce(parent_id::text, ''),
    (extract(epoch FROM changed_at) * 1000000)::bigint, changed_by, old_values, new_values), 'UTF8'));

-- The trigger functions keep their first plan, whether it was made for one row or a million and
-- for an empty table or a full one. So the plans are pinned: FULL JOIN rules out a nested loop
-- over the transition tables, and the settings leave only a merge join and an index scan.
-- OFFSET 0 keeps a subquery's columns from being computed once for each use.
-- The audit triggers' argument names the column that holds the parent's id.

-- +goose StatementBegin
CREATE FUNCTION audit_inserts() RETURNS trigger LANGUAGE plpgsql SET timezone = 'UTC' SET jit = off AS $$
BEGIN
    INSERT INTO audit_entries
        (position, record_type, record_id, version, parent_id, changed_at, changed_by, old_values, new_values, hash)
    SELECT position, TG_TABLE_NAME, id, 1, parent_id, changed_at, changed_by, '', new_values,
           audit_hash('', position, TG_TABLE_NAME, id, 1, parent_id, changed_at, changed_by, '', new_values)
    FROM (
        SELECT nextval('log_position') AS position, id, (fields ->> TG_ARGV[0])::uuid AS parent_id,
               coalesce((fields ->> 'updated_at')::timestamptz, inserted_at) AS changed_at,
               coalesce((fields ->> 'updated_by')::uuid, inserted_by) AS changed_by,
               (fields - '{id,updated_at,updated_by}'::text[])::text AS new_values
        FROM (SELECT id, inserted_at, inserted_by, to_jsonb(n) AS fields FROM new_rows n OFFSET 0) created
        OFFSET 0
    ) entry;
    RETURN NULL;
END $$;

CREATE FUNCTION audit_updates() RETURNS trigger LANGUAGE plpgsql
SET timezone = 'UTC' SET jit = off SET enable_hashjoin = off SET enable_seqscan = off SET enable_bitmapscan = off AS $$
BEGIN
    INSERT INTO audit_entries
        (position, record_type, record_id, version, parent_id, changed_at, changed_by, old_values, new_values, hash)
    SELECT position, TG_TABLE_NAME, id, version, parent_id, updated_at, updated_by, old_values, new_values,
           audit_hash(previous, position, TG_TABLE_NAME, id, version, parent_id, updated_at, updated_by, old_values, new_values)
    FROM (
        SELECT nextval('log_position') AS position, pair.id, (pair.after ->> TG_ARGV[0])::uuid AS parent_id,
               pair.updated_at, pair.updated_by, changed.old_values, changed.new_values,
               coalesce(head.version, 0) + 1 AS version, coalesce(head.hash, '') AS previous
        FROM (
            SELECT n.id, n.updated_at, n.updated_by, to_jsonb(o) AS before, to_jsonb(n) AS after
            FROM old_rows o FULL JOIN new_rows n ON n.id = o.id OFFSET 0
        ) pair
        CROSS JOIN LATERAL (
            SELECT jsonb_object_agg(field, pair.before -> field)::text AS old_values,
                   jsonb_object_agg(field, pair.after -> field)::text AS new_values
            FROM (SELECT jsonb_object_keys(pair.after) AS field) fields
            WHERE pair.after -> field <> pair.before -> field AND field NOT IN ('updated_at', 'updated_by')
            HAVING count(*) > 0
        ) changed
        -- The row's lock keeps other writers off this chain.
        LEFT JOIN LATERAL (
            SELECT e.version, e.hash FROM audit_entries e
            WHERE e.record_id = pair.id AND e.record_type = TG_TABLE_NAME::text COLLATE "default"
            ORDER BY e.version DESC LIMIT 1
        ) head ON true
        OFFSET 0
    ) entry;
    RETURN NULL;
END $$;

-- The event triggers' argument is the entity type.
CREATE FUNCTION emit_creations() RETURNS trigger LANGUAGE plpgsql SET jit = off AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    SELECT 'CreationEvent', TG_ARGV[0], id, contractor_legal_entity_id,
           jsonb_build_object('status', jsonb_build_object('new_value', status)), updated_at, updated_by
    FROM new_rows;
    RETURN NULL;
END $$;

CREATE FUNCTION emit_status_changes() RETURNS trigger LANGUAGE plpgsql SET jit = off SET enable_hashjoin = off AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    SELECT 'StatusChangeEvent', TG_ARGV[0], n.id, n.contractor_legal_entity_id,
           jsonb_build_object('status', jsonb_build_object('new_value', n.status)), n.updated_at, n.updated_by
    FROM old_rows o FULL JOIN new_rows n ON n.id = o.id
    WHERE n.status IS DISTINCT FROM o.status;
    RETURN NULL;
END $$;

CREATE FUNCTION emit_suspensions() RETURNS trigger LANGUAGE plpgsql SET jit = off SET enable_hashjoin = off AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    SELECT 'StateChangeEvent', TG_ARGV[0], n.id, n.contractor_legal_entity_id,
           jsonb_build_object('is_suspended', jsonb_build_object('new_value', n.is_suspended)), n.updated_at, n.updated_by
    FROM old_rows o FULL JOIN new_rows n ON n.id = o.id
    WHERE n.is_suspended IS DISTINCT FROM o.is_suspended;
    RETURN NULL;
END $$;

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE EXCEPTION '% on % is not allowed: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0] USING ERRCODE = 'insufficient_privilege';
END $$;

DO $$
DECLARE
    name   text;
    parent text;
BEGIN
    FOR name, parent IN VALUES
        ('contract_requests', ''), ('contracts', ''), ('contract_divisions', 'contract_id'),
        ('contract_employees', 'contract_id'), ('medical_program_provisions', '')
    LOOP
        EXECUTE format($sql$
            CREATE TRIGGER audit_inserts AFTER INSERT ON %1$I REFERENCING NEW TABLE AS new_rows
                EXECUTE FUNCTION audit_inserts(%2$L);
            CREATE TRIGGER audit_updates AFTER UPDATE ON %1$I REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
                EXECUTE FUNCTION audit_updates(%2$L);
            CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON %1$I
                EXECUTE FUNCTION refuse_change('audited rows are kept for ever');
            CREATE TRIGGER keep_ids BEFORE UPDATE OF id ON %1$I FOR EACH ROW WHEN (OLD.id <> NEW.id)
                EXECUTE FUNCTION refuse_change('an audited row keeps its id');
        $sql$, name, parent);
    END LOOP;

    FOREACH name IN ARRAY ARRAY['audit_entries', 'audit_digests', 'events', 'documents', 'proofs', 'frozen_requests'] LOOP
        EXECUTE format($sql$
            CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON %I
                EXECUTE FUNCTION refuse_change('its rows are only ever added')
        $sql$, name);
    END LOOP;
END $$;
-- +goose StatementEnd

CREATE TRIGGER audit_inserts AFTER INSERT ON documents REFERENCING NEW TABLE AS new_rows
    EXECUTE FUNCTION audit_inserts('record_id');

CREATE TRIGGER emit_creations AFTER INSERT ON contract_requests REFERENCING NEW TABLE AS new_rows
    EXECUTE FUNCTION emit_creations('Contract_request');
CREATE TRIGGER emit_creations AFTER INSERT ON contracts REFERENCING NEW TABLE AS new_rows
    EXECUTE FUNCTION emit_creations('Contract');
CREATE TRIGGER emit_status_changes AFTER UPDATE ON contract_requests REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
    EXECUTE FUNCTION emit_status_changes('Contract_request');
CREATE TRIGGER emit_status_changes AFTER UPDATE ON contracts REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
    EXECUTE FUNCTION emit_status_changes('Contract');
CREATE TRIGGER emit_suspensions AFTER UPDATE ON contracts REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
    EXECUTE FUNCTION emit_suspensions('Contract');
