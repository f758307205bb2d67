package apitest

import (
	"sync"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// ProviderLock is the statement that takes the lock which all of a provider's writers need.
func ProviderLock(provider uuid.UUID) string {
	return `SELECT FROM legal_entities WHERE id = '` + provider.String() + `' FOR NO KEY UPDATE`
}

// Hold runs a statement in a transaction, which commits at release.
func (s *System) Hold(t testing.TB, statement string) (release func()) {
	t.Helper()
	tx, err := s.SQL.Begin()
	require.NoError(t, err)
	release = sync.OnceFunc(func() { assert.NoError(t, tx.Commit()) })
	t.Cleanup(release)
	_, err = tx.Exec(statement)
	require.NoError(t, err)
	return release
}

// Waiters counts the statements that have settled down to wait for a lock.
func (s *System) Waiters(t testing.TB) int {
	return s.Count(t, `SELECT count(*) FROM pg_locks l JOIN pg_stat_activity a USING (pid)
		WHERE a.datname = current_database() AND l.waitstart < clock_timestamp() - interval '100 ms'`)
}

// AwaitWaiters returns once there are that many.
func (s *System) AwaitWaiters(t testing.TB, count int) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); s.Waiters(t) < count; time.Sleep(10 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "fewer than %d statements wait for a lock", count)
	}
}

// Collide makes a race happen every time and in a known order. It holds a lock, starts
// each racer once the one before is waiting inside its transaction, and then lets go.
func (s *System) Collide(t testing.TB, lock string, racers ...func()) {
	t.Helper()
	var running sync.WaitGroup
	defer running.Wait()
	defer s.Hold(t, lock)()
	for i, racer := range racers {
		running.Go(racer)
		s.AwaitWaiters(t, i+1)
	}
}
