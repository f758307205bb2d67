-- What it takes to stay right while people and records change, and the mending of two kinds of row.

-- +goose Up
ALTER TABLE operations ADD if_match text NOT NULL DEFAULT '';

CREATE FUNCTION pg_temp.system_user_id() RETURNS uuid LANGUAGE sql RETURN '00000000-0000-4000-8000-000000000001'::uuid;

-- A number is the same in any letter case.
DROP INDEX contracts_by_number, contract_requests_by_number, provisions_by_number, contracts_one_live_per_number;
CREATE INDEX contracts_by_number ON contracts (upper(contract_number) text_pattern_ops) INCLUDE (contract_number, is_active);
CREATE INDEX contract_requests_by_number ON contract_requests (upper(contract_number) text_pattern_ops);
CREATE INDEX provisions_by_number ON medical_program_provisions (upper(contract_number), legal_entity_id);
CREATE INDEX provisions_unlicensed ON medical_program_provisions (division_id) WHERE deactivate_reason = 'AUTO_DIVISION_DLS_NOT_VERIFIED';

-- +goose StatementBegin
DO $$
DECLARE
    -- Live contracts whose numbers differ only in case are not ours to end, so the index passes over the later ones.
    twins uuid[] := ARRAY(
        SELECT id FROM (
            SELECT id, row_number() OVER (PARTITION BY upper(contract_number) ORDER BY inserted_at, id) AS turn
            FROM contracts WHERE status = 'VERIFIED' AND is_active
        ) live WHERE turn > 1);
BEGIN
    EXECUTE 'CREATE UNIQUE INDEX contracts_one_live_per_number ON contracts (upper(contract_number)) WHERE status = ''VERIFIED'' AND is_active'
        || CASE WHEN twins = '{}' THEN '' ELSE format(' AND id <> ALL(%L::uuid[])', twins) END;
END $$;

-- The numbers, in capitals, that contracts gave up by taking another number or another contractor.
CREATE TABLE former_numbers (
    contract_id   uuid NOT NULL,
    contractor_id uuid NOT NULL,
    number        text NOT NULL,
    PRIMARY KEY (contract_id, contractor_id, number)
);
CREATE INDEX former_numbers_by_number ON former_numbers (number, contractor_id);

CREATE FUNCTION note_former_number() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO former_numbers VALUES (OLD.id, OLD.contractor_legal_entity_id, upper(OLD.contract_number)) ON CONFLICT DO NOTHING;
    RETURN NULL;
END $$;

CREATE FUNCTION emit_deletion() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    VALUES ('StateChangeEvent', 'Contract', NEW.id, NEW.contractor_legal_entity_id,
            jsonb_build_object('is_active', jsonb_build_object('new_value', NEW.is_active)), NEW.updated_at, NEW.updated_by);
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER note_former_number AFTER UPDATE OF contract_number, contractor_legal_entity_id ON contracts FOR EACH ROW
    WHEN (OLD.contract_number <> NEW.contract_number OR OLD.contractor_legal_entity_id <> NEW.contractor_legal_entity_id)
    EXECUTE FUNCTION note_former_number();
CREATE TRIGGER emit_deletion AFTER UPDATE OF is_active ON contracts FOR EACH ROW WHEN (OLD.is_active <> NEW.is_active)
    EXECUTE FUNCTION emit_deletion();

-- Each imported contract as the files last gave it, which tells a file's change from one made here.
CREATE TABLE imported_contracts (
    LIKE contracts,
    contractor_divisions          uuid[],
    contractor_employee_divisions jsonb,
    -- When a file last raised is_suspended. A file may lift that suspension and no other.
    suspended_at                  timestamptz,
    PRIMARY KEY (id)
);
ALTER TABLE imported_contracts DROP inserted_at, DROP inserted_by, DROP updated_at, DROP updated_by;

-- Imported provisions that are inactive only for want of their live contract.
CREATE TABLE waiting_provisions (
    id uuid PRIMARY KEY REFERENCES medical_program_provisions DEFERRABLE INITIALLY DEFERRED
);

-- The rest fills those tables from the audit trail, which does not name imports. The command writes as
-- the system, with none of the system's reasons. A user's entry counts as an import if no action could
-- have written it; in doubt it was made here, so that a file does not undo it.
CREATE TEMP TABLE trail ON COMMIT DROP AS
SELECT e.record_id AS id, e.version, e.changed_at, written, e.version = 1 OR CASE
    WHEN e.changed_by = pg_temp.system_user_id() THEN NOT (
        written - '{status,status_reason,is_suspended,reason}'::text[] = '{}' AND (
            written ->> 'status_reason' ILIKE 'auto\_%' OR written -> 'is_suspended' = 'true' AND coalesce(written ->> 'reason', c.reason) LIKE 'auto\_%'
        ) IS TRUE)
    ELSE c.type <> 'GB_CBP' AND written - '{status,status_reason,is_suspended,reason}'::text[] <> '{}' AND NOT (
        written - 'end_date' = '{}' AND written ->> 'end_date' > e.old_values::jsonb ->> 'end_date')
    END AS by_file
FROM contracts c JOIN audit_entries e ON e.record_id = c.id AND e.record_type = 'contracts', LATERAL (SELECT e.new_values::jsonb AS written) parsed
WHERE c.is_suspended OR EXISTS (SELECT FROM audit_entries WHERE record_id = c.id AND record_type = 'contracts' AND version = 2);
CREATE INDEX ON trail (id, version);
ANALYZE trail;

INSERT INTO former_numbers
SELECT DISTINCT t.id,
    (SELECT (written ->> 'contractor_legal_entity_id')::uuid FROM trail WHERE id = t.id AND version < t.version
        AND written ->> 'contractor_legal_entity_id' IS NOT NULL ORDER BY version DESC LIMIT 1),
    (SELECT upper(written ->> 'contract_number') FROM trail WHERE id = t.id AND version < t.version
        AND written ->> 'contract_number' IS NOT NULL ORDER BY version DESC LIMIT 1)
FROM trail t WHERE version > 1 AND coalesce(written ->> 'contract_number', written ->> 'contractor_legal_entity_id') IS NOT NULL
    AND EXISTS (SELECT FROM trail WHERE id = t.id AND version = 1);

-- A row was written here if a signed file has the same instant or, under GB_CBP, if a user wrote it after the contract.
-- +goose StatementBegin
CREATE FUNCTION pg_temp.row_by_file(c contracts, written_at timestamptz, written_by uuid) RETURNS boolean LANGUAGE sql AS $$
    SELECT written_by = pg_temp.system_user_id()
        OR written_at = (SELECT changed_at FROM audit_entries WHERE record_id = c.id AND record_type = 'contracts' AND version = 1)
        OR c.type <> 'GB_CBP' AND NOT (c.status_reason = 'auto_amended' AND written_at = c.updated_at)
            AND NOT EXISTS (SELECT FROM documents WHERE record_id = c.id AND inserted_at = written_at)
$$;
-- +goose StatementEnd

INSERT INTO imported_contracts
SELECT last.* FROM contracts c, jsonb_populate_record(NULL::imported_contracts, to_jsonb(c) || coalesce((
    SELECT jsonb_object_agg(key, value ORDER BY version) FROM trail, jsonb_each(written) WHERE trail.id = c.id AND by_file
), '{}') || jsonb_build_object(
    'suspended_at', (SELECT CASE WHEN by_file THEN changed_at END FROM trail
        WHERE trail.id = c.id AND written -> 'is_suspended' = 'true' ORDER BY version DESC LIMIT 1),
    'contractor_divisions', ARRAY(SELECT division_id FROM (
        SELECT DISTINCT ON (division_id) division_id, listed FROM contract_divisions d, LATERAL (
            VALUES (d.inserted_at, d.inserted_by, true), (CASE WHEN NOT d.is_active THEN d.updated_at END, d.updated_by, false)
        ) step (written_at, written_by, listed)
        WHERE d.contract_id = c.id AND written_at IS NOT NULL AND pg_temp.row_by_file(c, written_at, written_by)
        ORDER BY division_id, written_at DESC, listed DESC) latest WHERE listed),
    'contractor_employee_divisions', ARRAY(SELECT to_jsonb(latest) - 'listed' FROM (
        SELECT DISTINCT ON (employee_id, division_id) employee_id, division_id, staff_units, declaration_limit, listed
        FROM contract_employees d, LATERAL (
            VALUES (d.inserted_at, d.inserted_by, true), (CASE WHEN d.end_date IS NOT NULL THEN d.updated_at END, d.updated_by, false)
        ) step (written_at, written_by, listed)
        WHERE d.contract_id = c.id AND written_at IS NOT NULL AND pg_temp.row_by_file(c, written_at, written_by)
        ORDER BY employee_id, division_id, written_at DESC, listed DESC) latest WHERE listed)
)) last
WHERE NOT EXISTS (SELECT FROM contract_requests WHERE id = c.contract_request_id);

-- The triggers give both mends their audit entries.
WITH ended AS (
    UPDATE medical_program_provisions p
    SET is_active = false, deactivate_reason = 'AUTO_CONTRACT_TERMINATION', updated_at = now(), updated_by = pg_temp.system_user_id()
    WHERE is_active AND (upper(contract_number), legal_entity_id) IN (
        SELECT upper(contract_number), contractor_legal_entity_id FROM contracts
        UNION SELECT number, contractor_id FROM former_numbers
        EXCEPT SELECT upper(contract_number), contractor_legal_entity_id FROM contracts WHERE status = 'VERIFIED' AND is_active)
    RETURNING id, document_id
)
INSERT INTO waiting_provisions SELECT id FROM ended WHERE document_id IS NULL;

UPDATE contract_employees SET end_date = start_date, updated_at = now(), updated_by = pg_temp.system_user_id() WHERE end_date < start_date;
ALTER TABLE contract_employees ADD CONSTRAINT contract_employees_period CHECK (end_date >= start_date);

DROP FUNCTION pg_temp.row_by_file, pg_temp.system_user_id;
