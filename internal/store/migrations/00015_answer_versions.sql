-- +goose Up
-- The audit trail gives a record its version as the change is written, after the answer has been made.
ALTER TABLE operations ADD version text NOT NULL DEFAULT '';
