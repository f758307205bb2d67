-- E-mail. All of its progress is here, so losing Temporal's data loses no message.

-- +goose Up
ALTER TABLE legal_entities ADD email text NOT NULL DEFAULT '';
ALTER TABLE parties ADD email text NOT NULL DEFAULT '';
ALTER TABLE employees ADD email text NOT NULL DEFAULT '';
ALTER TABLE users ADD email text NOT NULL DEFAULT '';

-- How far events have been queued. It has no row until a worker first starts with a mail server.
CREATE TABLE mail_cursor (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    position  bigint NOT NULL
);

-- Events that someone may have to be told of. Who that is, is judged at sending.
CREATE TABLE mail_queue (
    event_id      uuid PRIMARY KEY,
    changed_by    uuid        NOT NULL,
    queued_at     timestamptz NOT NULL,
    -- NULL while the event is held for others by the same author.
    due_at        timestamptz,
    -- When the server first refused a message with this event.
    refused_since timestamptz,
    -- The addresses that are owed it no longer.
    served        jsonb       NOT NULL DEFAULT '[]'
);
CREATE INDEX mail_queue_by_due ON mail_queue (due_at);
CREATE INDEX legal_entities_of_nhs ON legal_entities (id) WHERE type = 'NHS';
