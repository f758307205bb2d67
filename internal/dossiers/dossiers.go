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

// ReadableContract is how every read finds a contract. Past is the entry from which the caller may read its
// history, rows and documents: the one that made it theirs, or the zero entry if they may read it all.
func ReadableContract(ctx context.Context, db *store.Store, caller models.Caller, ref models.Ref) (_ *models.Contract, past models.AuditEntry, err error) {
	contract, err := db.Contract(ctx, ref)
	if err := refusal.First(err, rules.MayReadContract(caller, ref.ID, contract)); err != nil || caller.IsNHS() {
		return contract, past, err
	}
	move, err := db.LastMove(ctx, ref.ID)
	if move != nil {
		past = *move
	}
	return contract, past, err
}
