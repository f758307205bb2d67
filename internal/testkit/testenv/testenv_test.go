package testenv

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func execute(url, statement string) error {
	return administer(url, func(ctx context.Context, conn *pgx.Conn) error { return run(ctx, conn, statement) })
}

func TestDatabaseIsDroppedEvenWhileInUse(t *testing.T) {
	setting(t, DatabaseVariable)
	var url string
	t.Run("owner", func(inner *testing.T) {
		url = Database(inner)
		conn, err := pgx.Connect(t.Context(), url)
		require.NoError(inner, err)
		t.Cleanup(func() { _ = conn.Close(context.Background()) })
	})
	assert.ErrorContains(t, execute(url, "SELECT"), "does not exist")
}

func TestTemplateIsPreparedOnceAndCopiesAreApart(t *testing.T) {
	setting(t, DatabaseVariable)
	key := uniqueName("key")
	var prepared atomic.Int32
	prepare := func(url string) error {
		prepared.Add(1)
		// Left open, as a forgotten pool would be.
		conn, err := pgx.Connect(context.Background(), url)
		if err != nil {
			return err
		}
		t.Cleanup(func() { _ = conn.Close(context.Background()) })
		return run(context.Background(), conn, "CREATE TABLE once (id int PRIMARY KEY)")
	}
	t.Run("copies", func(t *testing.T) {
		for _, name := range []string{"a", "b", "c"} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				assert.NoError(t, execute(DatabaseFrom(t, key, prepare), "INSERT INTO once VALUES (1)"))
			})
		}
	})
	assert.EqualValues(t, 1, prepared.Load())
}

func TestFailedPreparationLeavesNoTemplate(t *testing.T) {
	server, template := setting(t, DatabaseVariable), uniqueName("template_")
	create := func(url string) error { return execute(url, "CREATE TABLE once ()") }
	broken := errors.New("broken migration")
	err := ensureTemplate(server, template, func(url string) error { return errors.Join(create(url), broken) })
	require.ErrorIs(t, err, broken)

	again := false
	require.NoError(t, ensureTemplate(server, template, func(url string) error { again = true; return create(url) }))
	assert.True(t, again)
}

func TestEachTestGetsItsOwnNamespace(t *testing.T) {
	_, first := Temporal(t)
	_, second := Temporal(t)
	assert.NotEqual(t, first, second)
}
