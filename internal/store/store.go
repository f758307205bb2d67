// Package store holds every query and the SQL migrations. It decides nothing:
// use cases load through it, apply the rules, and write through it.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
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
	// Tracer, if set, hears of every statement.
	Tracer pgx.QueryTracer
}

// Store is the database or, inside Transaction, one transaction on it.
type Store struct {
	db    *gorm.DB
	pool  *sql.DB
	waits lockWaits
	// conn is set inside a transaction.
	conn *sql.Conn
}

// Open connects to PostgreSQL. It does not look at the schema: see Migrate and CheckSchema.
func Open(ctx context.Context, options Options) (*Store, error) {
	config, err := pgx.ParseConfig(options.URL)
	if err != nil {
		// The parser's own error may quote the password.
		return nil, errors.New("the database URL is not of the form postgres://user:password@host:5432/name")
	}
	config.ConnectTimeout, config.Tracer = options.ConnectTimeout, options.Tracer
	config.RuntimeParams["timezone"] = "UTC"
	config.RuntimeParams["application_name"] = "dohovir"
	config.RuntimeParams["statement_timeout"] = strconv.FormatInt(options.StatementTimeout.Milliseconds(), 10)
	// Our statements are short, and compiling one costs more than it saves.
	config.RuntimeParams["jit"] = "off"
	// By default a process whose host has vanished would hold its locks for two hours.
	config.RuntimeParams["tcp_keepalives_idle"] = "10"
	config.RuntimeParams["tcp_keepalives_interval"] = "5"
	config.RuntimeParams["tcp_keepalives_count"] = "4"
	if options.ConnectTimeout > 0 && options.StatementTimeout > 0 {
		config.DialFunc = (&silenceGuard{timeout: options.ConnectTimeout}).dial
	}

	pool := stdlib.OpenDB(*config, stdlib.OptionAfterConnect(registerTypes))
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
	if err != nil {
		return nil, errors.Join(fmt.Errorf("connect to PostgreSQL: %w", err), pool.Close())
	}
	return &Store{db: db, pool: pool, waits: newLockWaits(options)}, nil
}

// Close ends every connection.
func (s *Store) Close() error { return s.pool.Close() }

// Ping reports whether PostgreSQL answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.PingContext(ctx) }

func (s *Store) with(ctx context.Context) *gorm.DB { return s.db.WithContext(ctx) }
