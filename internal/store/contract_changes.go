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

// SetContractEnd moves a locked contract's last day.
func (s *Store) SetContractEnd(ctx context.Context, id uuid.UUID, end models.Date, change models.Change) error {
	return s.with(ctx).Exec(`UPDATE contracts SET end_date = ?, updated_at = ?, updated_by = ? WHERE id = ?`, end, change.At, change.By, id).Error
}

// TerminateContracts changes the status of those of the contracts that are live, and returns them. A nil reason stays as it is.
func (s *Store) TerminateContracts(ctx context.Context, ids models.IDs, statusReason string, reason *string, change models.Change) (models.IDs, error) {
	return s.ids(ctx, `UPDATE contracts SET status = 'TERMINATED', status_reason = ?, reason = coalesce(?, reason), updated_at = ?, updated_by = ?
		WHERE id = ANY(?) AND `+liveContract+` RETURNING id`, statusReason, reason, change.At, change.By, ids)
}

// SetSuspension sets the flag of those of the contracts that are live and lack it, and returns them.
func (s *Store) SetSuspension(ctx context.Context, ids models.IDs, suspended bool, reason string, change models.Change) (models.IDs, error) {
	return s.ids(ctx, `UPDATE contracts SET is_suspended = ?, reason = ?, updated_at = ?, updated_by = ?
		WHERE id = ANY(?) AND is_suspended <> ? AND `+liveContract+` RETURNING id`, suspended, reason, change.At, change.By, ids, suspended)
}

// ForgetFileSuspensions drops the note that a file suspended the contracts.
func (s *Store) ForgetFileSuspensions(ctx context.Context, ids models.IDs) error {
	return s.with(ctx).Exec(`UPDATE imported_contracts SET suspended_at = NULL WHERE id = ANY(?) AND suspended_at IS NOT NULL`, ids).Error
}

// OwnedContract is a live contract with the post of its owner.
type OwnedContract struct {
	ID, Contractor uuid.UUID
	Owner          models.Employee `gorm:"serializer:json"`
}

// LiveContractsOf lists the live contracts of the contractors, and those whose owner is one of the employees or parties.
func (s *Store) LiveContractsOf(ctx context.Context, contractors, employees, parties models.IDs) (found []OwnedContract, err error) {
	err = s.with(ctx).Raw(`SELECT id, contractor_legal_entity_id AS contractor,
			(SELECT to_jsonb(e) FROM employees e WHERE e.id = contractor_owner_id) AS owner
		FROM contracts WHERE `+liveContract+` AND (contractor_legal_entity_id = ANY(?)
			OR contractor_owner_id = ANY(CAST(? AS uuid[]) || ARRAY(SELECT id FROM employees WHERE party_id = ANY(?))))`,
		contractors, employees, parties).Scan(&found).Error
	return found, err
}

// EntityHasMerged reports whether the entity is on record as merged into another.
func (s *Store) EntityHasMerged(ctx context.Context, entity uuid.UUID) (bool, error) {
	merge, err := one[models.LegalEntityMerge](s.with(ctx).Where("merged_from_id = ? AND is_active", entity))
	return merge != nil, err
}

// LockLiveContract is nil unless the contractor has a live contract with the number. Take the contractor's lock first.
func (s *Store) LockLiveContract(ctx context.Context, contractor uuid.UUID, number string) (*models.Contract, error) {
	return one[models.Contract](s.with(ctx).
		Where("contractor_legal_entity_id = ? AND "+hasNumber+" AND "+liveContract, contractor, number).Clauses(forUpdate))
}

// LiveNumberIsShared reports whether another live contract has this one's number.
func (s *Store) LiveNumberIsShared(ctx context.Context, contract models.Contract) (bool, error) {
	other, err := one[models.Contract](s.with(ctx).Select("id").
		Where(hasNumber+" AND id <> ? AND "+liveContract, contract.ContractNumber, contract.ID))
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
