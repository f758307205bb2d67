package store

import (
	"context"

	"github.com/dohovir/dohovir/models"
)

// Ended counts what a termination changed.
type Ended struct {
	Contracts  int `json:"contracts"`
	Provisions int `json:"provisions"`
}

// LockOverdueContracts locks up to limit live contracts whose last day is before today.
// It waits for those that others hold only when no other is left.
func (s *Store) LockOverdueContracts(ctx context.Context, today models.Date, limit int) (models.IDs, error) {
	const overdue = `SELECT id FROM contracts WHERE ` + liveContract + ` AND end_date < ? ORDER BY end_date LIMIT ? FOR NO KEY UPDATE`
	ids, err := s.ids(ctx, overdue+` SKIP LOCKED`, today, limit)
	if err != nil || len(ids) > 0 {
		return ids, err
	}
	return s.ids(ctx, overdue, today, limit)
}

// CountOverdueContracts is how much work expiry has left.
func (s *Store) CountOverdueContracts(ctx context.Context, today models.Date) (count int, err error) {
	err = s.with(ctx).Raw(`SELECT count(*) FROM contracts WHERE status = 'VERIFIED' AND is_active AND end_date < ?`, today).
		Scan(&count).Error
	return count, err
}
