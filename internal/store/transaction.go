package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
)

// Transaction commits all that work writes, or nothing. After a deadlock or a
// lock that was not to be had, work runs again, so it must not act outside tx.
func (s *Store) Transaction(ctx context.Context, work func(tx *Store) error) error {
	if s.conn != nil {
		return s.savepoint(ctx, work)
	}
	return outliveDeadlocks(func() error {
		return s.waits.bound(ctx, func(lockTimeout time.Duration) error {
			return s.transact(ctx, fmt.Sprintf("BEGIN; SET LOCAL lock_timeout = %d", lockTimeout.Milliseconds()), work)
		})
	})
}

// PatientTransaction runs work only once, and waits for locks however long it takes. It is for an operator's command.
func (s *Store) PatientTransaction(ctx context.Context, work func(tx *Store) error) error {
	return s.transact(ctx, "BEGIN; SET LOCAL lock_timeout = 0", work)
}

// Snapshot lets several reads see the database as it was at one instant.
func (s *Store) Snapshot(ctx context.Context, read func(tx *Store) error) error {
	return s.transact(ctx, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY", read)
}

// transact begins with its own statement, where database/sql would need a second round trip for the settings.
func (s *Store) transact(ctx context.Context, begin string, work func(tx *Store) error) error {
	conn, err := s.begin(ctx, begin+s.sessions.transactionSettings())
	if err != nil {
		return err
	}
	defer release(ctx, conn)
	tx := &Store{db: s.with(ctx), pool: s.pool, sessions: s.sessions, conn: conn}
	tx.db.Statement.ConnPool = conn
	if err := work(tx); err != nil {
		return err
	}
	if transactionStatus(conn) == failedTransaction {
		// PostgreSQL would answer COMMIT with a silent rollback.
		return pgx.ErrTxCommitRollback
	}
	_, err = conn.ExecContext(ctx, "COMMIT")
	return err
}

// begin passes over pooled connections that turn out to be dead, as database/sql does.
func (s *Store) begin(ctx context.Context, statement string) (*sql.Conn, error) {
	for attempt := 1; ; attempt++ {
		conn, err := s.pool.Conn(ctx)
		if err != nil {
			return nil, err
		}
		if _, err = conn.ExecContext(ctx, statement); err == nil {
			return conn, nil
		}
		release(ctx, conn)
		if attempt == attempts || !errors.Is(err, driver.ErrBadConn) {
			return nil, err
		}
	}
}

// release never hands the pool a connection that is still in a transaction.
func release(ctx context.Context, conn *sql.Conn) {
	if transactionStatus(conn) != noTransaction {
		if _, err := conn.ExecContext(ctx, "ROLLBACK"); err != nil {
			_ = conn.Raw(func(any) error { return driver.ErrBadConn })
		}
	}
	_ = conn.Close()
}

// What PostgreSQL says of a connection's transaction.
const noTransaction, failedTransaction = 'I', 'E'

func transactionStatus(conn *sql.Conn) (status byte) {
	_ = conn.Raw(func(raw any) error {
		status = raw.(*stdlib.Conn).Conn().PgConn().TxStatus()
		return nil
	})
	return status
}

// savepoint lets a part of a transaction start again after a deadlock.
func (s *Store) savepoint(ctx context.Context, work func(tx *Store) error) error {
	if err := s.with(ctx).Exec("SAVEPOINT part").Error; err != nil {
		return err
	}
	return outliveDeadlocks(func() error {
		err := work(s)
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
