package store

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// UpdateContract writes every column of a locked contract, so that false, zero and empty values stick.
func (s *Store) UpdateContract(ctx context.Context, contract *models.Contract) error {
	return s.with(ctx).Select("*").Omit("id").Updates(contract).Error
}

// UpdateContractState writes only what can change while a locked contract runs. Its other terms stay as they were stored.
func (s *Store) UpdateContractState(ctx context.Context, contract *models.Contract) error {
	return s.with(ctx).Select("status", "status_reason", "reason", "is_suspended", "end_date", "updated_at", "updated_by").Updates(contract).Error
}

// EntityHasMerged reports whether the entity is on record as merged into another.
func (s *Store) EntityHasMerged(ctx context.Context, entity uuid.UUID) (bool, error) {
	merge, err := one[models.LegalEntityMerge](s.with(ctx).Where("merged_from_id = ? AND is_active", entity))
	return merge != nil, err
}

// LockLiveContract is nil unless the contractor has a live contract with the number. Take the contractor's lock first.
func (s *Store) LockLiveContract(ctx context.Context, contractor uuid.UUID, number string) (*models.Contract, error) {
	return one[models.Contract](s.with(ctx).
		Where("contractor_legal_entity_id = ? AND contract_number = ? AND "+liveContract, contractor, number).Clauses(forUpdate))
}

// LiveNumberIsShared reports whether another live contract has this one's number.
func (s *Store) LiveNumberIsShared(ctx context.Context, contract models.Contract) (bool, error) {
	other, err := one[models.Contract](s.with(ctx).Select("id").
		Where("contract_number = ? AND id <> ? AND "+liveContract, contract.ContractNumber, contract.ID))
	return other != nil, err
}

// Lineage is a contract's id with those of all its earlier versions.
func (s *Store) Lineage(ctx context.Context, id uuid.UUID) (ids models.IDs, err error) {
	err = s.with(ctx).Raw(`
		WITH RECURSIVE line AS (
			SELECT id, parent_contract_id FROM contracts WHERE id = ?
			UNION
			SELECT c.id, c.parent_contract_id FROM contracts c JOIN line ON c.id = line.parent_contract_id
		)
		SELECT array_agg(id) FROM line`, id).Row().Scan(&ids)
	return ids, err
}
