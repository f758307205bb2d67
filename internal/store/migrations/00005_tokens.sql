-- Built-in access tokens. Only their hashes are kept, so a copy of the database signs nobody in.

-- +goose Up
CREATE TABLE tokens (
    id          uuid PRIMARY KEY,
    hash        bytea       NOT NULL UNIQUE,
    user_id     uuid        NOT NULL CONSTRAINT tokens_user_known REFERENCES users,
    client_id   uuid        NOT NULL CONSTRAINT tokens_client_known REFERENCES legal_entities,
    scopes      jsonb       NOT NULL,
    inserted_at timestamptz NOT NULL,
    expires_at  timestamptz NOT NULL,
    revoked_at  timestamptz
);
CREATE INDEX tokens_by_expiry ON tokens (expires_at);
