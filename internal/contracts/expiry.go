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
		overdue, err := tx.LockOverdueContracts(ctx, models.DayOf(s.Now()), limit)
		if err != nil {
			return err
		}
		effects := Effects{Tx: tx, Change: models.NewChange(models.SystemUser, s.Now())}
		if len(overdue) == 0 {
			err = tx.RecordJobSuccess(ctx, "expiry", effects.Change.At)
		} else {
			err = effects.Terminate(ctx, overdue, models.ReasonExpired, nil)
		}
		ended = store.Ended{Contracts: effects.Terminated, Provisions: effects.EndedProvisions}
		return err
	})
	return ended, err
}
