package store

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"
)

//go:embed migrations/*.sql
var migrationFiles embed.FS

// Migrate brings the schema up to date. Several processes may call it at once.
func (s *Store) Migrate(ctx context.Context) error {
	migrations, err := s.migrations()
	if err != nil {
		return err
	}
	if err := s.refuseNewDatabaseInAnotherEncoding(ctx); err != nil {
		return err
	}
	err = s.alone(ctx, func() error {
		_, err := migrations.Up(ctx)
		return err
	})
	if err != nil {
		return fmt.Errorf("migrate the database: %w", err)
	}
	return s.CheckSchema(ctx)
}

// alone runs work while no other process migrates. The lock is held by a transaction
// on a connection of its own, since a pooler would lend a session's lock to others.
func (s *Store) alone(ctx context.Context, work func() error) error {
	// It waits in short spells, because a concurrent index build would in turn wait for it.
	opening := []Read{
		statement(`SET LOCAL idle_in_transaction_session_timeout = 0`), waitingAtMost(5 * time.Second),
		statement(`SELECT pg_advisory_xact_lock($1)`, lock.DefaultLockID),
	}
	for locked := false; ; {
		err := s.transact(ctx, "BEGIN", opening, func(*Store) error {
			locked = true
			return work()
		})
		if locked || !Busy(err) {
			return err
		}
	}
}

// refuseNewDatabaseInAnotherEncoding lets one that is already in use go on.
func (s *Store) refuseNewDatabaseInAnotherEncoding(ctx context.Context) error {
	server, err := s.Server(ctx)
	if err != nil || server.Migrated || server.Encoding == UTF8 {
		return err
	}
	return fmt.Errorf("the database's encoding is %s, and Dohovir needs UTF8: make it anew with "+
		"CREATE DATABASE … TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'", server.Encoding)
}

// CheckSchema refuses a database whose schema is not the one this binary was built for.
func (s *Store) CheckSchema(ctx context.Context) error {
	migrations, err := s.migrations()
	if err != nil {
		return err
	}
	sources := migrations.ListSources()
	known := sources[len(sources)-1].Version

	server, err := s.Server(ctx)
	if err != nil {
		return err
	}
	if !server.Migrated {
		return errors.New("the database is empty: run `dohovir migrate`")
	}
	var current int64
	if err := s.with(ctx).Raw(`SELECT coalesce(max(version_id), 0) FROM goose_db_version`).Scan(&current).Error; err != nil {
		return err
	}
	switch {
	case current > known:
		return fmt.Errorf("the database has schema %d, newer than this binary's %d: use a newer dohovir", current, known)
	case current < known:
		return fmt.Errorf("the database has schema %d and this binary needs %d: run `dohovir migrate`", current, known)
	}
	return nil
}

func (s *Store) migrations() (*goose.Provider, error) {
	files, err := fs.Sub(migrationFiles, "migrations")
	if err != nil {
		return nil, err
	}
	return goose.NewProvider(goose.DialectPostgres, s.pool, files)
}
