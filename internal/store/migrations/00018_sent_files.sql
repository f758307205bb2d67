-- +goose Up
-- The files, as a signing tool saved them, of which an envelope was made. They stay in
-- the media store for as long as that envelope is a document.
CREATE TABLE sent_files (
    envelope_sha256 text        NOT NULL,
    sha256          text        NOT NULL,
    inserted_at     timestamptz NOT NULL,
    PRIMARY KEY (sha256, envelope_sha256)
);
