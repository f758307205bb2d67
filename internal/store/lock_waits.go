package store

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// lockWaits keeps the writers of one locked provider from taking the whole pool.
// A quarter of it may wait in PostgreSQL. Any other transaction gives up at the
// first lock that it cannot have, and tries again after a pause without a connection.
type lockWaits struct {
	seats    chan struct{}
	patience time.Duration
}

const (
	noWait       = time.Millisecond
	firstPause   = 10 * time.Millisecond
	longestPause = 500 * time.Millisecond
)

func newLockWaits(options Options) lockWaits {
	return lockWaits{seats: make(chan struct{}, max(1, options.MaxConnections/4)), patience: cmp.Or(options.LockTimeout, time.Minute)}
}

// bound tries until a transaction gets its locks or patience runs out.
func (w lockWaits) bound(ctx context.Context, try func(lockTimeout time.Duration) error) error {
	deadline := time.Now().Add(w.patience)
	for pause := firstPause; ; pause = min(2*pause, longestPause) {
		err := w.tryOnce(time.Until(deadline), try)
		if !Busy(err) || time.Until(deadline) < pause {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause/2 + rand.N(pause/2)):
		}
	}
}

func (w lockWaits) tryOnce(left time.Duration, try func(lockTimeout time.Duration) error) error {
	select {
	case w.seats <- struct{}{}:
		defer func() { <-w.seats }()
		// The limit is for each lock, and a row that others wait for too takes two.
		return try(max(left/2, noWait))
	default:
		return try(noWait)
	}
}

// Busy reports whether a transaction gave up waiting for another's lock.
func Busy(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == "55P03"
}
