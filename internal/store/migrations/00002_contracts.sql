-- Requests, contracts and what hangs on them. Rows here are never deleted.

-- +goose Up
CREATE TABLE contracts (
    id                         uuid PRIMARY KEY,
    status                     text    NOT NULL CHECK (status IN ('VERIFIED', 'TERMINATED')),
    status_reason              text    NOT NULL DEFAULT '',
    reason                     text    NOT NULL DEFAULT '',
    is_suspended               boolean NOT NULL,
    is_active                  boolean NOT NULL,
    contract_request_id        uuid,
    signed_content_location    text    NOT NULL DEFAULT '',

    type                       text    NOT NULL CHECK (type IN ('CAPITATION', 'REIMBURSEMENT', 'GB_CBP')),
    id_form                    text    NOT NULL,
    start_date                 date    NOT NULL,
    end_date                   date    NOT NULL,
    contract_number            text    NOT NULL,
    parent_contract_id         uuid    REFERENCES contracts DEFERRABLE,
    medical_programs           uuid[]  NOT NULL DEFAULT '{}',
    contractor_legal_entity_id uuid    NOT NULL REFERENCES legal_entities DEFERRABLE,
    contractor_owner_id        uuid    NOT NULL REFERENCES employees DEFERRABLE,
    contractor_base            text    NOT NULL,
    contractor_payment_details jsonb   NOT NULL,
    contractor_rmsp_amount     numeric,
    external_contractor_flag   boolean NOT NULL DEFAULT false,
    external_contractors       jsonb,
    nhs_legal_entity_id        uuid    NOT NULL REFERENCES legal_entities DEFERRABLE,
    nhs_signer_id              uuid    NOT NULL REFERENCES employees DEFERRABLE,
    nhs_signer_base            text    NOT NULL,
    nhs_payment_method         text    NOT NULL,
    nhs_contract_price         numeric,
    nhs_signed_date            date,
    issue_city                 text    NOT NULL,
    misc                       text    NOT NULL DEFAULT '',

    inserted_at                timestamptz NOT NULL,
    inserted_by                uuid        NOT NULL,
    updated_at                 timestamptz NOT NULL,
    updated_by                 uuid        NOT NULL,

    CONSTRAINT contracts_period CHECK (start_date <= end_date),
    -- The overlap rule: one live contract a day for each contractor and type and, for reimbursement, form.
    CONSTRAINT contracts_no_overlap EXCLUDE USING gist (
        contractor_legal_entity_id WITH =,
        (CASE type WHEN 'REIMBURSEMENT' THEN 'REIMBURSEMENT ' || id_form ELSE type END) WITH =,
        daterange(start_date, end_date, '[]') WITH &&
    ) WHERE (status = 'VERIFIED' AND is_active AND type <> 'GB_CBP')
);
CREATE UNIQUE INDEX contracts_one_live_per_number ON contracts (contract_number) WHERE status = 'VERIFIED' AND is_active;
CREATE UNIQUE INDEX contracts_one_per_request ON contracts (contract_request_id) WHERE contract_request_id IS NOT NULL;
CREATE INDEX contracts_by_number ON contracts (contract_number text_pattern_ops);
CREATE INDEX contracts_newest ON contracts (inserted_at DESC, id DESC);
CREATE INDEX contracts_by_contractor ON contracts (contractor_legal_entity_id, inserted_at DESC, id DESC);
CREATE INDEX contracts_by_status ON contracts (status, inserted_at, id);
CREATE INDEX contracts_by_type ON contracts (type, inserted_at, id);
CREATE INDEX contracts_by_start ON contracts (start_date, id);
CREATE INDEX contracts_by_end ON contracts (end_date, id);
CREATE INDEX contracts_suspended ON contracts (inserted_at, id) WHERE is_suspended;
CREATE INDEX contracts_live_by_end ON contracts (end_date) WHERE status = 'VERIFIED' AND is_active;

CREATE TABLE contract_divisions (
    id          uuid PRIMARY KEY,
    contract_id uuid        NOT NULL REFERENCES contracts DEFERRABLE,
    division_id uuid        NOT NULL REFERENCES divisions DEFERRABLE,
    is_active   boolean     NOT NULL,
    inserted_at timestamptz NOT NULL,
    inserted_by uuid        NOT NULL,
    updated_at  timestamptz NOT NULL,
    updated_by  uuid        NOT NULL
);
CREATE UNIQUE INDEX contract_divisions_once ON contract_divisions (contract_id, division_id) WHERE is_active;

CREATE TABLE contract_employees (
    id                uuid PRIMARY KEY,
    contract_id       uuid        NOT NULL REFERENCES contracts DEFERRABLE,
    employee_id       uuid        NOT NULL REFERENCES employees DEFERRABLE,
    division_id       uuid        NOT NULL REFERENCES divisions DEFERRABLE,
    staff_units       numeric     NOT NULL,
    declaration_limit numeric     NOT NULL,
    start_date        timestamptz NOT NULL,
    end_date          timestamptz,
    is_active         boolean     NOT NULL,
    inserted_at       timestamptz NOT NULL,
    inserted_by       uuid        NOT NULL,
    updated_at        timestamptz NOT NULL,
    updated_by        uuid        NOT NULL
);
CREATE INDEX contract_employees_by_contract ON contract_employees (contract_id);

CREATE TABLE contract_requests (
    id                            uuid PRIMARY KEY,
    status                        text    NOT NULL CHECK (status IN
        ('NEW', 'IN_PROCESS', 'APPROVED', 'PENDING_NHS_SIGN', 'NHS_SIGNED', 'SIGNED', 'DECLINED', 'TERMINATED')),
    status_reason                 text    NOT NULL DEFAULT '',
    previous_request_id           uuid    REFERENCES contract_requests,
    assignee_id                   uuid    REFERENCES employees,
    contract_id                   uuid    REFERENCES contracts,
    contractor_divisions          uuid[]  NOT NULL DEFAULT '{}',
    contractor_employee_divisions jsonb,

    type                          text    NOT NULL CHECK (type IN ('CAPITATION', 'REIMBURSEMENT')),
    id_form                       text    NOT NULL,
    start_date                    date    NOT NULL,
    end_date                      date    NOT NULL,
    contract_number               text    NOT NULL DEFAULT '',
    parent_contract_id            uuid    REFERENCES contracts,
    medical_programs              uuid[]  NOT NULL DEFAULT '{}',
    contractor_legal_entity_id    uuid    NOT NULL REFERENCES legal_entities,
    contractor_owner_id           uuid    NOT NULL REFERENCES employees,
    contractor_base               text    NOT NULL,
    contractor_payment_details    jsonb   NOT NULL,
    contractor_rmsp_amount        numeric,
    external_contractor_flag      boolean NOT NULL DEFAULT false,
    external_contractors          jsonb,
    nhs_legal_entity_id           uuid    REFERENCES legal_entities,
    -- No foreign key: the protocol has decline store a user's id here, and other actions an employee's.
    nhs_signer_id                 uuid,
    nhs_signer_base               text    NOT NULL DEFAULT '',
    nhs_payment_method            text    NOT NULL DEFAULT '',
    nhs_contract_price            numeric,
    nhs_signed_date               date,
    issue_city                    text    NOT NULL DEFAULT '',
    misc                          text    NOT NULL DEFAULT '',

    inserted_at                   timestamptz NOT NULL,
    inserted_by                   uuid        NOT NULL,
    updated_at                    timestamptz NOT NULL,
    updated_by                    uuid        NOT NULL,

    CONSTRAINT contract_requests_period CHECK (start_date <= end_date),
    CONSTRAINT contract_requests_signed_has_contract CHECK ((status = 'SIGNED') = (contract_id IS NOT NULL))
);
CREATE UNIQUE INDEX contract_requests_number_given_once ON contract_requests (contract_number)
    WHERE contract_number <> '' AND parent_contract_id IS NULL;
CREATE INDEX contract_requests_by_number ON contract_requests (contract_number text_pattern_ops);
CREATE INDEX contract_requests_newest ON contract_requests (inserted_at DESC, id DESC);
CREATE INDEX contract_requests_by_contractor ON contract_requests (contractor_legal_entity_id, inserted_at DESC, id DESC);
CREATE INDEX contract_requests_by_status ON contract_requests (status, inserted_at, id);
CREATE INDEX contract_requests_by_start ON contract_requests (start_date, id);
CREATE INDEX contract_requests_by_end ON contract_requests (end_date, id);

CREATE TABLE frozen_requests (
    id      uuid PRIMARY KEY REFERENCES contract_requests,
    details bytea NOT NULL
);
ALTER TABLE frozen_requests ALTER details SET STORAGE EXTERNAL;

CREATE TABLE documents (
    id          uuid PRIMARY KEY,
    record_id   uuid        NOT NULL,
    type        text        NOT NULL,
    sha256      text        NOT NULL,
    md5         text        NOT NULL,
    size        bigint      NOT NULL,
    signers     jsonb,
    proofs      jsonb,
    inserted_at timestamptz NOT NULL,
    inserted_by uuid        NOT NULL
);
CREATE INDEX documents_by_record ON documents (record_id);
CREATE INDEX documents_by_file ON documents (sha256);

CREATE TABLE proofs (
    sha256 text PRIMARY KEY,
    kind   text  NOT NULL,
    der    bytea NOT NULL
);

CREATE TABLE medical_program_provisions (
    id                  uuid PRIMARY KEY,
    legal_entity_id     uuid        NOT NULL REFERENCES legal_entities DEFERRABLE,
    division_id         uuid        NOT NULL REFERENCES divisions DEFERRABLE,
    medical_program_id  uuid        NOT NULL REFERENCES medical_programs DEFERRABLE,
    contract_number     text        NOT NULL DEFAULT '',
    msp_legal_entity_id uuid        REFERENCES legal_entities DEFERRABLE,
    is_active           boolean     NOT NULL,
    deactivate_reason   text        NOT NULL DEFAULT '',
    document_id         uuid        REFERENCES documents,
    inserted_at         timestamptz NOT NULL,
    inserted_by         uuid        NOT NULL,
    updated_at          timestamptz NOT NULL,
    updated_by          uuid        NOT NULL
);
CREATE INDEX provisions_by_entity ON medical_program_provisions (legal_entity_id, inserted_at DESC, id DESC);
CREATE INDEX provisions_by_number ON medical_program_provisions (contract_number);
CREATE INDEX provisions_active_by_division ON medical_program_provisions (division_id) WHERE is_active;
