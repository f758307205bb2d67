-- Work in progress. Rows here are swept once they are old.

-- +goose Up
CREATE TABLE drafts (
    id              uuid PRIMARY KEY,
    legal_entity_id uuid        NOT NULL REFERENCES legal_entities,
    inserted_at     timestamptz NOT NULL
);

CREATE TABLE uploads (
    draft_id uuid   NOT NULL REFERENCES drafts ON DELETE CASCADE,
    type     text   NOT NULL,
    sha256   text   NOT NULL,
    md5      text   NOT NULL,
    size     bigint NOT NULL,
    PRIMARY KEY (draft_id, type)
);

CREATE TABLE operations (
    id              uuid PRIMARY KEY,
    client_id       uuid        NOT NULL,
    idempotency_key text        NOT NULL,
    fingerprint     bytea,
    action          text        NOT NULL,
    request_id      uuid        NOT NULL,
    contract_type   text        NOT NULL,
    caller          jsonb,
    envelope        bytea,
    content         bytea,
    signers         jsonb,
    proofs          jsonb,
    outcome         text        NOT NULL CHECK (outcome IN ('pending', 'done', 'refused')),
    answer          bytea,
    inserted_at     timestamptz NOT NULL
);
-- These are written once and read within moments, so compressing them would only cost time.
ALTER TABLE operations
    ALTER envelope SET STORAGE EXTERNAL, ALTER content SET STORAGE EXTERNAL, ALTER answer SET STORAGE EXTERNAL;
CREATE UNIQUE INDEX operations_by_key ON operations (client_id, idempotency_key) WHERE idempotency_key <> '';
CREATE INDEX operations_by_age ON operations (inserted_at);
