package contracts_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/apitest"
	"github.com/dohovir/dohovir/models"
)

func TestOneLockedProviderStallsNobodyElse(t *testing.T) {
	t.Parallel()
	const pool, writers = 8, 20
	s := apitest.Start(t, func(s *apitest.System) {
		db, err := store.Open(t.Context(), store.Options{URL: s.DatabaseURL, MaxConnections: pool, LockTimeout: 10 * time.Second})
		require.NoError(t, err)
		t.Cleanup(func() { _ = db.Close() })
		s.Service.Store = db
	})
	locked, other := s.NewClinic(), s.NewClinic()
	contract, request, others := locked.NewContract().ID, locked.NewRequest(farFromNow).Reach(models.RequestNew), other.NewContract().ID
	locked.Owner.Token()
	release := s.Hold(t, apitest.ProviderLock(locked.ID))

	replies := make(chan world.Reply, writers+1)
	go func() { replies <- request.Do(models.ActionAssign) }()
	for range writers {
		go func() { replies <- terminate(contract, locked.Owner, keyHeader, uuid.NewString()) }()
	}
	s.AwaitWaiters(t, pool/4)
	other.Owner.Call(http.MethodGet, "/api/contracts", nil).OK()
	terminate(others, other.Owner).OK()
	assert.Empty(t, replies, "the other provider was served while all of these waited")
	assert.LessOrEqual(t, s.Waiters(t), pool/4)

	for range writers + 1 {
		reply := <-replies
		assert.Equal(t, http.StatusServiceUnavailable, reply.Status, "%s", reply)
	}
	release()
	assertEvents(t, s, contract)
	assert.Equal(t, models.RequestNew, request.Details().Status)
}

// farFromNow keeps a request clear of the contracts that tests import.
func farFromNow(a *rules.Application) { a.StartDate = a.EndDate }
