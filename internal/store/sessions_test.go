package store_test

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/dohovir/dohovir/internal/sandbox/postgres"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/pgtest"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

func openStore(t *testing.T, options store.Options) *store.Store {
	options.MaxConnections = 4
	db, err := store.Open(t.Context(), options)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, db.Close()) })
	return db
}

func TestWritesComeBackByThemselves(t *testing.T) {
	t.Parallel()
	primary := pgtest.Start(t, postgres.Options{Settings: []string{"fsync=off"}})
	address := pgtest.NewMovingAddress(t, primary)
	db := openStore(t, store.Options{URL: pgtest.At(t, primary.URL("postgres"), address.Address)})
	require.NoError(t, db.Migrate(t.Context()))
	standby, ctx := primary.Standby(), t.Context()

	write := func() error { return db.RecordJobSuccess(ctx, "expiry", time.Now()) }
	dropConnections := func(t *testing.T) {
		storetest.Connect(t, primary.URL("template1")).Exec(`SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE application_name = 'dohovir'`)
	}
	notReady := func(t *testing.T) {
		require.EventuallyWithT(t, func(t *assert.CollectT) { assert.ErrorIs(t, db.Ping(ctx), store.ErrReadOnly) }, time.Minute, 50*time.Millisecond)
		assert.True(t, store.Unavailable(write()))
	}
	// Trying all the while keeps the connections from being closed as idle.
	recovers := func(t *testing.T) {
		require.Eventually(t, func() bool { return write() == nil && db.Ping(ctx) == nil }, 30*time.Second, 50*time.Millisecond)
	}

	t.Run("after the address has led to a standby", func(t *testing.T) {
		address.MoveTo(standby)
		dropConnections(t)
		notReady(t)
		address.MoveTo(primary)
		recovers(t)
	})
	t.Run("after the database was made read-only", func(t *testing.T) {
		administrator := storetest.Connect(t, primary.URL("template1"))
		administrator.Exec(`ALTER DATABASE postgres SET default_transaction_read_only = on`)
		dropConnections(t)
		notReady(t)
		_, err := db.JobSuccesses(ctx)
		require.NoError(t, err, "a primary can still be read")
		administrator.Exec(`ALTER DATABASE postgres RESET default_transaction_read_only`)
		recovers(t)
	})
	t.Run("a command may read a standby, and of two hosts takes the primary", func(t *testing.T) {
		require.NoError(t, openStore(t, store.Options{URL: standby.URL("postgres"), AllowStandby: true}).CheckSchema(ctx))
		both := pgtest.At(t, primary.URL("postgres"), standby.Address()+","+primary.Address())
		require.NoError(t, openStore(t, store.Options{URL: both, AllowStandby: true}).Ping(ctx))
	})
	t.Run("after a standby is promoted", func(t *testing.T) {
		require.NoError(t, primary.Crash())
		address.MoveTo(standby)
		notReady(t)
		standby.Promote()
		recovers(t)
	})
}

func TestDirectlyAndThroughPgBouncer(t *testing.T) {
	t.Parallel()
	for _, mode := range append([]string{"direct"}, pgtest.PoolModes...) {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			direct := testenv.Database(t)
			url, ctx := direct, t.Context()
			if mode != "direct" {
				url = pgtest.PgBouncer(t, direct, mode)
			}
			var migrations errgroup.Group
			for range 3 {
				db := openStore(t, store.Options{URL: url})
				migrations.Go(func() error { return db.Migrate(ctx) })
			}
			require.NoError(t, migrations.Wait())
			sql := storetest.Connect(t, direct)
			assert.Zero(t, sql.Count(`SELECT count(*) FROM pg_locks l JOIN pg_database d ON d.oid = l.database
				WHERE locktype = 'advisory' AND datname = current_database()`), "the migration's lock is let go")

			const statementTimeout = 2 * time.Second
			db := openStore(t, store.Options{URL: url, StatementTimeout: statementTimeout})
			assert.Equal(t, mode != "direct", db.BehindPooler())
			contractor := sql.AddContractor()
			lock := func(tx *store.Store) error { return tx.LockContractor(ctx, contractor) }
			var writers errgroup.Group
			for range 20 {
				writers.Go(func() error { return db.Transaction(ctx, lock) })
			}
			require.NoError(t, writers.Wait())

			holder := storetest.Connect(t, direct)
			holder.Exec(`BEGIN; LOCK legal_entities`)
			impatient := openStore(t, store.Options{URL: url, LockTimeout: 50 * time.Millisecond})
			assert.True(t, store.Busy(impatient.Transaction(ctx, lock)), "the lock timeout holds")
			patient, cancel := context.WithTimeout(ctx, time.Minute)
			defer cancel()
			var waits errgroup.Group
			waits.Go(func() error {
				assert.ErrorContains(t, db.PatientTransaction(patient, lock), "statement timeout")
				return nil
			})
			assert.True(t, store.Unavailable(db.LockContractor(patient, contractor)))
			require.NoError(t, waits.Wait())
			require.NoError(t, patient.Err(), "the statement timeout holds outside a transaction too")
			require.Eventually(t, func() bool {
				return sql.Count(`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`) == 0
			}, time.Minute, 50*time.Millisecond, "the server has stopped working on it")
			require.NoError(t, db.Ping(ctx))
		})
	}
}
