-- What a provider's cabinet keeps and looks up.

-- +goose Up
CREATE INDEX divisions_by_entity ON divisions (legal_entity_id);

-- What has been typed for a request that is not signed yet. It goes with its draft.
CREATE TABLE draft_forms (
    draft_id        uuid PRIMARY KEY REFERENCES drafts ON DELETE CASCADE,
    legal_entity_id uuid        NOT NULL,
    -- JSON as text, since jsonb refuses some of what people paste.
    fields          text        NOT NULL,
    saved_at        timestamptz NOT NULL
);
CREATE INDEX draft_forms_by_entity ON draft_forms (legal_entity_id, saved_at DESC);
