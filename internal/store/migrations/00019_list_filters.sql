-- Filters that would otherwise read a whole table to find nothing.

-- +goose Up
CREATE INDEX contract_requests_by_type ON contract_requests (type, inserted_at, id);
CREATE INDEX contract_requests_by_assignee ON contract_requests (assignee_id, inserted_at, id);
CREATE INDEX contract_requests_by_program ON contract_requests USING gin (medical_programs) WHERE medical_programs <> '{}';
CREATE INDEX contracts_by_program ON contracts USING gin (medical_programs) WHERE medical_programs <> '{}';

-- Most contracts end on one day, so the first few cannot be found by the day alone.
DROP INDEX contracts_live_by_end;
CREATE INDEX contracts_live_by_end ON contracts (end_date, id) WHERE status = 'VERIFIED' AND is_active;

-- The index of each order holds the other dates too, so that a walk along it passes over other years without reading their rows.
DROP INDEX contracts_newest, contracts_by_status, contracts_by_start, contracts_by_end,
    contract_requests_newest, contract_requests_by_status, contract_requests_by_start, contract_requests_by_end;
CREATE INDEX contracts_newest ON contracts (inserted_at DESC, id DESC, start_date, end_date) INCLUDE (is_active);
CREATE INDEX contracts_by_status ON contracts (status, inserted_at, id, start_date, end_date) INCLUDE (is_active);
CREATE INDEX contracts_by_start ON contracts (start_date, id, end_date, inserted_at) INCLUDE (is_active);
CREATE INDEX contracts_by_end ON contracts (end_date, id, start_date, inserted_at) INCLUDE (is_active);
CREATE INDEX contract_requests_newest ON contract_requests (inserted_at DESC, id DESC, start_date, end_date);
CREATE INDEX contract_requests_by_status ON contract_requests (status, inserted_at, id, start_date, end_date);
CREATE INDEX contract_requests_by_start ON contract_requests (start_date, id, end_date, inserted_at);
CREATE INDEX contract_requests_by_end ON contract_requests (end_date, id, start_date, inserted_at);

-- A search by name finds many providers, whose records lie all over the table. These let it count and sort them unread.
DROP INDEX contracts_by_contractor, contract_requests_by_contractor;
CREATE INDEX contracts_by_contractor ON contracts (contractor_legal_entity_id, inserted_at DESC, id DESC) INCLUDE (is_active, status, start_date, end_date);
CREATE INDEX contract_requests_by_contractor ON contract_requests (contractor_legal_entity_id, inserted_at DESC, id DESC) INCLUDE (status, start_date, end_date);
