// Package store holds every query and the SQL migrations. It decides nothing:
// use cases load through it, apply the rules, and write through it.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// Options say how to reach PostgreSQL. A zero StatementTimeout means no limit.
type Options struct {
	URL              string
	MaxConnections   int
	ConnectTimeout   time.Duration
	StatementTimeout time.Duration
	// LockTimeout is how long a transaction waits for another's locks. Zero means a minute.
	LockTimeout time.Duration
	// AllowStandby suits a command that may only read. The service must not: a standby cannot
	// see which events are still to commit, so a feed read from it would skip some.
	AllowStandby bool
	// Tracer, if set, hears of every statement.
	Tracer pgx.QueryTracer
}

// Store is the database or, inside Transaction, one transaction on it.
type Store struct {
	db       *gorm.DB
	pool     *sql.DB
	waits    lockWaits
	sessions *sessions
	// pipe is set inside a transaction.
	pipe *pipe
}

// Open connects to PostgreSQL. It does not look at the schema: see Migrate and CheckSchema.
func Open(ctx context.Context, options Options) (*Store, error) {
	config, err := pgx.ParseConfig(options.URL)
	if err != nil {
		// The parser's own error may quote the password.
		return nil, errors.New("the database URL is not of the form postgres://user:password@host:5432/name")
	}
	sessions := &sessions{options: options}
	pool := sessions.open(config)
	pool.SetMaxOpenConns(options.MaxConnections)
	pool.SetMaxIdleConns(options.MaxConnections)
	pool.SetConnMaxIdleTime(time.Minute)

	db, err := gorm.Open(postgres.New(postgres.Config{Conn: pool}), &gorm.Config{
		SkipDefaultTransaction: true,
		DisableAutomaticPing:   true,
		// Named columns keep cached statements valid while a migration adds others.
		QueryFields: true,
		// GORM's log would show values, which are personal data.
		Logger:          logger.Discard,
		CreateBatchSize: 2500,
	})
	if err == nil {
		err = pool.PingContext(ctx)
	}
	if errors.Is(err, ErrReadOnly) && options.AllowStandby {
		sessions.noPrimary.Store(true)
		err = pool.PingContext(ctx)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("connect to PostgreSQL: %w", err), pool.Close())
	}
	return &Store{db: db, pool: pool, waits: newLockWaits(options), sessions: sessions}, nil
}

// Close ends every connection.
func (s *Store) Close() error { return s.pool.Close() }

// ErrReadOnly says that PostgreSQL answers, and takes no writes.
var ErrReadOnly = errors.New("the database is read-only")

// Ping reports whether PostgreSQL answers and takes writes.
func (s *Store) Ping(ctx context.Context) error {
	var readOnly bool
	if err := s.pool.QueryRowContext(ctx, `SELECT current_setting('transaction_read_only')::bool`).Scan(&readOnly); err != nil || !readOnly {
		return err
	}
	return ErrReadOnly
}

// BehindPooler reports whether connections lead to a pooler such as PgBouncer. Nothing may then
// outlast a transaction: no named prepared statement, no SET without LOCAL, and no session's lock.
func (s *Store) BehindPooler() bool { return s.sessions.pooled.Load() }

func (s *Store) with(ctx context.Context) *gorm.DB { return s.db.WithContext(ctx) }
