package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
)

// Transaction commits all that work writes, or nothing. After a deadlock or a lock that was not
// to be had, work runs again, so it must not act outside tx. The opening reads travel with BEGIN.
func (s *Store) Transaction(ctx context.Context, work func(tx *Store) error, opening ...Read) error {
	if s.pipe != nil {
		return s.savepoint(ctx, work, opening)
	}
	return outliveDeadlocks(func() error {
		return s.waits.bound(ctx, func(lockTimeout time.Duration) error {
			return s.transact(ctx, "BEGIN", append([]Read{waitingAtMost(lockTimeout)}, opening...), work)
		})
	})
}

func waitingAtMost(timeout time.Duration) Read {
	return statement(`SELECT set_config('lock_timeout', $1, true)`, strconv.FormatInt(timeout.Milliseconds(), 10))
}

// PatientTransaction runs work only once, and waits for locks however long it takes. It is for an operator's command.
func (s *Store) PatientTransaction(ctx context.Context, work func(tx *Store) error) error {
	return s.transact(ctx, "BEGIN", []Read{waitingAtMost(0)}, work)
}

// Snapshot lets several reads see the database as it was at one instant.
func (s *Store) Snapshot(ctx context.Context, read func(tx *Store) error) error {
	return s.transact(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", nil, read)
}

func (s *Store) transact(ctx context.Context, begin string, opening []Read, work func(tx *Store) error) error {
	p, err := s.openPipe(ctx, slices.Concat([]Read{statement(begin)}, s.sessions.transactionSettings(), opening)...)
	if err != nil {
		return err
	}
	defer p.release(ctx)
	tx := &Store{db: s.with(ctx), pool: s.pool, sessions: s.sessions, pipe: p}
	tx.db.Statement.ConnPool = p
	if err := work(tx); err != nil || p.failed != nil {
		return cmp.Or(p.failed, err)
	}
	if status, _ := p.status(); status == failedTransaction {
		// PostgreSQL would answer COMMIT with a silent rollback.
		return pgx.ErrTxCommitRollback
	}
	return p.send(ctx, statement("COMMIT"))
}

// savepoint lets a part of a transaction start again after a deadlock.
func (s *Store) savepoint(ctx context.Context, work func(tx *Store) error, opening []Read) error {
	if err := s.with(ctx).Exec("SAVEPOINT part").Error; err != nil {
		return err
	}
	return outliveDeadlocks(func() error {
		err := s.Read(ctx, opening...)
		if err == nil {
			err = work(s)
		}
		if isDeadlock(err) {
			return errors.Join(err, s.with(ctx).Exec("ROLLBACK TO part").Error)
		}
		return err
	})
}

const attempts = 3

// outliveDeadlocks tries again when PostgreSQL has ended our side of one.
func outliveDeadlocks(try func() error) error {
	for attempt := 1; ; attempt++ {
		if err := try(); attempt == attempts || !isDeadlock(err) {
			return err
		}
	}
}
