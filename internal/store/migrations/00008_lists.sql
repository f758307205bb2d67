-- What the NHS's lists need once there are a million contracts.

-- +goose Up
CREATE INDEX contracts_by_owner ON contracts (contractor_owner_id);
-- Its keys repeat, which keeps it small: the broad lists are counted from it without reading the table.
CREATE INDEX contracts_by_kind ON contracts (nhs_legal_entity_id, is_active, type, status);
