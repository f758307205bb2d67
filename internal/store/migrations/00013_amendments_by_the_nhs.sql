-- +goose Up
-- The contract that an amendment by the NHS was sent to. Other actions name a request.
ALTER TABLE operations ADD contract_id uuid;
