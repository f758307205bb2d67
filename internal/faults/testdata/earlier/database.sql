SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE EXTENSION IF NOT EXISTS btree_gist WITH SCHEMA public;
COMMENT ON EXTENSION btree_gist IS 'support for indexing common datatypes in GiST';
CREATE EXTENSION IF NOT EXISTS pg_trgm WITH SCHEMA public;
COMMENT ON EXTENSION pg_trgm IS 'text similarity measurement and index searching based on trigrams';
CREATE FUNCTION public.announce_log_writer() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF current_setting('dohovir.log_writer', true) IS DISTINCT FROM 'announced' THEN
        -- The key's top 16 bits are 0x4448, which tells these locks from others.
        PERFORM pg_advisory_xact_lock_shared((x'4448'::bigint << 48) | last_log_position()),
                set_config('dohovir.log_writer', 'announced', true);
    END IF;
    RETURN NULL;
END $$;
CREATE FUNCTION public.audit_hash(previous bytea, log_position bigint, record_type text, record_id uuid, version integer, parent_id uuid, changed_at timestamp with time zone, changed_by uuid, old_values text, new_values text) RETURNS bytea
    LANGUAGE sql STABLE
    RETURN sha256((previous || convert_to(concat_ws('
'::text, log_position, record_type, record_id, version, COALESCE((parent_id)::text, ''::text), ((EXTRACT(epoch FROM changed_at) * (1000000)::numeric))::bigint, changed_by, old_values, new_values), 'UTF8'::name)));
CREATE FUNCTION public.audit_inserts() RETURNS trigger
    LANGUAGE plpgsql
    SET "TimeZone" TO 'UTC'
    SET jit TO 'off'
    AS $$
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
CREATE FUNCTION public.audit_updates() RETURNS trigger
    LANGUAGE plpgsql
    SET "TimeZone" TO 'UTC'
    SET jit TO 'off'
    SET enable_hashjoin TO 'off'
    SET enable_seqscan TO 'off'
    SET enable_bitmapscan TO 'off'
    AS $$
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
CREATE FUNCTION public.emit_creations() RETURNS trigger
    LANGUAGE plpgsql
    SET jit TO 'off'
    AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    SELECT 'CreationEvent', TG_ARGV[0], id, contractor_legal_entity_id,
           jsonb_build_object('status', jsonb_build_object('new_value', status)), updated_at, updated_by
    FROM new_rows;
    RETURN NULL;
END $$;
CREATE FUNCTION public.emit_status_changes() RETURNS trigger
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_hashjoin TO 'off'
    AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    SELECT 'StatusChangeEvent', TG_ARGV[0], n.id, n.contractor_legal_entity_id,
           jsonb_build_object('status', jsonb_build_object('new_value', n.status)), n.updated_at, n.updated_by
    FROM old_rows o FULL JOIN new_rows n ON n.id = o.id
    WHERE n.status IS DISTINCT FROM o.status;
    RETURN NULL;
END $$;
CREATE FUNCTION public.emit_suspensions() RETURNS trigger
    LANGUAGE plpgsql
    SET jit TO 'off'
    SET enable_hashjoin TO 'off'
    AS $$
BEGIN
    INSERT INTO events (event_type, entity_type, entity_id, contractor_id, properties, event_time, changed_by)
    SELECT 'StateChangeEvent', TG_ARGV[0], n.id, n.contractor_legal_entity_id,
           jsonb_build_object('is_suspended', jsonb_build_object('new_value', n.is_suspended)), n.updated_at, n.updated_by
    FROM old_rows o FULL JOIN new_rows n ON n.id = o.id
    WHERE n.is_suspended IS DISTINCT FROM o.is_suspended;
    RETURN NULL;
END $$;
CREATE SEQUENCE public.log_position
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE FUNCTION public.last_log_position() RETURNS bigint
    LANGUAGE sql
    RETURN (SELECT CASE WHEN log_position.is_called THEN log_position.last_value ELSE (0)::bigint END AS "case" FROM public.log_position);
CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE EXCEPTION '% on % is not allowed: %', TG_OP, TG_TABLE_NAME, TG_ARGV[0] USING ERRCODE = 'insufficient_privilege';
END $$;
CREATE FUNCTION public.settled_log_position() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
DECLARE
    -- Read before the locks: whoever drew one of these has announced itself by now.
    drawn bigint := last_log_position();
BEGIN
    RETURN least(drawn, (
        SELECT min(((classid::bigint & x'ffff'::bigint) << 32) | objid::bigint) FROM pg_locks
        WHERE locktype = 'advisory' AND mode = 'ShareLock' AND objsubid = 1 AND classid::bigint >> 16 = x'4448'::bigint
          AND database = (SELECT oid FROM pg_database WHERE datname = current_database())));
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.audit_digests (
    number integer NOT NULL,
    "position" bigint NOT NULL,
    entries bigint NOT NULL,
    taken_at timestamp with time zone NOT NULL,
    hash bytea NOT NULL
);
CREATE TABLE public.audit_entries (
    "position" bigint NOT NULL,
    changed_at timestamp with time zone NOT NULL,
    changed_by uuid NOT NULL,
    record_id uuid NOT NULL,
    parent_id uuid,
    version integer NOT NULL,
    record_type text NOT NULL,
    old_values text NOT NULL,
    new_values text NOT NULL,
    hash bytea NOT NULL
);
CREATE TABLE public.contract_divisions (
    id uuid NOT NULL,
    contract_id uuid NOT NULL,
    division_id uuid NOT NULL,
    is_active boolean NOT NULL,
    inserted_at timestamp with time zone NOT NULL,
    inserted_by uuid NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    updated_by uuid NOT NULL
);
CREATE TABLE public.contract_employees (
    id uuid NOT NULL,
    contract_id uuid NOT NULL,
    employee_id uuid NOT NULL,
    division_id uuid NOT NULL,
    staff_units numeric NOT NULL,
    declaration_limit numeric NOT NULL,
    start_date timestamp with time zone NOT NULL,
    end_date timestamp with time zone,
    is_active boolean NOT NULL,
    inserted_at timestamp with time zone NOT NULL,
    inserted_by uuid NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    updated_by uuid NOT NULL
);
CREATE TABLE public.contract_requests (
    id uuid NOT NULL,
    status text NOT NULL,
    status_reason text DEFAULT ''::text NOT NULL,
    previous_request_id uuid,
    assignee_id uuid,
    contract_id uuid,
    contractor_divisions uuid[] DEFAULT '{}'::uuid[] NOT NULL,
    contractor_employee_divisions jsonb,
    type text NOT NULL,
    id_form text NOT NULL,
    start_date date NOT NULL,
    end_date date NOT NULL,
    contract_number text DEFAULT ''::text NOT NULL,
    parent_contract_id uuid,
    medical_programs uuid[] DEFAULT '{}'::uuid[] NOT NULL,
    contractor_legal_entity_id uuid NOT NULL,
    contractor_owner_id uuid NOT NULL,
    contractor_base text NOT NULL,
    contractor_payment_details jsonb NOT NULL,
    contractor_rmsp_amount numeric,
    external_contractor_flag boolean DEFAULT false NOT NULL,
    external_contractors jsonb,
    nhs_legal_entity_id uuid,
    nhs_signer_id uuid,
    nhs_signer_base text DEFAULT ''::text NOT NULL,
    nhs_payment_method text DEFAULT ''::text NOT NULL,
    nhs_contract_price numeric,
    nhs_signed_date date,
    issue_city text DEFAULT ''::text NOT NULL,
    misc text DEFAULT ''::text NOT NULL,
    inserted_at timestamp with time zone NOT NULL,
    inserted_by uuid NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    updated_by uuid NOT NULL,
    CONSTRAINT contract_requests_period CHECK ((start_date <= end_date)),
    CONSTRAINT contract_requests_signed_has_contract CHECK (((status = 'SIGNED'::text) = (contract_id IS NOT NULL))),
    CONSTRAINT contract_requests_status_check CHECK ((status = ANY (ARRAY['NEW'::text, 'IN_PROCESS'::text, 'APPROVED'::text, 'PENDING_NHS_SIGN'::text, 'NHS_SIGNED'::text, 'SIGNED'::text, 'DECLINED'::text, 'TERMINATED'::text]))),
    CONSTRAINT contract_requests_type_check CHECK ((type = ANY (ARRAY['CAPITATION'::text, 'REIMBURSEMENT'::text])))
);
CREATE TABLE public.contracts (
    id uuid NOT NULL,
    status text NOT NULL,
    status_reason text DEFAULT ''::text NOT NULL,
    reason text DEFAULT ''::text NOT NULL,
    is_suspended boolean NOT NULL,
    is_active boolean NOT NULL,
    contract_request_id uuid,
    signed_content_location text DEFAULT ''::text NOT NULL,
    type text NOT NULL,
    id_form text NOT NULL,
    start_date date NOT NULL,
    end_date date NOT NULL,
    contract_number text NOT NULL,
    parent_contract_id uuid,
    medical_programs uuid[] DEFAULT '{}'::uuid[] NOT NULL,
    contractor_legal_entity_id uuid NOT NULL,
    contractor_owner_id uuid NOT NULL,
    contractor_base text NOT NULL,
    contractor_payment_details jsonb NOT NULL,
    contractor_rmsp_amount numeric,
    external_contractor_flag boolean DEFAULT false NOT NULL,
    external_contractors jsonb,
    nhs_legal_entity_id uuid NOT NULL,
    nhs_signer_id uuid NOT NULL,
    nhs_signer_base text NOT NULL,
    nhs_payment_method text NOT NULL,
    nhs_contract_price numeric,
    nhs_signed_date date,
    issue_city text NOT NULL,
    misc text DEFAULT ''::text NOT NULL,
    inserted_at timestamp with time zone NOT NULL,
    inserted_by uuid NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    updated_by uuid NOT NULL,
    CONSTRAINT contracts_period CHECK ((start_date <= end_date)),
    CONSTRAINT contracts_status_check CHECK ((status = ANY (ARRAY['VERIFIED'::text, 'TERMINATED'::text]))),
    CONSTRAINT contracts_type_check CHECK ((type = ANY (ARRAY['CAPITATION'::text, 'REIMBURSEMENT'::text, 'GB_CBP'::text])))
);
CREATE TABLE public.dictionaries (
    name text NOT NULL,
    entries jsonb NOT NULL
);
CREATE TABLE public.divisions (
    id uuid NOT NULL,
    legal_entity_id uuid NOT NULL,
    name text NOT NULL,
    type text NOT NULL,
    status text NOT NULL,
    dls_verified boolean NOT NULL,
    mountain_group boolean NOT NULL,
    email text DEFAULT ''::text NOT NULL,
    addresses jsonb,
    phones jsonb,
    working_hours jsonb
);
CREATE TABLE public.documents (
    id uuid NOT NULL,
    record_id uuid NOT NULL,
    type text NOT NULL,
    sha256 text NOT NULL,
    md5 text NOT NULL,
    size bigint NOT NULL,
    signers jsonb,
    proofs jsonb,
    inserted_at timestamp with time zone NOT NULL,
    inserted_by uuid NOT NULL
);
CREATE TABLE public.drafts (
    id uuid NOT NULL,
    legal_entity_id uuid NOT NULL,
    inserted_at timestamp with time zone NOT NULL
);
CREATE TABLE public.employees (
    id uuid NOT NULL,
    party_id uuid NOT NULL,
    legal_entity_id uuid NOT NULL,
    employee_type text NOT NULL,
    status text NOT NULL,
    is_active boolean NOT NULL,
    "position" text DEFAULT ''::text NOT NULL,
    speciality jsonb
);
CREATE TABLE public.events (
    "position" bigint DEFAULT nextval('public.log_position'::regclass) NOT NULL,
    event_time timestamp with time zone NOT NULL,
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    entity_id uuid NOT NULL,
    contractor_id uuid NOT NULL,
    changed_by uuid NOT NULL,
    event_type text NOT NULL,
    entity_type text NOT NULL,
    properties jsonb NOT NULL
);
CREATE TABLE public.frozen_requests (
    id uuid NOT NULL,
    details bytea NOT NULL
);
ALTER TABLE ONLY public.frozen_requests ALTER COLUMN details SET STORAGE EXTERNAL;
CREATE TABLE public.goose_db_version (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE public.goose_db_version ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.goose_db_version_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE public.job_successes (
    job text NOT NULL,
    finished_at timestamp with time zone NOT NULL
);
CREATE TABLE public.legal_entities (
    id uuid NOT NULL,
    name text NOT NULL,
    edrpou text NOT NULL,
    type text NOT NULL,
    status text NOT NULL,
    is_active boolean NOT NULL,
    nhs_verified boolean NOT NULL,
    is_blocked boolean NOT NULL,
    addresses jsonb
);
CREATE TABLE public.legal_entity_merges (
    id uuid NOT NULL,
    merged_from_id uuid NOT NULL,
    merged_to_id uuid NOT NULL,
    is_active boolean NOT NULL
);
CREATE TABLE public.medical_program_provisions (
    id uuid NOT NULL,
    legal_entity_id uuid NOT NULL,
    division_id uuid NOT NULL,
    medical_program_id uuid NOT NULL,
    contract_number text DEFAULT ''::text NOT NULL,
    msp_legal_entity_id uuid,
    is_active boolean NOT NULL,
    deactivate_reason text DEFAULT ''::text NOT NULL,
    document_id uuid,
    inserted_at timestamp with time zone NOT NULL,
    inserted_by uuid NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    updated_by uuid NOT NULL
);
CREATE TABLE public.medical_programs (
    id uuid NOT NULL,
    name text NOT NULL,
    type text NOT NULL,
    funding_source text NOT NULL,
    is_active boolean NOT NULL
);
CREATE TABLE public.operations (
    id uuid NOT NULL,
    client_id uuid NOT NULL,
    idempotency_key text NOT NULL,
    fingerprint bytea,
    action text NOT NULL,
    request_id uuid NOT NULL,
    contract_type text NOT NULL,
    caller jsonb,
    envelope bytea,
    content bytea,
    signers jsonb,
    proofs jsonb,
    outcome text NOT NULL,
    answer bytea,
    inserted_at timestamp with time zone NOT NULL,
    CONSTRAINT operations_outcome_check CHECK ((outcome = ANY (ARRAY['pending'::text, 'done'::text, 'refused'::text])))
);
ALTER TABLE ONLY public.operations ALTER COLUMN envelope SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.operations ALTER COLUMN content SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.operations ALTER COLUMN answer SET STORAGE EXTERNAL;
CREATE TABLE public.parameters (
    name text NOT NULL,
    items jsonb NOT NULL
);
CREATE TABLE public.parties (
    id uuid NOT NULL,
    tax_id text NOT NULL,
    last_name text NOT NULL,
    first_name text NOT NULL,
    second_name text DEFAULT ''::text NOT NULL
);
CREATE TABLE public.proofs (
    sha256 text NOT NULL,
    kind text NOT NULL,
    der bytea NOT NULL
);
CREATE TABLE public.tokens (
    id uuid NOT NULL,
    hash bytea NOT NULL,
    user_id uuid NOT NULL,
    client_id uuid NOT NULL,
    scopes jsonb NOT NULL,
    inserted_at timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.uploads (
    draft_id uuid NOT NULL,
    type text NOT NULL,
    sha256 text NOT NULL,
    md5 text NOT NULL,
    size bigint NOT NULL
);
CREATE TABLE public.users (
    id uuid NOT NULL,
    party_id uuid NOT NULL,
    is_active boolean NOT NULL,
    roles jsonb
);
CREATE TABLE public.webhook_cursor (
    singleton boolean DEFAULT true NOT NULL,
    "position" bigint NOT NULL,
    CONSTRAINT webhook_cursor_singleton_check CHECK (singleton)
);
CREATE TABLE public.webhook_deliveries (
    endpoint_id uuid NOT NULL,
    "position" bigint NOT NULL,
    event_id uuid NOT NULL,
    state text DEFAULT 'pending'::text NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    result text DEFAULT ''::text NOT NULL,
    queued_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone NOT NULL,
    last_attempt_at timestamp with time zone,
    CONSTRAINT webhook_deliveries_state_check CHECK ((state = ANY (ARRAY['pending'::text, 'delivered'::text, 'failed'::text])))
);
CREATE TABLE public.webhook_endpoints (
    id uuid NOT NULL,
    url text NOT NULL,
    secret text NOT NULL,
    contractor_id uuid,
    starts_after bigint NOT NULL,
    outages integer DEFAULT 0 NOT NULL,
    paused_until timestamp with time zone,
    inserted_at timestamp with time zone NOT NULL
);
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (1, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 1, 'contract_requests', '', '{"misc": "", "type": "CAPITATION", "status": "NEW", "id_form": "PMD_1", "end_date": "2027-12-31", "issue_city": "", "start_date": "2027-01-01", "assignee_id": null, "contract_id": null, "inserted_at": "2026-12-21T07:15:41.456504+00:00", "inserted_by": "c4998b27-df1c-4504-9edd-def53ee84790", "nhs_signer_id": null, "status_reason": "", "contract_number": "", "contractor_base": "на підставі статуту", "nhs_signed_date": null, "nhs_signer_base": "", "medical_programs": [], "nhs_contract_price": null, "nhs_payment_method": "", "parent_contract_id": null, "contractor_owner_id": "b0e3d995-7780-4e8b-81fb-9ae66bbc1f33", "nhs_legal_entity_id": null, "previous_request_id": null, "contractor_divisions": ["17cbb1fe-ee4c-4faf-93cc-da13201509bd", "f570d104-8bfc-4733-b4a5-6950bf7c5c9a"], "external_contractors": null, "contractor_rmsp_amount": null, "external_contractor_flag": false, "contractor_legal_entity_id": "639e8983-be6a-45c4-9e4e-a7878fc18ebd", "contractor_payment_details": {"MFO": "300001", "bank_name": "Вигаданий банк", "payer_account": "UA213000010000026007233566001"}, "contractor_employee_divisions": null}', '\x9f4ed69156ecf69182ce3c42c23f8cbd314494ccb20d251cf98445ed526f8803');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (3, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '01a29774-c38b-77a5-826d-91a93489d740', '321bb7a3-8061-49d5-9f35-317afa38cb90', 1, 'documents', '', '{"md5": "ac1bda3814df1cf401c44f3e04d88f73", "size": 193, "type": "CONTRACT_REQUEST_STATUTE", "proofs": null, "sha256": "e5a636ac00ea3c175d3193c5d05df60ded156dd466043c70d254507ec277e4c2", "signers": null, "record_id": "321bb7a3-8061-49d5-9f35-317afa38cb90", "inserted_at": "2026-12-21T07:15:41.456504+00:00", "inserted_by": "c4998b27-df1c-4504-9edd-def53ee84790"}', '\x9a3059895f4f71acdff354db2e47027753d1d18639714b84886d5043c2cb77c3');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (4, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '01a29774-c38b-77ae-8bdd-2ddd70506410', '321bb7a3-8061-49d5-9f35-317afa38cb90', 1, 'documents', '', '{"md5": "ac1bda3814df1cf401c44f3e04d88f73", "size": 193, "type": "CONTRACT_REQUEST_ADDITIONAL_DOCUMENT", "proofs": null, "sha256": "e5a636ac00ea3c175d3193c5d05df60ded156dd466043c70d254507ec277e4c2", "signers": null, "record_id": "321bb7a3-8061-49d5-9f35-317afa38cb90", "inserted_at": "2026-12-21T07:15:41.456504+00:00", "inserted_by": "c4998b27-df1c-4504-9edd-def53ee84790"}', '\x476e719cdae88bf02e10810c006d3afa888f737c6e29c838c2f46c9bd6918e57');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (5, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '01a29774-c3ce-7907-9499-b639b168bce3', '321bb7a3-8061-49d5-9f35-317afa38cb90', 1, 'documents', '', '{"md5": "d79319cb1867ced258f989f2fd61acd8", "size": 3170, "type": "INITIAL_CONTRACT_REQUEST", "proofs": ["d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961", "e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d", "67d0c16374edf105a659bc8814024a6075b40c4dd85166eb630f0e40cd74cd68", "66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869", "d92f5de38a4208f3ebde52474887087813bfa39b482586ab50bd2deab80aa60b"], "sha256": "ba14b85c5843543ad52fbf861c9926bdda15ea59d6bc1eba8ea8fc56cdc9422f", "signers": [{"drfo": "9000000004", "edrpou": "90000003", "issuer": "Dohovir sandbox CA", "serial": "50FFF84F010D67B4EAF4DFB8C97FBEBF2F81F872", "surname": "Прикладенко", "is_stamp": false, "signed_at": "2026-12-21T07:15:40Z", "common_name": "Прикладенко Тест Тестович", "fingerprint": "7d6d90ecb1c588762e1b2926b5fdb5a35f880a7f9a2ad6f8cd19ef1c9aced5f1", "organization": "Вигаданий заклад 3"}], "record_id": "321bb7a3-8061-49d5-9f35-317afa38cb90", "inserted_at": "2026-12-21T07:15:41.456504+00:00", "inserted_by": "c4998b27-df1c-4504-9edd-def53ee84790"}', '\x06a4e935490de94980f2fcf47c0b9b70649e6204431c56fdd01a262ab7b1bea0');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (6, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 2, 'contract_requests', '{"end_date": "2027-12-31", "start_date": "2027-01-01"}', '{"end_date": "2099-12-31", "start_date": "2099-01-01"}', '\x8d44eacf4bfd1baed0bd904253ad5e0780545f2d53c33fb2c3b0d95c6fb942fc');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (7, '2026-12-21 07:15:41.966551+00', '4e3cc277-570b-4aac-9549-f582aef9748c', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 3, 'contract_requests', '{"status": "NEW", "assignee_id": null}', '{"status": "IN_PROCESS", "assignee_id": "c496ba0d-7499-4290-b44a-5a5b8933a4e4"}', '\x6185289ebc0e9fc64057bb41d1cda5061bc177458ed8b98f44d8710a6f3d1140');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (9, '2026-12-21 07:15:42.096571+00', '4e3cc277-570b-4aac-9549-f582aef9748c', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 4, 'contract_requests', '{"issue_city": "", "nhs_signer_id": null, "nhs_signer_base": "", "nhs_contract_price": null, "nhs_payment_method": "", "nhs_legal_entity_id": null}', '{"issue_city": "Київ", "nhs_signer_id": "c496ba0d-7499-4290-b44a-5a5b8933a4e4", "nhs_signer_base": "на підставі наказу", "nhs_contract_price": 1250000.25, "nhs_payment_method": "BACKWARD", "nhs_legal_entity_id": "f318188a-96d0-441c-9417-7eabde1fdd04"}', '\x1e029b5793fae455ca667e2634381330199d4054b1f16bf2f14541920df68f79');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (10, '2026-12-21 07:15:42.394994+00', '4e3cc277-570b-4aac-9549-f582aef9748c', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 5, 'contract_requests', '{"status": "IN_PROCESS", "contract_number": ""}', '{"status": "APPROVED", "contract_number": "0000-17A6-HA46"}', '\x770660f4ee825ed153e06527451a0c03444f74ab04ff43caebc370589c90a146');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (12, '2026-12-21 07:15:42.394994+00', '4e3cc277-570b-4aac-9549-f582aef9748c', '01a29774-c6cb-75f8-9fce-5887aed89d50', '321bb7a3-8061-49d5-9f35-317afa38cb90', 1, 'documents', '', '{"md5": "64cad3454dd5f2472e7c2c2064b66408", "size": 2819, "type": "CONTRACT_REQUEST_APPROVED", "proofs": ["d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961", "e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d", "397f51265e8e84dc69feb5e4d9ec93b868c45371e0c1ba6249e04255247994e7", "66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869", "9d0393c333aeaa251b85df8d5007b6c369ea425f9ce4298294e199f7bebf7b86"], "sha256": "916f4c630f5b66c00fe47e5e4a2f0a05c17846e9b831e8657d725ce79c20cf7d", "signers": [{"drfo": "9000000002", "edrpou": "90000001", "issuer": "Dohovir sandbox CA", "serial": "5F9718B4309CF9B63F23430B1AE483AC15FADE48", "surname": "Службовенко", "is_stamp": false, "signed_at": "2026-12-21T07:15:42Z", "common_name": "Службовенко Тест Тестович", "fingerprint": "4c0146c48fd3c071c65080409be0193418e870f6f23c4e7162aaba3f12493258", "organization": "Вигадана служба здоров’я"}], "record_id": "321bb7a3-8061-49d5-9f35-317afa38cb90", "inserted_at": "2026-12-21T07:15:42.394994+00:00", "inserted_by": "4e3cc277-570b-4aac-9549-f582aef9748c"}', '\x903cb7f497a1ff3593cd5c1f2129aba2c63a32ec55ae16b74b5aff59cc905163');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (13, '2026-12-21 07:15:42.477182+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 6, 'contract_requests', '{"status": "APPROVED"}', '{"status": "PENDING_NHS_SIGN"}', '\x48f2da4ad55e2b16520baf9f42031b5c536d88ca720a6b6b7a1584daf1fd1c62');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (15, '2026-12-21 07:15:42.702916+00', '4e3cc277-570b-4aac-9549-f582aef9748c', '321bb7a3-8061-49d5-9f35-317afa38cb90', NULL, 7, 'contract_requests', '{"status": "PENDING_NHS_SIGN", "nhs_signed_date": null}', '{"status": "NHS_SIGNED", "nhs_signed_date": "2026-12-21"}', '\x98772e8e61c5b79237562b0167359d84644df8eb98bbec0d9893ba787fb66ad2');
INSERT INTO public.audit_entries ("position", changed_at, changed_by, record_id, parent_id, version, record_type, old_values, new_values, hash) VALUES (17, '2026-12-21 07:15:42.702916+00', '4e3cc277-570b-4aac-9549-f582aef9748c', '01a29774-c7f8-7878-acb6-7455360f7dd6', '321bb7a3-8061-49d5-9f35-317afa38cb90', 1, 'documents', '', '{"md5": "a67eda469f9c91c876297a958447300d", "size": 14856, "type": "SIGNED_CONTENT", "proofs": ["d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961", "e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d", "3d7214aa8384f201d582c7bbcf4b81a9bb2ec25f006f566190d4f8fbc5b271c3", "66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869", "397f51265e8e84dc69feb5e4d9ec93b868c45371e0c1ba6249e04255247994e7", "833bd8d0d255b2c80467a2bec4680da3ee7ba4fd4a5ca190aa5c9a57f092c4e9", "dea72d61599d09906b8a019c4f544e725ba494836f84e3c023077840f22700a8"], "sha256": "7925e1ec74d27a6b0248606376948ee8ddf73491151d57fd96c942583831d5d5", "signers": [{"edrpou": "90000001", "issuer": "Dohovir sandbox CA", "serial": "5F0919F73279A47CF556E329D06EEFC66B8D2B77", "is_stamp": true, "signed_at": "2026-12-21T07:15:42Z", "common_name": "Вигадана служба здоров’я", "fingerprint": "7587d64c934532b4877fe4c5eee18565ff8ecf8ff4ae566ca6dc762c520a762c", "organization": "Вигадана служба здоров’я"}, {"drfo": "9000000002", "edrpou": "90000001", "issuer": "Dohovir sandbox CA", "serial": "5F9718B4309CF9B63F23430B1AE483AC15FADE48", "surname": "Службовенко", "is_stamp": false, "signed_at": "2026-12-21T07:15:42Z", "common_name": "Службовенко Тест Тестович", "fingerprint": "cb04320a934c13a496416c35e6fbb84f3faca6ccf879b25f6e3312de2c633b95", "organization": "Вигадана служба здоров’я"}], "record_id": "321bb7a3-8061-49d5-9f35-317afa38cb90", "inserted_at": "2026-12-21T07:15:42.702916+00:00", "inserted_by": "4e3cc277-570b-4aac-9549-f582aef9748c"}', '\xdf0179d1b5ff56e7119516178c7efd0aff6ece1249877d60983f22e4d0436d3b');
INSERT INTO public.contract_requests (id, status, status_reason, previous_request_id, assignee_id, contract_id, contractor_divisions, contractor_employee_divisions, type, id_form, start_date, end_date, contract_number, parent_contract_id, medical_programs, contractor_legal_entity_id, contractor_owner_id, contractor_base, contractor_payment_details, contractor_rmsp_amount, external_contractor_flag, external_contractors, nhs_legal_entity_id, nhs_signer_id, nhs_signer_base, nhs_payment_method, nhs_contract_price, nhs_signed_date, issue_city, misc, inserted_at, inserted_by, updated_at, updated_by) VALUES ('321bb7a3-8061-49d5-9f35-317afa38cb90', 'NHS_SIGNED', '', NULL, 'c496ba0d-7499-4290-b44a-5a5b8933a4e4', NULL, '{17cbb1fe-ee4c-4faf-93cc-da13201509bd,f570d104-8bfc-4733-b4a5-6950bf7c5c9a}', NULL, 'CAPITATION', 'PMD_1', '2099-01-01', '2099-12-31', '0000-17A6-HA46', NULL, '{}', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'b0e3d995-7780-4e8b-81fb-9ae66bbc1f33', 'на підставі статуту', '{"MFO": "300001", "bank_name": "Вигаданий банк", "payer_account": "UA213000010000026007233566001"}', NULL, false, NULL, 'f318188a-96d0-441c-9417-7eabde1fdd04', 'c496ba0d-7499-4290-b44a-5a5b8933a4e4', 'на підставі наказу', 'BACKWARD', 1250000.25, '2026-12-21', 'Київ', '', '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790', '2026-12-21 07:15:42.702916+00', '4e3cc277-570b-4aac-9549-f582aef9748c');
INSERT INTO public.dictionaries (name, entries) VALUES ('CONTRACT_TYPE', '{"PMD": "Первинна медична допомога", "PMD_1": "Первинна медична допомога, форма 1"}');
INSERT INTO public.dictionaries (name, entries) VALUES ('REIMBURSEMENT_CONTRACT_TYPE', '{"ND_1": "Нецукровий діабет", "PMD_1": "Доступні ліки", "GENERAL": "Загальний договір про реімбурсацію", "INSULIN_1": "Інсуліни", "PSYCHIATRY": "Розлади психіки та поведінки"}');
INSERT INTO public.dictionaries (name, entries) VALUES ('CONTRACT_PAYMENT_METHOD', '{"FORWARD": "Попередня оплата", "BACKWARD": "Оплата за фактом"}');
INSERT INTO public.divisions (id, legal_entity_id, name, type, status, dls_verified, mountain_group, email, addresses, phones, working_hours) VALUES ('17cbb1fe-ee4c-4faf-93cc-da13201509bd', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'Відділення № 5', 'CLINIC', 'ACTIVE', true, false, 'division@example.com', '[{"zip": "00000", "area": "Вигадана", "type": "RESIDENCE", "street": "Тестова", "country": "UA", "building": "1", "settlement": "Прикладове", "street_type": "STREET", "settlement_type": "CITY"}]', '[{"type": "LAND_LINE", "number": "+380000000000"}]', '{"mon": [["08.00", "18.00"]]}');
INSERT INTO public.divisions (id, legal_entity_id, name, type, status, dls_verified, mountain_group, email, addresses, phones, working_hours) VALUES ('f570d104-8bfc-4733-b4a5-6950bf7c5c9a', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'Відділення № 6', 'CLINIC', 'ACTIVE', true, false, 'division@example.com', '[{"zip": "00000", "area": "Вигадана", "type": "RESIDENCE", "street": "Тестова", "country": "UA", "building": "1", "settlement": "Прикладове", "street_type": "STREET", "settlement_type": "CITY"}]', '[{"type": "LAND_LINE", "number": "+380000000000"}]', '{"mon": [["08.00", "18.00"]]}');
INSERT INTO public.documents (id, record_id, type, sha256, md5, size, signers, proofs, inserted_at, inserted_by) VALUES ('01a29774-c38b-77a5-826d-91a93489d740', '321bb7a3-8061-49d5-9f35-317afa38cb90', 'CONTRACT_REQUEST_STATUTE', 'e5a636ac00ea3c175d3193c5d05df60ded156dd466043c70d254507ec277e4c2', 'ac1bda3814df1cf401c44f3e04d88f73', 193, NULL, NULL, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790');
INSERT INTO public.documents (id, record_id, type, sha256, md5, size, signers, proofs, inserted_at, inserted_by) VALUES ('01a29774-c38b-77ae-8bdd-2ddd70506410', '321bb7a3-8061-49d5-9f35-317afa38cb90', 'CONTRACT_REQUEST_ADDITIONAL_DOCUMENT', 'e5a636ac00ea3c175d3193c5d05df60ded156dd466043c70d254507ec277e4c2', 'ac1bda3814df1cf401c44f3e04d88f73', 193, NULL, NULL, '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790');
INSERT INTO public.documents (id, record_id, type, sha256, md5, size, signers, proofs, inserted_at, inserted_by) VALUES ('01a29774-c3ce-7907-9499-b639b168bce3', '321bb7a3-8061-49d5-9f35-317afa38cb90', 'INITIAL_CONTRACT_REQUEST', 'ba14b85c5843543ad52fbf861c9926bdda15ea59d6bc1eba8ea8fc56cdc9422f', 'd79319cb1867ced258f989f2fd61acd8', 3170, '[{"drfo": "9000000004", "edrpou": "90000003", "issuer": "Dohovir sandbox CA", "serial": "50FFF84F010D67B4EAF4DFB8C97FBEBF2F81F872", "surname": "Прикладенко", "is_stamp": false, "signed_at": "2026-12-21T07:15:40Z", "common_name": "Прикладенко Тест Тестович", "fingerprint": "7d6d90ecb1c588762e1b2926b5fdb5a35f880a7f9a2ad6f8cd19ef1c9aced5f1", "organization": "Вигаданий заклад 3"}]', '["d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961", "e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d", "67d0c16374edf105a659bc8814024a6075b40c4dd85166eb630f0e40cd74cd68", "66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869", "d92f5de38a4208f3ebde52474887087813bfa39b482586ab50bd2deab80aa60b"]', '2026-12-21 07:15:41.456504+00', 'c4998b27-df1c-4504-9edd-def53ee84790');
INSERT INTO public.documents (id, record_id, type, sha256, md5, size, signers, proofs, inserted_at, inserted_by) VALUES ('01a29774-c6cb-75f8-9fce-5887aed89d50', '321bb7a3-8061-49d5-9f35-317afa38cb90', 'CONTRACT_REQUEST_APPROVED', '916f4c630f5b66c00fe47e5e4a2f0a05c17846e9b831e8657d725ce79c20cf7d', '64cad3454dd5f2472e7c2c2064b66408', 2819, '[{"drfo": "9000000002", "edrpou": "90000001", "issuer": "Dohovir sandbox CA", "serial": "5F9718B4309CF9B63F23430B1AE483AC15FADE48", "surname": "Службовенко", "is_stamp": false, "signed_at": "2026-12-21T07:15:42Z", "common_name": "Службовенко Тест Тестович", "fingerprint": "4c0146c48fd3c071c65080409be0193418e870f6f23c4e7162aaba3f12493258", "organization": "Вигадана служба здоров’я"}]', '["d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961", "e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d", "397f51265e8e84dc69feb5e4d9ec93b868c45371e0c1ba6249e04255247994e7", "66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869", "9d0393c333aeaa251b85df8d5007b6c369ea425f9ce4298294e199f7bebf7b86"]', '2026-12-21 07:15:42.394994+00', '4e3cc277-570b-4aac-9549-f582aef9748c');
INSERT INTO public.documents (id, record_id, type, sha256, md5, size, signers, proofs, inserted_at, inserted_by) VALUES ('01a29774-c7f8-7878-acb6-7455360f7dd6', '321bb7a3-8061-49d5-9f35-317afa38cb90', 'SIGNED_CONTENT', '7925e1ec74d27a6b0248606376948ee8ddf73491151d57fd96c942583831d5d5', 'a67eda469f9c91c876297a958447300d', 14856, '[{"edrpou": "90000001", "issuer": "Dohovir sandbox CA", "serial": "5F0919F73279A47CF556E329D06EEFC66B8D2B77", "is_stamp": true, "signed_at": "2026-12-21T07:15:42Z", "common_name": "Вигадана служба здоров’я", "fingerprint": "7587d64c934532b4877fe4c5eee18565ff8ecf8ff4ae566ca6dc762c520a762c", "organization": "Вигадана служба здоров’я"}, {"drfo": "9000000002", "edrpou": "90000001", "issuer": "Dohovir sandbox CA", "serial": "5F9718B4309CF9B63F23430B1AE483AC15FADE48", "surname": "Службовенко", "is_stamp": false, "signed_at": "2026-12-21T07:15:42Z", "common_name": "Службовенко Тест Тестович", "fingerprint": "cb04320a934c13a496416c35e6fbb84f3faca6ccf879b25f6e3312de2c633b95", "organization": "Вигадана служба здоров’я"}]', '["d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961", "e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d", "3d7214aa8384f201d582c7bbcf4b81a9bb2ec25f006f566190d4f8fbc5b271c3", "66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869", "397f51265e8e84dc69feb5e4d9ec93b868c45371e0c1ba6249e04255247994e7", "833bd8d0d255b2c80467a2bec4680da3ee7ba4fd4a5ca190aa5c9a57f092c4e9", "dea72d61599d09906b8a019c4f544e725ba494836f84e3c023077840f22700a8"]', '2026-12-21 07:15:42.702916+00', '4e3cc277-570b-4aac-9549-f582aef9748c');
INSERT INTO public.employees (id, party_id, legal_entity_id, employee_type, status, is_active, "position", speciality) VALUES ('c496ba0d-7499-4290-b44a-5a5b8933a4e4', '182c648d-c66a-4006-887a-f83b1c208660', 'f318188a-96d0-441c-9417-7eabde1fdd04', 'NHS', 'APPROVED', true, '', NULL);
INSERT INTO public.employees (id, party_id, legal_entity_id, employee_type, status, is_active, "position", speciality) VALUES ('b0e3d995-7780-4e8b-81fb-9ae66bbc1f33', 'd3124583-461f-4654-a577-9667b5bd91b7', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'OWNER', 'APPROVED', true, '', NULL);
INSERT INTO public.events ("position", event_time, id, entity_id, contractor_id, changed_by, event_type, entity_type, properties) VALUES (2, '2026-12-21 07:15:41.456504+00', '182c5027-80df-47f3-890d-4bcc1637f205', '321bb7a3-8061-49d5-9f35-317afa38cb90', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'c4998b27-df1c-4504-9edd-def53ee84790', 'CreationEvent', 'Contract_request', '{"status": {"new_value": "NEW"}}');
INSERT INTO public.events ("position", event_time, id, entity_id, contractor_id, changed_by, event_type, entity_type, properties) VALUES (8, '2026-12-21 07:15:41.966551+00', 'e36d423d-dab2-4b49-8a72-d9f3132af9fd', '321bb7a3-8061-49d5-9f35-317afa38cb90', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', '4e3cc277-570b-4aac-9549-f582aef9748c', 'StatusChangeEvent', 'Contract_request', '{"status": {"new_value": "IN_PROCESS"}}');
INSERT INTO public.events ("position", event_time, id, entity_id, contractor_id, changed_by, event_type, entity_type, properties) VALUES (11, '2026-12-21 07:15:42.394994+00', '3b717886-a049-40f6-b33b-c4a89eee2e51', '321bb7a3-8061-49d5-9f35-317afa38cb90', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', '4e3cc277-570b-4aac-9549-f582aef9748c', 'StatusChangeEvent', 'Contract_request', '{"status": {"new_value": "APPROVED"}}');
INSERT INTO public.events ("position", event_time, id, entity_id, contractor_id, changed_by, event_type, entity_type, properties) VALUES (14, '2026-12-21 07:15:42.477182+00', '2a7ed4ce-b368-4f10-8fa1-54c810b5261d', '321bb7a3-8061-49d5-9f35-317afa38cb90', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'c4998b27-df1c-4504-9edd-def53ee84790', 'StatusChangeEvent', 'Contract_request', '{"status": {"new_value": "PENDING_NHS_SIGN"}}');
INSERT INTO public.events ("position", event_time, id, entity_id, contractor_id, changed_by, event_type, entity_type, properties) VALUES (16, '2026-12-21 07:15:42.702916+00', 'dbe117e4-1557-4f05-b430-baa0145e9e89', '321bb7a3-8061-49d5-9f35-317afa38cb90', '639e8983-be6a-45c4-9e4e-a7878fc18ebd', '4e3cc277-570b-4aac-9549-f582aef9748c', 'StatusChangeEvent', 'Contract_request', '{"status": {"new_value": "NHS_SIGNED"}}');
INSERT INTO public.frozen_requests (id, details) VALUES ('321bb7a3-8061-49d5-9f35-317afa38cb90', '\x7b226964223a2233323162623761332d383036312d343964352d396633352d333137616661333863623930222c22737461747573223a2250454e44494e475f4e48535f5349474e222c2261737369676e65655f6964223a2263343936626130642d373439392d343239302d623434612d356135623839333361346534222c2274797065223a2243415049544154494f4e222c2269645f666f726d223a22504d445f31222c2273746172745f64617465223a22323039392d30312d3031222c22656e645f64617465223a22323039392d31322d3331222c22636f6e74726163745f6e756d626572223a22303030302d313741362d48413436222c22636f6e74726163746f725f6c6567616c5f656e746974795f6964223a2236333965383938332d626536612d343563342d396534652d613738373866633138656264222c22636f6e74726163746f725f6f776e65725f6964223a2262306533643939352d373738302d346538622d383166622d396165363662626331663333222c22636f6e74726163746f725f62617365223a22d0bdd0b020d0bfd196d0b4d181d182d0b0d0b2d19620d181d182d0b0d182d183d182d183222c22636f6e74726163746f725f7061796d656e745f64657461696c73223a7b2262616e6b5f6e616d65223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b8d0b920d0b1d0b0d0bdd0ba222c224d464f223a22333030303031222c2270617965725f6163636f756e74223a225541323133303030303130303030303236303037323333353636303031227d2c22636f6e74726163746f725f726d73705f616d6f756e74223a302c2265787465726e616c5f636f6e74726163746f725f666c6167223a66616c73652c226e68735f6c6567616c5f656e746974795f6964223a2266333138313838612d393664302d343431632d393431372d376561626465316664643034222c226e68735f7369676e65725f6964223a2263343936626130642d373439392d343239302d623434612d356135623839333361346534222c226e68735f7369676e65725f62617365223a22d0bdd0b020d0bfd196d0b4d181d182d0b0d0b2d19620d0bdd0b0d0bad0b0d0b7d183222c226e68735f7061796d656e745f6d6574686f64223a224241434b57415244222c226e68735f636f6e74726163745f7072696365223a313235303030302e32352c2269737375655f63697479223a22d09ad0b8d197d0b2222c22696e7365727465645f6174223a22323032362d31322d32315430373a31353a34312e3435363530345a222c22696e7365727465645f6279223a2263343939386232372d646631632d343530342d396564642d646566353365653834373930222c22757064617465645f6174223a22323032362d31322d32315430373a31353a34322e3437373138325a222c22757064617465645f6279223a2263343939386232372d646631632d343530342d396564642d646566353365653834373930222c22636f6e74726163745f74797065223a2243415049544154494f4e222c22636f6e74726163746f725f6c6567616c5f656e74697479223a7b226964223a2236333965383938332d626536612d343563342d396534652d613738373866633138656264222c226e616d65223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b8d0b920d0b7d0b0d0bad0bbd0b0d0b42033222c22656472706f75223a223930303030303033222c22616464726573736573223a5b7b2274797065223a225245534944454e4345222c22636f756e747279223a225541222c2261726561223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b0222c22736574746c656d656e74223a22d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b5222c22736574746c656d656e745f74797065223a2243495459222c227374726565745f74797065223a22535452454554222c22737472656574223a22d0a2d0b5d181d182d0bed0b2d0b0222c226275696c64696e67223a2231222c227a6970223a223030303030227d5d7d2c22636f6e74726163746f725f6f776e6572223a7b226964223a2262306533643939352d373738302d346538622d383166622d396165363662626331663333222c227061727479223a7b2266697273745f6e616d65223a22d0a2d0b5d181d182222c226c6173745f6e616d65223a22d09fd180d0b8d0bad0bbd0b0d0b4d0b5d0bdd0bad0be222c227365636f6e645f6e616d65223a22d0a2d0b5d181d182d0bed0b2d0b8d187227d7d2c226e68735f6c6567616c5f656e74697479223a7b226964223a2266333138313838612d393664302d343431632d393431372d376561626465316664643034222c226e616d65223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d181d0bbd183d0b6d0b1d0b020d0b7d0b4d0bed180d0bed0b2e28099d18f222c22656472706f75223a223930303030303031222c22616464726573736573223a5b7b2274797065223a225245534944454e4345222c22636f756e747279223a225541222c2261726561223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b0222c22736574746c656d656e74223a22d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b5222c22736574746c656d656e745f74797065223a2243495459222c227374726565745f74797065223a22535452454554222c22737472656574223a22d0a2d0b5d181d182d0bed0b2d0b0222c226275696c64696e67223a2231222c227a6970223a223030303030227d5d7d2c226e68735f7369676e6572223a7b226964223a2263343936626130642d373439392d343239302d623434612d356135623839333361346534222c227061727479223a7b2266697273745f6e616d65223a22d0a2d0b5d181d182222c226c6173745f6e616d65223a22d0a1d0bbd183d0b6d0b1d0bed0b2d0b5d0bdd0bad0be222c227365636f6e645f6e616d65223a22d0a2d0b5d181d182d0bed0b2d0b8d187227d7d2c22636f6e74726163746f725f6469766973696f6e73223a5b7b226964223a2231376362623166652d656534632d346661662d393363632d646131333230313530396264222c226e616d65223a22d092d196d0b4d0b4d196d0bbd0b5d0bdd0bdd18f20e284962035222c22616464726573736573223a5b7b2274797065223a225245534944454e4345222c22636f756e747279223a225541222c2261726561223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b0222c22736574746c656d656e74223a22d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b5222c22736574746c656d656e745f74797065223a2243495459222c227374726565745f74797065223a22535452454554222c22737472656574223a22d0a2d0b5d181d182d0bed0b2d0b0222c226275696c64696e67223a2231222c227a6970223a223030303030227d5d2c2270686f6e6573223a5b7b2274797065223a224c414e445f4c494e45222c226e756d626572223a222b333830303030303030303030227d5d2c22656d61696c223a226469766973696f6e406578616d706c652e636f6d222c22776f726b696e675f686f757273223a7b226d6f6e223a5b5b2230382e3030222c2231382e3030225d5d7d2c226d6f756e7461696e5f67726f7570223a66616c73657d2c7b226964223a2266353730643130342d386266632d343733332d623461352d363935306266376335633961222c226e616d65223a22d092d196d0b4d0b4d196d0bbd0b5d0bdd0bdd18f20e284962036222c22616464726573736573223a5b7b2274797065223a225245534944454e4345222c22636f756e747279223a225541222c2261726561223a22d092d0b8d0b3d0b0d0b4d0b0d0bdd0b0222c22736574746c656d656e74223a22d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b5222c22736574746c656d656e745f74797065223a2243495459222c227374726565745f74797065223a22535452454554222c22737472656574223a22d0a2d0b5d181d182d0bed0b2d0b0222c226275696c64696e67223a2231222c227a6970223a223030303030227d5d2c2270686f6e6573223a5b7b2274797065223a224c414e445f4c494e45222c226e756d626572223a222b333830303030303030303030227d5d2c22656d61696c223a226469766973696f6e406578616d706c652e636f6d222c22776f726b696e675f686f757273223a7b226d6f6e223a5b5b2230382e3030222c2231382e3030225d5d7d2c226d6f756e7461696e5f67726f7570223a66616c73657d5d2c22636f6e74726163746f725f656d706c6f7965655f6469766973696f6e73223a5b5d2c227072696e746f75745f636f6e74656e74223a225c753030336321444f43545950452068746d6c5c75303033655c6e5c753030336368746d6c206c616e673d5c22756b5c225c75303033655c6e5c7530303363686561645c75303033655c6e5c75303033636d65746120636861727365743d5c227574662d385c225c75303033655c6e5c75303033636d657461206e616d653d5c2276696577706f72745c2220636f6e74656e743d5c2277696474683d6465766963652d77696474682c20696e697469616c2d7363616c653d315c225c75303033655c6e5c75303033637469746c655c7530303365d094d0bed0b3d0bed0b2d196d18020e2849620303030302d313741362d484134365c75303033632f7469746c655c75303033655c6e5c75303033637374796c655c75303033655c6e626f64797b666f6e743a313270742f312e3435205c2254696d6573204e657720526f6d616e5c222c73657269663b6d61782d77696474683a3138306d6d3b6d617267696e3a31356d6d206175746f3b70616464696e673a3020356d6d3b636f6c6f723a233030303b6261636b67726f756e643a236666667d5c6e68312c68322c2e63656e7465727b746578742d616c69676e3a63656e7465727d68317b666f6e742d73697a653a313570743b6d617267696e3a307d68327b666f6e742d73697a653a313270743b6d617267696e3a312e33656d2030202e34656d7d5c6e707b6d617267696e3a2e34656d20303b746578742d616c69676e3a6a7573746966793b6f766572666c6f772d777261703a616e7977686572657d2e6c696e65737b77686974652d73706163653a7072652d6c696e657d5c6e7461626c657b77696474683a313030253b626f726465722d636f6c6c617073653a636f6c6c617073657d74642c74687b626f726465723a31707820736f6c69643b70616464696e673a337078203670783b746578742d616c69676e3a6c6566743b766572746963616c2d616c69676e3a746f707d5c6e2e73696465737b7461626c652d6c61796f75743a66697865643b627265616b2d696e736964653a61766f69647d2e73696465732074647b626f726465723a303b70616464696e673a302031327078203020303b6f766572666c6f772d777261703a616e7977686572657d2e7369676e6572732074647b70616464696e672d746f703a31656d7d5c6e406d65646961207072696e747b2e616e6e65787b627265616b2d6265666f72653a706167657d7d5c6e5c75303033632f7374796c655c75303033655c6e5c75303033632f686561645c75303033655c6e5c7530303363626f64795c75303033655c6e5c753030336368315c7530303365d094d09ed093d09ed092d086d0a020e2849620303030302d313741362d484134365c75303033632f68315c75303033655c6e5c75303033637020636c6173733d5c2263656e7465725c225c7530303365d0bfd180d0be20d0bcd0b5d0b4d0b8d187d0bdd0b520d0bed0b1d181d0bbd183d0b3d0bed0b2d183d0b2d0b0d0bdd0bdd18f20d0bdd0b0d181d0b5d0bbd0b5d0bdd0bdd18f20d0b7d0b020d0bfd180d0bed0b3d180d0b0d0bcd0bed18e20d0bcd0b5d0b4d0b8d187d0bdd0b8d18520d0b3d0b0d180d0b0d0bdd182d196d0b95c753030336362725c7530303365d09fd0b5d180d0b2d0b8d0bdd0bdd0b020d0bcd0b5d0b4d0b8d187d0bdd0b020d0b4d0bed0bfd0bed0bcd0bed0b3d0b02c20d184d0bed180d0bcd0b020315c75303033632f705c75303033655c6e5c6e5c7530303363705c7530303365d09cd196d181d186d0b520d183d0bad0bbd0b0d0b4d0b5d0bdd0bdd18f3a20d09ad0b8d197d0b25c75303033632f705c75303033655c6e5c7530303363705c75303033655c7530303363625c7530303365d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d181d0bbd183d0b6d0b1d0b020d0b7d0b4d0bed180d0bed0b2e28099d18f5c75303033632f625c75303033652028d0b4d0b0d0bbd19620e2809420d097d0b0d0bcd0bed0b2d0bdd0b8d0ba292c20d0b2d196d0b420d196d0bcd0b5d0bdd19620d18fd0bad0bed0b3d0be20d0b4d196d19420d0a1d0bbd183d0b6d0b1d0bed0b2d0b5d0bdd0bad0be20d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d18720d0bdd0b020d0bfd196d0b4d181d182d0b0d0b2d19620d0bdd0b0d0bad0b0d0b7d1832c20d0b720d0bed0b4d0bdd196d194d19720d181d182d0bed180d0bed0bdd0b82c20d182d0b05c6e5c7530303363625c7530303365d092d0b8d0b3d0b0d0b4d0b0d0bdd0b8d0b920d0b7d0b0d0bad0bbd0b0d0b420335c75303033632f625c75303033652028d0b4d0b0d0bbd19620e2809420d092d0b8d0bad0bed0bdd0b0d0b2d0b5d186d18c292c20d0b2d196d0b420d196d0bcd0b5d0bdd19620d18fd0bad0bed0b3d0be20d0b4d196d19420d09fd180d0b8d0bad0bbd0b0d0b4d0b5d0bdd0bad0be20d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d18720d0bdd0b020d0bfd196d0b4d181d182d0b0d0b2d19620d181d182d0b0d182d183d182d1832c20d0b720d0b4d180d183d0b3d0bed19720d181d182d0bed180d0bed0bdd0b85c6e28d180d0b0d0b7d0bed0bc20e2809420d0a1d182d0bed180d0bed0bdd0b8292c20d183d0bad0bbd0b0d0bbd0b820d186d0b5d0b920d094d0bed0b3d0bed0b2d196d18020d0bfd180d0be20d182d0b0d0bad0b52e5c75303033632f705c75303033655c6e5c753030336368325c7530303365312e20d09fd180d0b5d0b4d0bcd0b5d18220d094d0bed0b3d0bed0b2d0bed180d1835c75303033632f68325c75303033655c6e5c7530303363705c7530303365312e312e20d092d0b8d0bad0bed0bdd0b0d0b2d0b5d186d18c20d0bdd0b0d0b4d0b0d19420d0bfd0b0d186d196d194d0bdd182d0b0d0bc20d0bcd0b5d0b4d0b8d187d0bdd19620d0bfd0bed181d0bbd183d0b3d0b820d0b7d0b020d0bfd180d0bed0b3d180d0b0d0bcd0bed18e20d0bcd0b5d0b4d0b8d187d0bdd0b8d18520d0b3d0b0d180d0b0d0bdd182d196d0b920d18320d0bcd196d181d186d18fd1852c20d0b7d0b0d0b7d0bdd0b0d187d0b5d0bdd0b8d18520d18320d0b4d0bed0b4d0b0d182d0bad1832c20d0b020d097d0b0d0bcd0bed0b2d0bdd0b8d0ba20d0bed0bfd0bbd0b0d187d183d19420d186d19620d0bfd0bed181d0bbd183d0b3d0b82e5c75303033632f705c75303033655c6e5c6e5c753030336368325c7530303365322e20d09ed0b1d0bed0b2e28099d18fd0b7d0bad0b820d0a1d182d0bed180d196d0bd5c75303033632f68325c75303033655c6e5c7530303363705c7530303365322e312e20d092d0b8d0bad0bed0bdd0b0d0b2d0b5d186d18c20d0bdd0b0d0b4d0b0d19420d0bfd0bed181d0bbd183d0b3d0b820d181d0b2d0bed194d187d0b0d181d0bdd0be20d182d0b020d18fd0bad196d181d0bdd0be2c20d0bdd0b520d0b1d0b5d180d0b520d0b7d0b020d0bdd0b8d18520d0bfd0bbd0b0d182d0b820d0b720d0bfd0b0d186d196d194d0bdd182d196d0b22c20d0b2d0bdd0bed181d0b8d182d18c20d0b4d0bed181d182d0bed0b2d196d180d0bdd19620d0b2d196d0b4d0bed0bcd0bed181d182d19620d0b4d0be20d0b5d0bbd0b5d0bad182d180d0bed0bdd0bdd0bed19720d181d0b8d181d182d0b5d0bcd0b820d0bed185d0bed180d0bed0bdd0b820d0b7d0b4d0bed180d0bed0b2e28099d18f5c6ed182d0b020d0bfd0bed0b2d196d0b4d0bed0bcd0bbd18fd19420d097d0b0d0bcd0bed0b2d0bdd0b8d0bad0b020d0bfd180d0be20d0b7d0bcd196d0bdd0b82c20d189d0be20d0b2d0bfd0bbd0b8d0b2d0b0d18ed182d18c20d0bdd0b020d0b2d0b8d0bad0bed0bdd0b0d0bdd0bdd18f20d094d0bed0b3d0bed0b2d0bed180d1832e5c75303033632f705c75303033655c6e5c7530303363705c7530303365322e322e20d097d0b0d0bcd0bed0b2d0bdd0b8d0ba20d0bfd0b5d180d0b5d0b2d196d180d18fd19420d0b7d0b2d196d182d0b820d092d0b8d0bad0bed0bdd0b0d0b2d186d18f2c20d0bed0bfd0bbd0b0d187d183d19420d0bdd0b0d0b4d0b0d0bdd19620d0bfd0bed181d0bbd183d0b3d0b820d182d0b020d0b7d0b4d196d0b9d181d0bdd18ed19420d0bcd0bed0bdd196d182d0bed180d0b8d0bdd0b320d0b2d0b8d0bad0bed0bdd0b0d0bdd0bdd18f20d094d0bed0b3d0bed0b2d0bed180d1832e5c75303033632f705c75303033655c6e5c753030336368325c7530303365332e20d0a6d196d0bdd0b020d182d0b020d0bfd0bed180d18fd0b4d0bed0ba20d0bed0bfd0bbd0b0d182d0b85c75303033632f68325c75303033655c6e5c7530303363705c7530303365332e312e20d0a6d196d0bdd0b020d094d0bed0b3d0bed0b2d0bed180d18320d181d182d0b0d0bdd0bed0b2d0b8d182d18c205c7530303363625c753030336531c2a0323530c2a03030302c323520d0b3d180d0bd5c75303033632f625c75303033652e5c75303033632f705c75303033655c6e5c7530303363705c7530303365332e322e20d0a1d0bfd0bed181d196d0b120d0bed0bfd0bbd0b0d182d0b83a20d09ed0bfd0bbd0b0d182d0b020d0b7d0b020d184d0b0d0bad182d0bed0bc2e20d09ad0bed188d182d0b820d0bfd0b5d180d0b5d180d0b0d185d0bed0b2d183d18ed182d18cd181d18f20d0bdd0b020d180d0b0d185d183d0bdd0bed0ba20d092d0b8d0bad0bed0bdd0b0d0b2d186d18f2c20d0b7d0b0d0b7d0bdd0b0d187d0b5d0bdd0b8d0b920d18320d180d0bed0b7d0b4d196d0bbd19620362e5c75303033632f705c75303033655c6e5c753030336368325c7530303365342e20d0a1d182d180d0bed0ba20d0b4d196d1972c20d0b7d0bcd196d0bdd0b020d182d0b020d0bfd180d0b8d0bfd0b8d0bdd0b5d0bdd0bdd18f5c75303033632f68325c75303033655c6e5c7530303363705c7530303365342e312e20d094d0bed0b3d0bed0b2d196d18020d0b4d196d19420d0b72030312e30312e3230393920d0b4d0be2033312e31322e3230393920d0b2d0bad0bbd18ed187d0bdd0be2e5c75303033632f705c75303033655c6e5c7530303363705c7530303365342e322e20d097d0bcd196d0bdd0b820d0b2d0bdd0bed181d18fd182d18cd181d18f20d0bfd196d0b4d0bfd0b8d181d0b0d0bdd0bdd18fd0bc20d0bdd0bed0b2d0bed19720d180d0b5d0b4d0b0d0bad186d196d19720d094d0bed0b3d0bed0b2d0bed180d1832c20d18fd0bad0b020d0b7d0b1d0b5d180d196d0b3d0b0d19420d0b9d0bed0b3d0be20d0bdd0bed0bcd0b5d1802e5c75303033632f705c75303033655c6e5c7530303363705c7530303365342e332e20d094d0bed0b3d0bed0b2d196d18020d0bcd0bed0b6d0b520d0b1d183d182d0b820d0b7d183d0bfd0b8d0bdd0b5d0bdd0be20d0b0d0b1d0be20d0bfd180d0b8d0bfd0b8d0bdd0b5d0bdd0be20d0b4d0bed181d182d180d0bed0bad0bed0b2d0be20d18320d0b2d0b8d0bfd0b0d0b4d0bad0b0d18520d19620d0bfd0bed180d18fd0b4d0bad1832c20d0b2d0b8d0b7d0bdd0b0d187d0b5d0bdd0b8d18520d0b7d0b0d0bad0bed0bdd0bed0b4d0b0d0b2d181d182d0b2d0bed0bc2e5c75303033632f705c75303033655c6e5c753030336368325c7530303365352e20d086d0bdd188d19620d183d0bcd0bed0b2d0b85c75303033632f68325c75303033655c6e5c7530303363705c7530303365352e312e20d097d0b020d0bdd0b5d0b2d0b8d0bad0bed0bdd0b0d0bdd0bdd18f20d0b7d0bed0b1d0bed0b2e28099d18fd0b7d0b0d0bdd18c20d0a1d182d0bed180d0bed0bdd0b820d0b2d196d0b4d0bfd0bed0b2d196d0b4d0b0d18ed182d18c20d0b7d0b3d196d0b4d0bdd0be20d196d0b720d0b7d0b0d0bad0bed0bdd0bed0b4d0b0d0b2d181d182d0b2d0bed0bc20d0a3d0bad180d0b0d197d0bdd0b82e20d0a1d0bfd0bed180d0b820d0b2d0b8d180d196d188d183d18ed182d18cd181d18f20d0bfd0b5d180d0b5d0b3d0bed0b2d0bed180d0b0d0bcd0b82c20d0b020d0b1d0b5d0b720d0b7d0b3d0bed0b4d0b820e2809420d18320d181d183d0b4d1962e5c75303033632f705c75303033655c6e5c7530303363705c7530303365352e322e20d094d0bed0b3d0bed0b2d196d18020d183d0bad0bbd0b0d0b4d0b5d0bdd0be20d0b220d0b5d0bbd0b5d0bad182d180d0bed0bdd0bdd196d0b920d184d0bed180d0bcd19620d182d0b020d181d0bad180d196d0bfd0bbd0b5d0bdd0be20d0bad0b2d0b0d0bbd196d184d196d0bad0bed0b2d0b0d0bdd0b8d0bcd0b820d0b5d0bbd0b5d0bad182d180d0bed0bdd0bdd0b8d0bcd0b820d0bfd196d0b4d0bfd0b8d181d0b0d0bcd0b820d0a1d182d0bed180d196d0bd20d19620d0bfd0b5d187d0b0d182d0bad0bed18e20d097d0b0d0bcd0bed0b2d0bdd0b8d0bad0b02e5c6ed094d0b0d182d0bed18e20d0bfd196d0b4d0bfd0b8d181d0b0d0bdd0bdd18f20d19420d0b4d0b0d182d0b020d0b5d0bbd0b5d0bad182d180d0bed0bdd0bdd0bed19720d0bfd0bed0b7d0bdd0b0d187d0bad0b820d187d0b0d181d18320d0bed181d182d0b0d0bdd0bdd18cd0bed0b3d0be20d0bfd196d0b4d0bfd0b8d181d1832e20d094d0bed0b4d0b0d182d0bad0b820d19420d0bdd0b5d0b2d196d0b4e28099d194d0bcd0bdd0bed18e20d187d0b0d181d182d0b8d0bdd0bed18e20d094d0bed0b3d0bed0b2d0bed180d1832e5c75303033632f705c75303033655c6e5c6e5c753030336368325c7530303365362e20d0a0d0b5d0bad0b2d196d0b7d0b8d182d0b820d0a1d182d0bed180d196d0bd5c75303033632f68325c75303033655c6e5c75303033637461626c6520636c6173733d5c2273696465735c225c75303033655c753030336374725c75303033655c6e5c753030336374645c75303033655c7530303363625c7530303365d097d0b0d0bcd0bed0b2d0bdd0b8d0ba5c75303033632f625c75303033655c753030336362725c7530303365d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d181d0bbd183d0b6d0b1d0b020d0b7d0b4d0bed180d0bed0b2e28099d18f5c753030336362725c7530303365d09ad0bed0b420d084d094d0a0d09fd09ed0a32039303030303030315c753030336362725c7530303365d0b2d183d0bb2e20d0a2d0b5d181d182d0bed0b2d0b02c20312c20d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b52c20d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d0bed0b1d0bb2e2c2030303030305c75303033632f74645c75303033655c6e5c753030336374645c75303033655c7530303363625c7530303365d092d0b8d0bad0bed0bdd0b0d0b2d0b5d186d18c5c75303033632f625c75303033655c753030336362725c7530303365d092d0b8d0b3d0b0d0b4d0b0d0bdd0b8d0b920d0b7d0b0d0bad0bbd0b0d0b420335c753030336362725c7530303365d09ad0bed0b420d084d094d0a0d09fd09ed0a32028d0a0d09dd09ed09ad09fd09f292039303030303030335c753030336362725c7530303365d0b2d183d0bb2e20d0a2d0b5d181d182d0bed0b2d0b02c20312c20d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b52c20d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d0bed0b1d0bb2e2c2030303030305c753030336362725c75303033655c6ed0a0d0b0d185d183d0bdd0bed0ba2055413231333030303031303030303032363030373233333536363030315c753030336362725c7530303365d092d0b8d0b3d0b0d0b4d0b0d0bdd0b8d0b920d0b1d0b0d0bdd0ba2c20d09cd0a4d09e203330303030315c75303033632f74645c75303033655c6e5c75303033632f74725c75303033655c7530303363747220636c6173733d5c227369676e6572735c225c75303033655c753030336374645c7530303365d0a1d0bbd183d0b6d0b1d0bed0b2d0b5d0bdd0bad0be20d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d1875c75303033632f74645c75303033655c753030336374645c7530303365d09fd180d0b8d0bad0bbd0b0d0b4d0b5d0bdd0bad0be20d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d1875c75303033632f74645c75303033655c75303033632f74725c75303033655c75303033632f7461626c655c75303033655c6e5c7530303363683220636c6173733d5c22616e6e65785c225c7530303365d094d0bed0b4d0b0d182d0bed0ba2e20d09cd196d181d186d18f20d0bdd0b0d0b4d0b0d0bdd0bdd18f20d0bfd0bed181d0bbd183d0b35c75303033632f68325c75303033655c6e5c75303033637461626c655c75303033655c753030336374725c75303033655c753030336374685c7530303365e284965c75303033632f74685c75303033655c753030336374685c7530303365d09fd196d0b4d180d0bed0b7d0b4d196d0bb5c75303033632f74685c75303033655c753030336374685c7530303365d090d0b4d180d0b5d181d0b05c75303033632f74685c75303033655c75303033632f74725c75303033655c6e5c753030336374725c75303033655c753030336374645c7530303365315c75303033632f74645c75303033655c753030336374645c7530303365d092d196d0b4d0b4d196d0bbd0b5d0bdd0bdd18f20e2849620355c75303033632f74645c75303033655c753030336374645c7530303365d0b2d183d0bb2e20d0a2d0b5d181d182d0bed0b2d0b02c20312c20d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b52c20d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d0bed0b1d0bb2e2c2030303030305c75303033632f74645c75303033655c75303033632f74725c75303033655c6e5c753030336374725c75303033655c753030336374645c7530303365325c75303033632f74645c75303033655c753030336374645c7530303365d092d196d0b4d0b4d196d0bbd0b5d0bdd0bdd18f20e2849620365c75303033632f74645c75303033655c753030336374645c7530303365d0b2d183d0bb2e20d0a2d0b5d181d182d0bed0b2d0b02c20312c20d09fd180d0b8d0bad0bbd0b0d0b4d0bed0b2d0b52c20d092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d0bed0b1d0bb2e2c2030303030305c75303033632f74645c75303033655c75303033632f74725c75303033655c6e5c75303033632f7461626c655c75303033655c6e5c6e5c6e5c75303033632f626f64795c75303033655c6e5c75303033632f68746d6c5c75303033655c6e227d');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (1, 0, true, '2026-12-21 07:15:43.249095');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (2, 1, true, '2026-12-21 07:15:43.328121');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (3, 2, true, '2026-12-21 07:15:43.837723');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (4, 3, true, '2026-12-21 07:15:44.504075');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (5, 4, true, '2026-12-21 07:15:44.529377');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (6, 5, true, '2026-12-21 07:15:44.584199');
INSERT INTO public.goose_db_version (id, version_id, is_applied, tstamp) VALUES (7, 6, true, '2026-12-21 07:15:44.599911');
INSERT INTO public.legal_entities (id, name, edrpou, type, status, is_active, nhs_verified, is_blocked, addresses) VALUES ('f318188a-96d0-441c-9417-7eabde1fdd04', 'Вигадана служба здоров’я', '90000001', 'NHS', 'ACTIVE', true, true, false, '[{"zip": "00000", "area": "Вигадана", "type": "RESIDENCE", "street": "Тестова", "country": "UA", "building": "1", "settlement": "Прикладове", "street_type": "STREET", "settlement_type": "CITY"}]');
INSERT INTO public.legal_entities (id, name, edrpou, type, status, is_active, nhs_verified, is_blocked, addresses) VALUES ('639e8983-be6a-45c4-9e4e-a7878fc18ebd', 'Вигаданий заклад 3', '90000003', 'PRIMARY_CARE', 'ACTIVE', true, true, false, '[{"zip": "00000", "area": "Вигадана", "type": "RESIDENCE", "street": "Тестова", "country": "UA", "building": "1", "settlement": "Прикладове", "street_type": "STREET", "settlement_type": "CITY"}]');
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('b7414e07-f029-481c-a42c-51504e87c239', 'Серцево-судинні захворювання (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('e4cb244d-299e-48fa-8f4e-28fdbeb529c7', 'Бронхіальна астма (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('3fac31c0-3b55-4e2c-bb1d-01c8ddf9e0b2', 'Доступні ліки (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('cf3ed3ec-994f-4ac6-9532-90f3d8b785fa', 'Інсуліни безоплатно (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('c4b8b4f5-bd39-45a8-8b83-6e7eed5a84ea', 'Інсуліни з доплатою (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('5395dc9f-6c07-4407-9597-2b5102b482ec', 'Нецукровий діабет (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('4b728ba3-f3dd-4f5e-a7e1-402c99e3c5e3', 'Розлади психіки (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.medical_programs (id, name, type, funding_source, is_active) VALUES ('b5f21377-7207-47d4-a6e7-862148b4f85b', 'Епілепсія (приклад)', 'MEDICATION', 'NHS', true);
INSERT INTO public.parameters (name, items) VALUES ('REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_GENERAL', '["b7414e07-f029-481c-a42c-51504e87c239", "e4cb244d-299e-48fa-8f4e-28fdbeb529c7"]');
INSERT INTO public.parameters (name, items) VALUES ('REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_INSULIN', '["cf3ed3ec-994f-4ac6-9532-90f3d8b785fa", "c4b8b4f5-bd39-45a8-8b83-6e7eed5a84ea"]');
INSERT INTO public.parameters (name, items) VALUES ('REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_IDS_PSYCHIATRY', '["4b728ba3-f3dd-4f5e-a7e1-402c99e3c5e3", "b5f21377-7207-47d4-a6e7-862148b4f85b"]');
INSERT INTO public.parameters (name, items) VALUES ('REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_ID_DOSTUPNI_LIKY', '["3fac31c0-3b55-4e2c-bb1d-01c8ddf9e0b2"]');
INSERT INTO public.parameters (name, items) VALUES ('REIMBURSEMENT_CONTRACT_REQUEST_MEDICAL_PROGRAM_ID_NETSUKROVYY_DIABET', '["5395dc9f-6c07-4407-9597-2b5102b482ec"]');
INSERT INTO public.parties (id, tax_id, last_name, first_name, second_name) VALUES ('182c648d-c66a-4006-887a-f83b1c208660', '9000000002', 'Службовенко', 'Тест', 'Тестович');
INSERT INTO public.parties (id, tax_id, last_name, first_name, second_name) VALUES ('d3124583-461f-4654-a577-9667b5bd91b7', '9000000004', 'Прикладенко', 'Тест', 'Тестович');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('d5a8d78e877e433135a36a5096b796bc9572a238ee9399f5abc14c61e5f1b961', 'certificate', '\x308202f03082026ca00302010202145177cc1ab183fc0dfd8d40a0b05df24d432e8cec300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304d31183016060355040a0c0f446f686f7669722073616e64626f783124302206035504030c1b446f686f7669722073616e64626f782074696d652d7374616d7073310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421921ff14001a63160502258c04c5123708fc4258602946a0774a8fd395e06ea4001a3819130818e30290603551d0e042204206b2cea29281d2bc55d401ca716e8173396d817cc4644042adbbc758971885dd3302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff0404030206c0300c0603551d130101ff0402300030160603551d250101ff040c300a06082b06010505070308300d060b2a86240201010101030101036f00046ce8f599ad6dd0ee221cf302b6c1656a3e8326d655b7ee4b16414adae7b309cd95452cfbd4b9227cdfefa7cd8098121babd7dcb2235b14311499f096cfe9c5d20615a508b7c373a10a3d7e278a32c0cb5d7fa78ff855b54ab9b0187442267529826635e7f8f6c9579939c88721');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('e5122566abe9fc7e6b01d98a33f8148e8d1ddcf87996fccc13241b64eab0f73d', 'certificate', '\x30820332308202aea00302010202145ddf976b36137c8012f707042ad7af95de42d7ac300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413082015130820112060b2a86240201010101030101308201013081bc300f020201af30090201010201030201050201010436f3ca40c669a4da173149ca12c32dae186b53ac6bc6365997deaeae8ad2d888f9bfd53401694ef9c4273d8cfe6dc28f706a0f4910ce0302363fffffffffffffffffffffffffffffffffffffffffffffffffffffba3175458009a8c0a724f02f81aa8a1fcbaf80d90c7a95110504cf04367c857c94c5433bfd991e17c22684065850a9a249ed7bc249ae5a4e878689f872ef7ad524082ec3038e9aede7ba6ba13381d979ba621a0440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac57904033900043672d44b265c5a6cd2204af963dbd557a4020a53798c394f5d2b585bb2a6c33fa521efe4d5635806a1d25d13eca8685bf6ab4f481be849a37b307930290603551d0e04220420690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff040403020106300f0603551d130101ff040530030101ff300d060b2a86240201010101030101036f00046c1f9d9b96265c4fd654cfe0c11e8c37078a352dc32b53b3260e93eeb696e836d2c268658d889458e8063b5936a09b676aa86fbdaec91b56133889f1508583efa6ed19a7ab3f36e3e1213dc4340491855b86400b058e5ff049fcdd4b885b3f8f241b502a616dd841639ae57a0d');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('67d0c16374edf105a659bc8814024a6075b40c4dd85166eb630f0e40cd74cd68', 'certificate', '\x308203c23082036aa003020102021450fff84f010d67b4eaf4dfb8c97fbebf2f81f872300d060b2a86240201010101030101304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541301e170d3230303130313030303030305a170d3436313232313037313534305a3081b9312a3028060355040a0c21d092d0b8d0b3d0b0d0b4d0b0d0bdd0b8d0b920d0b7d0b0d0bad0bbd0b0d0b420333139303706035504030c30d09fd180d0b8d0bad0bbd0b0d0b4d0b5d0bdd0bad0be20d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d187311f301d06035504040c16d09fd180d0b8d0bad0bbd0b0d0b4d0b5d0bdd0bad0be31223020060355042a0c19d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d187310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac57904032400042170833e308df98fe3dc630846c66bdfcd9a581d6b1000df16dd0e0d432b83038d01a38201253082012130290603551d0e04220420349b197fc186bb94e093518e56fd043bc356b961498eb6c4a1df3e189ac87152302b0603551d23042430228020dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae300e0603551d0f0101ff0404030206c0300c0603551d130101ff0402300030430603551d09043c303a301c060c2a8624020101010b01040101310c130a39303030303030303034301a060c2a8624020101010b01040201310a13083930303030303033302b0603551d1f042430223020a01ea01c861a687474703a2f2f3132372e302e302e313a33323834372f63726c303706082b06010505070101042b3029302706082b06010505073001861b687474703a2f2f3132372e302e302e313a33323834372f6f637370300d060b2a8624020101010103010103430004402423c989cd048c7a15cb17ca0309c7b530c20e5cc35b1da0fd420865a743515f16ec5298d5e0780552f336e4bc71a8f19ef27e2e4744a5c135daffdc6091583a');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('66eb2606fd80f8d155bc405bcd3d0f94ea5de35f05ffdfde47337e8a64ff7869', 'certificate', '\x308202d33082024fa00302010202147340c026e7b017a58e1d3b1884070bd0ea6a587a300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421879ff4fc4f83e301b9d87da43d4611092cc464609682700d58c0a19ede288cef01a37e307c30290603551d0e04220420dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff04040302010630120603551d130101ff040830060101ff020100300d060b2a86240201010101030101036f00046c211e21dca3eb45f32f5d47005007ecb06507202c909ba80bbb8097e2da1a0d7c681a60bf0f1a18b2999157486c517303e33816c87217cd94cf2fdc2b26ec9f686047a3fa2ddc62fa8380022475e7552616d3e6da907717f473ea025512b1a43a7feab631524910ff916d423d');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('d92f5de38a4208f3ebde52474887087813bfa39b482586ab50bd2deab80aa60b', 'ocsp', '\x308204430a0100a082043c3082043806092b060105050730010104820429308204253081efa146304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541180f32303236313232313037313534315a3081933081903068300c060a2a86240201010101020104200f4b6c9d03a7dcf729357c6fa4f93c8098fb05eb466dd3f5ff47c4df864b1a970420cc3567aa932c5618109539fe0490fabb881b39bff7ba404709065161784dc486021450fff84f010d67b4eaf4dfb8c97fbebf2f81f8728000180f32303236313232313037313534315aa011180f32303236313232313037313534315a300d060b2a86240201010101030101034300044031693756285d65642f8999a320c1e176e7edc284e98e35def41b2956513e3d304a1e294955875f27b23d8a9ac616b0e6580c0916a2c868c5a79bf46b79d35016a08202db308202d7308202d33082024fa00302010202147340c026e7b017a58e1d3b1884070bd0ea6a587a300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421879ff4fc4f83e301b9d87da43d4611092cc464609682700d58c0a19ede288cef01a37e307c30290603551d0e04220420dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff04040302010630120603551d130101ff040830060101ff020100300d060b2a86240201010101030101036f00046c211e21dca3eb45f32f5d47005007ecb06507202c909ba80bbb8097e2da1a0d7c681a60bf0f1a18b2999157486c517303e33816c87217cd94cf2fdc2b26ec9f686047a3fa2ddc62fa8380022475e7552616d3e6da907717f473ea025512b1a43a7feab631524910ff916d423d');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('397f51265e8e84dc69feb5e4d9ec93b868c45371e0c1ba6249e04255247994e7', 'certificate', '\x308203d030820378a00302010202145f9718b4309cf9b63f23430b1ae483ac15fade48300d060b2a86240201010101030101304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541301e170d3230303130313030303030305a170d3436313232313037313534325a3081c731383036060355040a0c2fd092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d181d0bbd183d0b6d0b1d0b020d0b7d0b4d0bed180d0bed0b2e28099d18f3139303706035504030c30d0a1d0bbd183d0b6d0b1d0bed0b2d0b5d0bdd0bad0be20d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d187311f301d06035504040c16d0a1d0bbd183d0b6d0b1d0bed0b2d0b5d0bdd0bad0be31223020060355042a0c19d0a2d0b5d181d18220d0a2d0b5d181d182d0bed0b2d0b8d187310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac5790403240004216ae32cc294198cd52c7f17dcf163668161634664a196575660392978fbadf13a00a38201253082012130290603551d0e042204202427992b13ae1845da97e667d90743afa9b4f4d4903aeecaf5fb8d4bd4894d3a302b0603551d23042430228020dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae300e0603551d0f0101ff0404030206c0300c0603551d130101ff0402300030430603551d09043c303a301c060c2a8624020101010b01040101310c130a39303030303030303032301a060c2a8624020101010b01040201310a13083930303030303031302b0603551d1f042430223020a01ea01c861a687474703a2f2f3132372e302e302e313a33323834372f63726c303706082b06010505070101042b3029302706082b06010505073001861b687474703a2f2f3132372e302e302e313a33323834372f6f637370300d060b2a8624020101010103010103430004407d0c9e8caa398a6e2af7ffc7c43c5ed51196a1150f7164b02f38b1daa8d1605b9281bbbf33f837907dba7d20f29f16adb026ba8cc79f69a20dc5b75299b0112a');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('9d0393c333aeaa251b85df8d5007b6c369ea425f9ce4298294e199f7bebf7b86', 'ocsp', '\x308204430a0100a082043c3082043806092b060105050730010104820429308204253081efa146304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541180f32303236313232313037313534325a3081933081903068300c060a2a86240201010101020104200f4b6c9d03a7dcf729357c6fa4f93c8098fb05eb466dd3f5ff47c4df864b1a970420cc3567aa932c5618109539fe0490fabb881b39bff7ba404709065161784dc48602145f9718b4309cf9b63f23430b1ae483ac15fade488000180f32303236313232313037313534325aa011180f32303236313232313037313534325a300d060b2a86240201010101030101034300044001824606456d9d90e76136a2415bc1d2e60393045e3b5c21857ed69a407c9e3e0fb79f9aba7f9db1304bca1867274ff0a23d4b40b6723b5bf3575e350c167e5ea08202db308202d7308202d33082024fa00302010202147340c026e7b017a58e1d3b1884070bd0ea6a587a300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421879ff4fc4f83e301b9d87da43d4611092cc464609682700d58c0a19ede288cef01a37e307c30290603551d0e04220420dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff04040302010630120603551d130101ff040830060101ff020100300d060b2a86240201010101030101036f00046c211e21dca3eb45f32f5d47005007ecb06507202c909ba80bbb8097e2da1a0d7c681a60bf0f1a18b2999157486c517303e33816c87217cd94cf2fdc2b26ec9f686047a3fa2ddc62fa8380022475e7552616d3e6da907717f473ea025512b1a43a7feab631524910ff916d423d');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('3d7214aa8384f201d582c7bbcf4b81a9bb2ec25f006f566190d4f8fbc5b271c3', 'certificate', '\x308203853082032da00302010202145f0919f73279a47cf556e329d06eefc66b8d2b77300d060b2a86240201010101030101304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541301e170d3230303130313030303030305a170d3436313232313037313534305a30818131383036060355040a0c2fd092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d181d0bbd183d0b6d0b1d0b020d0b7d0b4d0bed180d0bed0b2e28099d18f3138303606035504030c2fd092d0b8d0b3d0b0d0b4d0b0d0bdd0b020d181d0bbd183d0b6d0b1d0b020d0b7d0b4d0bed180d0bed0b2e28099d18f310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421038ac510536335ad3c4294c26e22f852a1ee33a15204440b02c95635a649d5c901a38201203082011c30290603551d0e04220420b847ea8702a424dbf3daec8f6f26736453a99b01426641aace77bbc4aafa676d302b0603551d23042430228020dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae300e0603551d0f0101ff0404030206c0300c0603551d130101ff0402300030170603551d250101ff040d300b06092a862402010101030930250603551d09041e301c301a060c2a8624020101010b01040201310a13083930303030303031302b0603551d1f042430223020a01ea01c861a687474703a2f2f3132372e302e302e313a33323834372f63726c303706082b06010505070101042b3029302706082b06010505073001861b687474703a2f2f3132372e302e302e313a33323834372f6f637370300d060b2a862402010101010301010343000440fd41727e61ff02d0a1bf1e4aee06f0bcd09e83352815e2796a90a2637131f338107ff08ae911f0fea8d11887b4b844a1c7d0a8f9c89873359c6c7bd90aa8302e');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('833bd8d0d255b2c80467a2bec4680da3ee7ba4fd4a5ca190aa5c9a57f092c4e9', 'ocsp', '\x308204430a0100a082043c3082043806092b060105050730010104820429308204253081efa146304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541180f32303236313232313037313534325a3081933081903068300c060a2a86240201010101020104200f4b6c9d03a7dcf729357c6fa4f93c8098fb05eb466dd3f5ff47c4df864b1a970420cc3567aa932c5618109539fe0490fabb881b39bff7ba404709065161784dc48602145f0919f73279a47cf556e329d06eefc66b8d2b778000180f32303236313232313037313534325aa011180f32303236313232313037313534325a300d060b2a86240201010101030101034300044007ae87fb22c802702b8415ce51042c2f02f60719d003a1292c0c2e6a7a39420857951d0b235fc37e2090c44bcc75c94a70e6812e1d22d06cfe8c9a158379f352a08202db308202d7308202d33082024fa00302010202147340c026e7b017a58e1d3b1884070bd0ea6a587a300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421879ff4fc4f83e301b9d87da43d4611092cc464609682700d58c0a19ede288cef01a37e307c30290603551d0e04220420dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff04040302010630120603551d130101ff040830060101ff020100300d060b2a86240201010101030101036f00046c211e21dca3eb45f32f5d47005007ecb06507202c909ba80bbb8097e2da1a0d7c681a60bf0f1a18b2999157486c517303e33816c87217cd94cf2fdc2b26ec9f686047a3fa2ddc62fa8380022475e7552616d3e6da907717f473ea025512b1a43a7feab631524910ff916d423d');
INSERT INTO public.proofs (sha256, kind, der) VALUES ('dea72d61599d09906b8a019c4f544e725ba494836f84e3c023077840f22700a8', 'ocsp', '\x308204430a0100a082043c3082043806092b060105050730010104820429308204253081efa146304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b3009060355040613025541180f32303236313232313037313534325a3081933081903068300c060a2a86240201010101020104200f4b6c9d03a7dcf729357c6fa4f93c8098fb05eb466dd3f5ff47c4df864b1a970420cc3567aa932c5618109539fe0490fabb881b39bff7ba404709065161784dc48602145f9718b4309cf9b63f23430b1ae483ac15fade488000180f32303236313232313037313534325aa011180f32303236313232313037313534325a300d060b2a86240201010101030101034300044007fb1f0d622f22312cb5f3402c360e73fa893675f89f01b3006d72f54b43201d53186ab121f98eb52ccf011b88379a10c0a3c7a6e0a989f544758de168c3ad56a08202db308202d7308202d33082024fa00302010202147340c026e7b017a58e1d3b1884070bd0ea6a587a300d060b2a86240201010101030101304631183016060355040a0c0f446f686f7669722073616e64626f78311d301b06035504030c14446f686f7669722073616e64626f7820726f6f74310b30090603550406130255413020170d3030303130313030303030305a180f32303636313232313037313533365a304431183016060355040a0c0f446f686f7669722073616e64626f78311b301906035504030c12446f686f7669722073616e64626f78204341310b30090603550406130255413081f23081c9060b2a862402010101010301013081b9307530070202010102010c020100042110bee3db6aea9e1f86578c45c12594ff942394a7d738f9187e6515017294f4ce01022100800000000000000000000000000000006759213af182e987d3e17714907d470d0421b60fd2d8dce8a93423c6101bca91c47a007e6c300b26cd556c9b0e7d20ef292a000440a9d6eb45f13c708280c4967b231f5eadf658eba4c037291d38d96bf025ca4e17f8e9720dc615b43a28975f0bc1dea36438b564ea2c179fd0123e6db8fac579040324000421879ff4fc4f83e301b9d87da43d4611092cc464609682700d58c0a19ede288cef01a37e307c30290603551d0e04220420dd6f8a071e537fbe65e3d1e673283b9f51acaaa7a5569370ef8d4023f956c3ae302b0603551d23042430228020690d98281ce31f2a7232ddc578d639bf48754f3ecfa8beba08f0dd90615de33c300e0603551d0f0101ff04040302010630120603551d130101ff040830060101ff020100300d060b2a86240201010101030101036f00046c211e21dca3eb45f32f5d47005007ecb06507202c909ba80bbb8097e2da1a0d7c681a60bf0f1a18b2999157486c517303e33816c87217cd94cf2fdc2b26ec9f686047a3fa2ddc62fa8380022475e7552616d3e6da907717f473ea025512b1a43a7feab631524910ff916d423d');
INSERT INTO public.users (id, party_id, is_active, roles) VALUES ('4e3cc277-570b-4aac-9549-f582aef9748c', '182c648d-c66a-4006-887a-f83b1c208660', true, '[{"name": "NHS ADMIN SIGNER", "client_id": "f318188a-96d0-441c-9417-7eabde1fdd04"}]');
INSERT INTO public.users (id, party_id, is_active, roles) VALUES ('c4998b27-df1c-4504-9edd-def53ee84790', 'd3124583-461f-4654-a577-9667b5bd91b7', true, '[{"name": "OWNER", "client_id": "639e8983-be6a-45c4-9e4e-a7878fc18ebd"}]');
INSERT INTO public.webhook_cursor (singleton, "position") VALUES (true, 0);
SELECT pg_catalog.setval('public.goose_db_version_id_seq', 7, true);
SELECT pg_catalog.setval('public.log_position', 17, true);
ALTER TABLE ONLY public.audit_digests
    ADD CONSTRAINT audit_digests_pkey PRIMARY KEY (number);
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT audit_entries_pkey PRIMARY KEY (record_id, record_type, version);
ALTER TABLE ONLY public.contract_divisions
    ADD CONSTRAINT contract_divisions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.contract_employees
    ADD CONSTRAINT contract_employees_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_no_overlap EXCLUDE USING gist (contractor_legal_entity_id WITH =, (
CASE type
    WHEN 'REIMBURSEMENT'::text THEN ('REIMBURSEMENT '::text || id_form)
    ELSE type
END) WITH =, daterange(start_date, end_date, '[]'::text) WITH &&) WHERE (((status = 'VERIFIED'::text) AND is_active AND (type <> 'GB_CBP'::text)));
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.dictionaries
    ADD CONSTRAINT dictionaries_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.divisions
    ADD CONSTRAINT divisions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.documents
    ADD CONSTRAINT documents_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.drafts
    ADD CONSTRAINT drafts_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.employees
    ADD CONSTRAINT employees_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_id_key UNIQUE (id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY public.frozen_requests
    ADD CONSTRAINT frozen_requests_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.goose_db_version
    ADD CONSTRAINT goose_db_version_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.job_successes
    ADD CONSTRAINT job_successes_pkey PRIMARY KEY (job);
ALTER TABLE ONLY public.legal_entities
    ADD CONSTRAINT legal_entities_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.legal_entity_merges
    ADD CONSTRAINT legal_entity_merges_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.medical_program_provisions
    ADD CONSTRAINT medical_program_provisions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.medical_programs
    ADD CONSTRAINT medical_programs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.operations
    ADD CONSTRAINT operations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.parameters
    ADD CONSTRAINT parameters_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.parties
    ADD CONSTRAINT parties_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.proofs
    ADD CONSTRAINT proofs_pkey PRIMARY KEY (sha256);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_hash_key UNIQUE (hash);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT uploads_pkey PRIMARY KEY (draft_id, type);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.webhook_cursor
    ADD CONSTRAINT webhook_cursor_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (endpoint_id, "position");
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_pkey PRIMARY KEY (id);
CREATE INDEX audit_entries_by_parent ON public.audit_entries USING btree (parent_id) WHERE (parent_id IS NOT NULL);
CREATE INDEX audit_entries_by_position ON public.audit_entries USING brin ("position") WITH (autosummarize='on');
CREATE UNIQUE INDEX contract_divisions_once ON public.contract_divisions USING btree (contract_id, division_id) WHERE is_active;
CREATE INDEX contract_employees_by_contract ON public.contract_employees USING btree (contract_id);
CREATE INDEX contract_requests_by_contractor ON public.contract_requests USING btree (contractor_legal_entity_id, inserted_at DESC, id DESC);
CREATE INDEX contract_requests_by_end ON public.contract_requests USING btree (end_date, id);
CREATE INDEX contract_requests_by_number ON public.contract_requests USING btree (contract_number text_pattern_ops);
CREATE INDEX contract_requests_by_start ON public.contract_requests USING btree (start_date, id);
CREATE INDEX contract_requests_by_status ON public.contract_requests USING btree (status, inserted_at, id);
CREATE INDEX contract_requests_newest ON public.contract_requests USING btree (inserted_at DESC, id DESC);
CREATE UNIQUE INDEX contract_requests_number_given_once ON public.contract_requests USING btree (contract_number) WHERE ((contract_number <> ''::text) AND (parent_contract_id IS NULL));
CREATE INDEX contracts_by_contractor ON public.contracts USING btree (contractor_legal_entity_id, inserted_at DESC, id DESC);
CREATE INDEX contracts_by_end ON public.contracts USING btree (end_date, id);
CREATE INDEX contracts_by_number ON public.contracts USING btree (contract_number text_pattern_ops);
CREATE INDEX contracts_by_start ON public.contracts USING btree (start_date, id);
CREATE INDEX contracts_by_status ON public.contracts USING btree (status, inserted_at, id);
CREATE INDEX contracts_by_type ON public.contracts USING btree (type, inserted_at, id);
CREATE INDEX contracts_live_by_end ON public.contracts USING btree (end_date) WHERE ((status = 'VERIFIED'::text) AND is_active);
CREATE INDEX contracts_newest ON public.contracts USING btree (inserted_at DESC, id DESC);
CREATE UNIQUE INDEX contracts_one_live_per_number ON public.contracts USING btree (contract_number) WHERE ((status = 'VERIFIED'::text) AND is_active);
CREATE UNIQUE INDEX contracts_one_per_request ON public.contracts USING btree (contract_request_id) WHERE (contract_request_id IS NOT NULL);
CREATE INDEX contracts_suspended ON public.contracts USING btree (inserted_at, id) WHERE is_suspended;
CREATE INDEX documents_by_file ON public.documents USING btree (sha256);
CREATE INDEX documents_by_record ON public.documents USING btree (record_id);
CREATE INDEX employees_by_entity ON public.employees USING btree (legal_entity_id);
CREATE INDEX employees_by_party ON public.employees USING btree (party_id);
CREATE INDEX events_by_contractor ON public.events USING btree (contractor_id, "position");
CREATE INDEX events_by_entity ON public.events USING btree (entity_id);
CREATE INDEX events_by_time ON public.events USING brin (event_time) WITH (autosummarize='on');
CREATE INDEX legal_entities_by_edrpou ON public.legal_entities USING btree (edrpou);
CREATE INDEX legal_entities_by_name ON public.legal_entities USING gin (name public.gin_trgm_ops);
CREATE INDEX legal_entity_merges_by_source ON public.legal_entity_merges USING btree (merged_from_id);
CREATE INDEX operations_by_age ON public.operations USING btree (inserted_at);
CREATE UNIQUE INDEX operations_by_key ON public.operations USING btree (client_id, idempotency_key) WHERE (idempotency_key <> ''::text);
CREATE INDEX provisions_active_by_division ON public.medical_program_provisions USING btree (division_id) WHERE is_active;
CREATE INDEX provisions_by_entity ON public.medical_program_provisions USING btree (legal_entity_id, inserted_at DESC, id DESC);
CREATE INDEX provisions_by_number ON public.medical_program_provisions USING btree (contract_number);
CREATE INDEX tokens_by_expiry ON public.tokens USING btree (expires_at);
CREATE INDEX users_by_party ON public.users USING btree (party_id);
CREATE INDEX webhook_deliveries_done ON public.webhook_deliveries USING btree (last_attempt_at) WHERE (state = 'delivered'::text);
CREATE INDEX webhook_deliveries_due ON public.webhook_deliveries USING btree (endpoint_id, next_attempt_at, "position") WHERE (state = 'pending'::text);
CREATE INDEX webhook_deliveries_failed ON public.webhook_deliveries USING btree (endpoint_id) WHERE (state = 'failed'::text);
CREATE TRIGGER announce BEFORE INSERT ON public.audit_entries FOR EACH STATEMENT EXECUTE FUNCTION public.announce_log_writer();
CREATE TRIGGER announce BEFORE INSERT ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.announce_log_writer();
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.audit_digests FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('its rows are only ever added');
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.audit_entries FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('its rows are only ever added');
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.documents FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('its rows are only ever added');
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('its rows are only ever added');
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.frozen_requests FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('its rows are only ever added');
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OR TRUNCATE ON public.proofs FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('its rows are only ever added');
CREATE TRIGGER audit_inserts AFTER INSERT ON public.contract_divisions REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_inserts('contract_id');
CREATE TRIGGER audit_inserts AFTER INSERT ON public.contract_employees REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_inserts('contract_id');
CREATE TRIGGER audit_inserts AFTER INSERT ON public.contract_requests REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_inserts('');
CREATE TRIGGER audit_inserts AFTER INSERT ON public.contracts REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_inserts('');
CREATE TRIGGER audit_inserts AFTER INSERT ON public.documents REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_inserts('record_id');
CREATE TRIGGER audit_inserts AFTER INSERT ON public.medical_program_provisions REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_inserts('');
CREATE TRIGGER audit_updates AFTER UPDATE ON public.contract_divisions REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_updates('contract_id');
CREATE TRIGGER audit_updates AFTER UPDATE ON public.contract_employees REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_updates('contract_id');
CREATE TRIGGER audit_updates AFTER UPDATE ON public.contract_requests REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_updates('');
CREATE TRIGGER audit_updates AFTER UPDATE ON public.contracts REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_updates('');
CREATE TRIGGER audit_updates AFTER UPDATE ON public.medical_program_provisions REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.audit_updates('');
CREATE TRIGGER emit_creations AFTER INSERT ON public.contract_requests REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.emit_creations('Contract_request');
CREATE TRIGGER emit_creations AFTER INSERT ON public.contracts REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.emit_creations('Contract');
CREATE TRIGGER emit_status_changes AFTER UPDATE ON public.contract_requests REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.emit_status_changes('Contract_request');
CREATE TRIGGER emit_status_changes AFTER UPDATE ON public.contracts REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.emit_status_changes('Contract');
CREATE TRIGGER emit_suspensions AFTER UPDATE ON public.contracts REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION public.emit_suspensions('Contract');
CREATE TRIGGER keep_ids BEFORE UPDATE OF id ON public.contract_divisions FOR EACH ROW WHEN ((old.id <> new.id)) EXECUTE FUNCTION public.refuse_change('an audited row keeps its id');
CREATE TRIGGER keep_ids BEFORE UPDATE OF id ON public.contract_employees FOR EACH ROW WHEN ((old.id <> new.id)) EXECUTE FUNCTION public.refuse_change('an audited row keeps its id');
CREATE TRIGGER keep_ids BEFORE UPDATE OF id ON public.contract_requests FOR EACH ROW WHEN ((old.id <> new.id)) EXECUTE FUNCTION public.refuse_change('an audited row keeps its id');
CREATE TRIGGER keep_ids BEFORE UPDATE OF id ON public.contracts FOR EACH ROW WHEN ((old.id <> new.id)) EXECUTE FUNCTION public.refuse_change('an audited row keeps its id');
CREATE TRIGGER keep_ids BEFORE UPDATE OF id ON public.medical_program_provisions FOR EACH ROW WHEN ((old.id <> new.id)) EXECUTE FUNCTION public.refuse_change('an audited row keeps its id');
CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON public.contract_divisions FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('audited rows are kept for ever');
CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON public.contract_employees FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('audited rows are kept for ever');
CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON public.contract_requests FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('audited rows are kept for ever');
CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON public.contracts FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('audited rows are kept for ever');
CREATE TRIGGER keep_rows BEFORE DELETE OR TRUNCATE ON public.medical_program_provisions FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change('audited rows are kept for ever');
ALTER TABLE ONLY public.contract_divisions
    ADD CONSTRAINT contract_divisions_contract_id_fkey FOREIGN KEY (contract_id) REFERENCES public.contracts(id) DEFERRABLE;
ALTER TABLE ONLY public.contract_divisions
    ADD CONSTRAINT contract_divisions_division_id_fkey FOREIGN KEY (division_id) REFERENCES public.divisions(id) DEFERRABLE;
ALTER TABLE ONLY public.contract_employees
    ADD CONSTRAINT contract_employees_contract_id_fkey FOREIGN KEY (contract_id) REFERENCES public.contracts(id) DEFERRABLE;
ALTER TABLE ONLY public.contract_employees
    ADD CONSTRAINT contract_employees_division_id_fkey FOREIGN KEY (division_id) REFERENCES public.divisions(id) DEFERRABLE;
ALTER TABLE ONLY public.contract_employees
    ADD CONSTRAINT contract_employees_employee_id_fkey FOREIGN KEY (employee_id) REFERENCES public.employees(id) DEFERRABLE;
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_assignee_id_fkey FOREIGN KEY (assignee_id) REFERENCES public.employees(id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_contract_id_fkey FOREIGN KEY (contract_id) REFERENCES public.contracts(id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_contractor_legal_entity_id_fkey FOREIGN KEY (contractor_legal_entity_id) REFERENCES public.legal_entities(id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_contractor_owner_id_fkey FOREIGN KEY (contractor_owner_id) REFERENCES public.employees(id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_nhs_legal_entity_id_fkey FOREIGN KEY (nhs_legal_entity_id) REFERENCES public.legal_entities(id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_parent_contract_id_fkey FOREIGN KEY (parent_contract_id) REFERENCES public.contracts(id);
ALTER TABLE ONLY public.contract_requests
    ADD CONSTRAINT contract_requests_previous_request_id_fkey FOREIGN KEY (previous_request_id) REFERENCES public.contract_requests(id);
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_contractor_legal_entity_id_fkey FOREIGN KEY (contractor_legal_entity_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_contractor_owner_id_fkey FOREIGN KEY (contractor_owner_id) REFERENCES public.employees(id) DEFERRABLE;
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_nhs_legal_entity_id_fkey FOREIGN KEY (nhs_legal_entity_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_nhs_signer_id_fkey FOREIGN KEY (nhs_signer_id) REFERENCES public.employees(id) DEFERRABLE;
ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_parent_contract_id_fkey FOREIGN KEY (parent_contract_id) REFERENCES public.contracts(id) DEFERRABLE;
ALTER TABLE ONLY public.divisions
    ADD CONSTRAINT divisions_legal_entity_id_fkey FOREIGN KEY (legal_entity_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.drafts
    ADD CONSTRAINT drafts_legal_entity_id_fkey FOREIGN KEY (legal_entity_id) REFERENCES public.legal_entities(id);
ALTER TABLE ONLY public.employees
    ADD CONSTRAINT employees_legal_entity_id_fkey FOREIGN KEY (legal_entity_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.employees
    ADD CONSTRAINT employees_party_id_fkey FOREIGN KEY (party_id) REFERENCES public.parties(id) DEFERRABLE;
ALTER TABLE ONLY public.frozen_requests
    ADD CONSTRAINT frozen_requests_id_fkey FOREIGN KEY (id) REFERENCES public.contract_requests(id);
ALTER TABLE ONLY public.legal_entity_merges
    ADD CONSTRAINT legal_entity_merges_merged_from_id_fkey FOREIGN KEY (merged_from_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.legal_entity_merges
    ADD CONSTRAINT legal_entity_merges_merged_to_id_fkey FOREIGN KEY (merged_to_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.medical_program_provisions
    ADD CONSTRAINT medical_program_provisions_division_id_fkey FOREIGN KEY (division_id) REFERENCES public.divisions(id) DEFERRABLE;
ALTER TABLE ONLY public.medical_program_provisions
    ADD CONSTRAINT medical_program_provisions_document_id_fkey FOREIGN KEY (document_id) REFERENCES public.documents(id);
ALTER TABLE ONLY public.medical_program_provisions
    ADD CONSTRAINT medical_program_provisions_legal_entity_id_fkey FOREIGN KEY (legal_entity_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.medical_program_provisions
    ADD CONSTRAINT medical_program_provisions_medical_program_id_fkey FOREIGN KEY (medical_program_id) REFERENCES public.medical_programs(id) DEFERRABLE;
ALTER TABLE ONLY public.medical_program_provisions
    ADD CONSTRAINT medical_program_provisions_msp_legal_entity_id_fkey FOREIGN KEY (msp_legal_entity_id) REFERENCES public.legal_entities(id) DEFERRABLE;
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_client_known FOREIGN KEY (client_id) REFERENCES public.legal_entities(id);
ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_user_known FOREIGN KEY (user_id) REFERENCES public.users(id);
ALTER TABLE ONLY public.uploads
    ADD CONSTRAINT uploads_draft_id_fkey FOREIGN KEY (draft_id) REFERENCES public.drafts(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_party_id_fkey FOREIGN KEY (party_id) REFERENCES public.parties(id) DEFERRABLE;
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_endpoint_id_fkey FOREIGN KEY (endpoint_id) REFERENCES public.webhook_endpoints(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.webhook_endpoints
    ADD CONSTRAINT webhook_endpoints_contractor_known FOREIGN KEY (contractor_id) REFERENCES public.legal_entities(id);
