package store_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
)

// The fault suite has the other half: a server that has gone silent.
func TestASlowStatementIsNotTakenForASilentServer(t *testing.T) {
	t.Parallel()
	holder, url := storetest.New(t)
	contractor := storetest.Connect(t, url).AddContractor()
	guarded, err := store.Open(t.Context(), store.Options{URL: url, MaxConnections: 2, ConnectTimeout: time.Minute, StatementTimeout: time.Hour})
	require.NoError(t, err)
	defer guarded.Close()

	waited := make(chan error, 1)
	require.NoError(t, holder.Transaction(t.Context(), func(tx *store.Store) error {
		err := tx.LockContractor(t.Context(), contractor)
		go func() { waited <- guarded.LockContractor(t.Context(), contractor) }()
		time.Sleep(3 * time.Second)
		require.Empty(t, waited)
		return err
	}))
	require.NoError(t, <-waited)
}
