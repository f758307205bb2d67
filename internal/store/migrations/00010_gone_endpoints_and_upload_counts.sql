-- +goose Up
-- Set when the endpoint answers 410. Its deliveries wait until an operator resends them.
ALTER TABLE webhook_endpoints ADD disabled_at timestamptz;

-- How many files each upload link has taken, or is taking. A replaced file stays in the media store until the sweep.
CREATE TABLE upload_counts (
    draft_id uuid    NOT NULL REFERENCES drafts ON DELETE CASCADE,
    type     text    NOT NULL,
    files    integer NOT NULL,
    PRIMARY KEY (draft_id, type)
);
