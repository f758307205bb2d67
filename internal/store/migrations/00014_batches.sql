-- Batches are work in progress, like operations: what they do is in the audit trail, and they are swept once old.

-- +goose Up
CREATE TABLE batches (
    id              uuid PRIMARY KEY,
    action          text        NOT NULL,
    status          text        NOT NULL CHECK (status IN ('RECEIVING', 'PREVIEW', 'RUNNING', 'FINISHED')),
    client_id       uuid        NOT NULL,
    inserted_by     uuid        NOT NULL,
    sender          jsonb,
    fingerprint     text        NOT NULL,
    ignored_columns jsonb,
    inserted_at     timestamptz NOT NULL,
    updated_at      timestamptz NOT NULL
);
CREATE INDEX batches_by_client ON batches (client_id, inserted_at);
CREATE UNIQUE INDEX batches_run_once ON batches (client_id, inserted_by, fingerprint) WHERE status = 'RUNNING';

CREATE TABLE batch_rows (
    batch_id   uuid    NOT NULL REFERENCES batches ON DELETE CASCADE,
    number     integer NOT NULL,
    files      jsonb,
    line       integer NOT NULL,
    request_id uuid,
    envelope   bytea,
    sent       bytea,
    terms      jsonb,
    preview    jsonb,
    outcome    text    NOT NULL CHECK (outcome IN ('pending', 'done', 'refused')),
    unchanged  boolean NOT NULL,
    refusal    bytea,
    PRIMARY KEY (batch_id, number)
);
ALTER TABLE batch_rows ALTER envelope SET STORAGE EXTERNAL, ALTER sent SET STORAGE EXTERNAL;

-- What was handed out to be signed. A detached signature names it only by a digest.
CREATE TABLE offered_files (
    action      text        NOT NULL,
    sha256      text        NOT NULL,
    request_id  uuid        NOT NULL,
    content     bytea       NOT NULL,
    inserted_at timestamptz NOT NULL,
    PRIMARY KEY (action, sha256)
);
