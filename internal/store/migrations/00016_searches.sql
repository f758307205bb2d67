-- Staff quote a number without its series, and list the contracts that ran out apart from those cut short.

-- +goose Up
CREATE INDEX contracts_by_number_tail ON contracts (right(upper(contract_number), 9));
CREATE INDEX contract_requests_by_number_tail ON contract_requests (right(upper(contract_number), 9)) WHERE contract_number IS NOT NULL;
CREATE INDEX contracts_by_ending ON contracts (
    (CASE lower(status_reason) WHEN 'auto_expired' THEN 'EXPIRED' WHEN 'auto_amended' THEN 'REPLACED' ELSE 'TERMINATED' END), inserted_at, id
) WHERE status = 'TERMINATED';
