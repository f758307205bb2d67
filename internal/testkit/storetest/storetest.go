// Package storetest gives a test its own migrated database.
package storetest

import (
	"context"
	"errors"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// New opens a fresh database and returns its URL too, for tests that need plain SQL.
func New(t testing.TB) (*store.Store, string) {
	t.Helper()
	url := testenv.DatabaseFrom(t, schemaDigest(t), migrate)
	db, err := store.Open(context.Background(), store.Options{URL: url, MaxConnections: 12})
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, db.Close()) })
	return db, url
}

func migrate(url string) error {
	ctx := context.Background()
	db, err := store.Open(ctx, store.Options{URL: url, MaxConnections: 2})
	if err != nil {
		return err
	}
	return errors.Join(db.Migrate(ctx), db.Close())
}
