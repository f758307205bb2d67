// Package dossiers reads requests and contracts as people read them: with names, history, and a page at a time.
package dossiers

import (
	"context"
	"time"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Service is those reads.
type Service struct {
	Store *store.Store
	Now   func() time.Time
}

func (s *Service) readableContract(ctx context.Context, caller models.Caller, ref models.Ref) (*models.Contract, error) {
	contract, err := s.Store.Contract(ctx, ref)
	return contract, refusal.First(err, rules.MayReadContract(caller, ref.ID, contract))
}
