-- Webhooks. All of their progress is here, so losing Temporal's data loses no delivery.

-- +goose Up
CREATE TABLE webhook_endpoints (
    id            uuid PRIMARY KEY,
    url           text        NOT NULL,
    secret        text        NOT NULL,
    -- The provider whose events it gets, or NULL for everyone's.
    contractor_id uuid        CONSTRAINT webhook_endpoints_contractor_known REFERENCES legal_entities,
    starts_after  bigint      NOT NULL,
    -- Attempts in a row that found it unreachable or overloaded, and when to try it next.
    outages       integer     NOT NULL DEFAULT 0,
    paused_until  timestamptz,
    inserted_at   timestamptz NOT NULL
);

-- The one row says how far events have been turned into deliveries.
CREATE TABLE webhook_cursor (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    position  bigint NOT NULL
);
INSERT INTO webhook_cursor (position) VALUES (0);

-- The queue and the log in one: an event owed to an endpoint, and how the last attempt went.
CREATE TABLE webhook_deliveries (
    endpoint_id     uuid        NOT NULL REFERENCES webhook_endpoints ON DELETE CASCADE,
    position        bigint      NOT NULL,
    event_id        uuid        NOT NULL,
    state           text        NOT NULL DEFAULT 'pending' CHECK (state IN ('pending', 'delivered', 'failed')),
    attempts        integer     NOT NULL DEFAULT 0,
    result          text        NOT NULL DEFAULT '',
    queued_at       timestamptz NOT NULL,
    next_attempt_at timestamptz NOT NULL,
    last_attempt_at timestamptz,
    PRIMARY KEY (endpoint_id, position)
);
CREATE INDEX webhook_deliveries_due ON webhook_deliveries (endpoint_id, next_attempt_at, position) WHERE state = 'pending';
CREATE INDEX webhook_deliveries_failed ON webhook_deliveries (endpoint_id) WHERE state = 'failed';
CREATE INDEX webhook_deliveries_done ON webhook_deliveries (last_attempt_at) WHERE state = 'delivered';

-- When each scheduled job last finished its work, for operators' alerts.
CREATE TABLE job_successes (
    job         text PRIMARY KEY,
    finished_at timestamptz NOT NULL
);
