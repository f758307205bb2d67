-- Our copy of the registry, which other eHealth services own.
-- Foreign keys are deferrable so that one import can bring records in any order.

-- +goose Up
CREATE EXTENSION IF NOT EXISTS btree_gist;
CREATE EXTENSION IF NOT EXISTS pg_trgm;

CREATE TABLE legal_entities (
    id           uuid PRIMARY KEY,
    name         text    NOT NULL,
    edrpou       text    NOT NULL,
    type         text    NOT NULL,
    status       text    NOT NULL,
    is_active    boolean NOT NULL,
    nhs_verified boolean NOT NULL,
    is_blocked   boolean NOT NULL,
    addresses    jsonb
);
CREATE INDEX legal_entities_by_edrpou ON legal_entities (edrpou);
CREATE INDEX legal_entities_by_name ON legal_entities USING gin (name gin_trgm_ops);

CREATE TABLE legal_entity_merges (
    id             uuid PRIMARY KEY,
    merged_from_id uuid    NOT NULL REFERENCES legal_entities DEFERRABLE,
    merged_to_id   uuid    NOT NULL REFERENCES legal_entities DEFERRABLE,
    is_active      boolean NOT NULL
);
CREATE INDEX legal_entity_merges_by_source ON legal_entity_merges (merged_from_id);

CREATE TABLE divisions (
    id              uuid PRIMARY KEY,
    legal_entity_id uuid    NOT NULL REFERENCES legal_entities DEFERRABLE,
    name            text    NOT NULL,
    type            text    NOT NULL,
    status          text    NOT NULL,
    dls_verified    boolean NOT NULL,
    mountain_group  boolean NOT NULL,
    email           text    NOT NULL DEFAULT '',
    addresses       jsonb,
    phones          jsonb,
    working_hours   jsonb
);

CREATE TABLE parties (
    id          uuid PRIMARY KEY,
    tax_id      text NOT NULL,
    last_name   text NOT NULL,
    first_name  text NOT NULL,
    second_name text NOT NULL DEFAULT ''
);

CREATE TABLE employees (
    id              uuid PRIMARY KEY,
    party_id        uuid    NOT NULL REFERENCES parties DEFERRABLE,
    legal_entity_id uuid    NOT NULL REFERENCES legal_entities DEFERRABLE,
    employee_type   text    NOT NULL,
    status          text    NOT NULL,
    is_active       boolean NOT NULL,
    position        text    NOT NULL DEFAULT '',
    speciality      jsonb
);
CREATE INDEX employees_by_party ON employees (party_id);
CREATE INDEX employees_by_entity ON employees (legal_entity_id);

CREATE TABLE users (
    id        uuid PRIMARY KEY,
    party_id  uuid    NOT NULL REFERENCES parties DEFERRABLE,
    is_active boolean NOT NULL,
    roles     jsonb
);
CREATE INDEX users_by_party ON users (party_id);

CREATE TABLE medical_programs (
    id             uuid PRIMARY KEY,
    name           text    NOT NULL,
    type           text    NOT NULL,
    funding_source text    NOT NULL,
    is_active      boolean NOT NULL
);

CREATE TABLE dictionaries (
    name    text PRIMARY KEY,
    entries jsonb NOT NULL
);

CREATE TABLE parameters (
    name  text PRIMARY KEY,
    items jsonb NOT NULL
);

INSERT INTO dictionaries (name, entries) VALUES
    ('CONTRACT_TYPE', '{"PMD": "Первинна медична допомога", "PMD_1": "Первинна медична допомога, форма 1"}'),
    ('REIMBURSEMENT_CONTRACT_TYPE', '{"PMD_1": "Доступні ліки", "INSULIN_1": "Інсуліни", "ND_1": "Нецукровий діабет",
        "PSYCHIATRY": "Розлади психіки та поведінки", "GENERAL": "Загальний договір про реімбурсацію"}'),
    ('CONTRACT_PAYMENT_METHOD', '{"BACKWARD": "Оплата за фактом", "FORWARD": "Попередня оплата"}');
