package contracts

import (
	"context"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Expire terminates up to limit contracts whose last day has passed,
// with their provisions. It ends none only when none is left.
func (s *Service) Expire(ctx context.Context, limit int) (ended store.Ended, err error) {
	err = s.Store.Transaction(ctx, func(tx *store.Store) error {
		change := models.NewChange(models.SystemUser, s.Now())
		overdue, err := tx.LockOverdueContracts(ctx, change.Today(), limit)
		if err != nil {
			return err
		}
		if len(overdue) == 0 {
			ended = store.Ended{}
			return tx.RecordJobSuccess(ctx, "expiry", change.At)
		}
		ended, err = tx.TerminateContracts(ctx, overdue, models.ReasonExpired, change)
		return err
	})
	return ended, err
}
