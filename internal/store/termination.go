package store

import (
	"context"
	"database/sql"

	"github.com/dohovir/dohovir/models"
)

// Ended counts what a termination changed.
type Ended struct {
	Contracts  int `json:"contracts"`
	Provisions int `json:"provisions"`
}

// TerminateContracts ends those of the contracts that are live, and their provisions.
func (s *Store) TerminateContracts(ctx context.Context, ids models.IDs, statusReason string, change models.Change) (Ended, error) {
	var live models.IDs
	err := s.with(ctx).Raw(`
		WITH ended AS (
			UPDATE contracts SET status = 'TERMINATED', status_reason = ?, updated_at = ?, updated_by = ?
			WHERE id = ANY(?) AND status = 'VERIFIED' AND is_active
			RETURNING id
		)
		SELECT array_agg(id) FROM ended`, statusReason, change.At, change.By, ids).Row().Scan(&live)
	if err != nil || len(live) == 0 {
		return Ended{}, err
	}
	// A statement of its own, so that it sees provisions added by whoever held a contract's lock before us.
	provisions, err := s.DeactivateProvisionsOf(ctx, live, change)
	return Ended{Contracts: len(live), Provisions: provisions}, err
}

// DeactivateProvisionsOf ends each contractor's active provisions under the contracts' numbers.
func (s *Store) DeactivateProvisionsOf(ctx context.Context, contracts models.IDs, change models.Change) (int, error) {
	result := s.with(ctx).Exec(`
		UPDATE medical_program_provisions p SET is_active = false, deactivate_reason = ?, updated_at = ?, updated_by = ?
		FROM contracts c
		WHERE c.id = ANY(?) AND p.is_active
		  AND p.contract_number = c.contract_number AND p.legal_entity_id = c.contractor_legal_entity_id`,
		models.DeactivatedWithContract, change.At, change.By, contracts)
	return int(result.RowsAffected), result.Error
}

// LockOverdueContracts locks up to limit live contracts whose last day is before today.
func (s *Store) LockOverdueContracts(ctx context.Context, today models.Date, limit int) (ids models.IDs, err error) {
	err = s.with(ctx).Raw(`
		SELECT array_agg(id) FROM (
			SELECT id FROM contracts WHERE status = 'VERIFIED' AND is_active AND end_date < @today
			ORDER BY end_date LIMIT @limit FOR NO KEY UPDATE
		) overdue`, sql.Named("today", today), sql.Named("limit", limit)).Row().Scan(&ids)
	return ids, err
}

// CountOverdueContracts is how much work expiry has left.
func (s *Store) CountOverdueContracts(ctx context.Context, today models.Date) (count int, err error) {
	err = s.with(ctx).Raw(`SELECT count(*) FROM contracts WHERE status = 'VERIFIED' AND is_active AND end_date < ?`, today).
		Scan(&count).Error
	return count, err
}
