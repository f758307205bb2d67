-- What the sweep of old drafts and unreferenced files needs.

-- +goose Up
-- A file is listed here just before it may be deleted, so that whoever stores the same bytes at that moment finds out.
CREATE TABLE condemned_files (
    sha256       text PRIMARY KEY,
    condemned_at timestamptz NOT NULL
);
CREATE INDEX uploads_by_file ON uploads (sha256);
CREATE INDEX drafts_by_age ON drafts (inserted_at);
