package testenv

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Database returns the URL of an empty database that is dropped after the test.
func Database(t testing.TB) string {
	t.Helper()
	return DatabaseWith(t, "")
}

// DatabaseWith is Database with options of CREATE DATABASE, such as an encoding.
func DatabaseWith(t testing.TB, options string) string {
	t.Helper()
	return clone(t, setting(t, DatabaseVariable), "template0 "+options)
}

// DatabaseFrom is Database with contents. Prepare fills a template once per
// key, for all test processes, and each test gets a copy. Templates last as
// long as the server, so the key should change whenever the contents would:
// make it a hash of the migrations, say.
func DatabaseFrom(t testing.TB, templateKey string, prepare func(url string) error) string {
	t.Helper()
	server := setting(t, DatabaseVariable)
	template := fmt.Sprintf("template_%.16x", sha256.Sum256([]byte(templateKey)))
	require.NoError(t, ensureTemplate(server, template, prepare), "prepare the template database")
	return clone(t, server, template)
}

func ensureTemplate(server, template string, prepare func(url string) error) error {
	return administer(server, func(ctx context.Context, conn *pgx.Conn) error {
		// Held until the connection closes, however that comes about.
		if _, err := conn.Exec(ctx, "SELECT pg_advisory_lock(hashtext($1))", template); err != nil {
			return err
		}
		var exists bool
		err := conn.QueryRow(ctx, "SELECT EXISTS (SELECT FROM pg_database WHERE datname = $1)", template).Scan(&exists)
		if err != nil || exists {
			return err
		}
		// It gets its name only when it is complete.
		draft := template + "_draft"
		if err := run(ctx, conn, dropStatement(draft), "CREATE DATABASE "+draft+" TEMPLATE template0"); err != nil {
			return err
		}
		if err := prepare(databaseURL(server, draft)); err != nil {
			return err
		}
		// PostgreSQL neither renames nor copies a database that is in use.
		return run(ctx, conn,
			"ALTER DATABASE "+draft+" ALLOW_CONNECTIONS false",
			"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '"+draft+"'",
			"ALTER DATABASE "+draft+" RENAME TO "+template)
	})
}

func clone(t testing.TB, server, template string) string {
	t.Helper()
	name := uniqueName("test_")
	execute := func(statement string) error {
		return administer(server, func(ctx context.Context, conn *pgx.Conn) error { return run(ctx, conn, statement) })
	}
	require.NoError(t, execute("CREATE DATABASE "+name+" TEMPLATE "+template), "make a test database")
	t.Cleanup(func() { assert.NoError(t, execute(dropStatement(name)), "drop the test database") })
	return databaseURL(server, name)
}

func administer(server string, work func(context.Context, *pgx.Conn) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	conn, err := pgx.Connect(ctx, server)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	return work(ctx, conn)
}

func run(ctx context.Context, conn *pgx.Conn, statements ...string) error {
	for _, statement := range statements {
		if _, err := conn.Exec(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func dropStatement(name string) string {
	return "DROP DATABASE IF EXISTS " + name + " WITH (FORCE)"
}

func databaseURL(server, name string) string {
	address, err := url.Parse(server)
	if err != nil || address.Scheme == "" {
		return server + " dbname=" + name // the keyword form, where the last one wins
	}
	address.Path = name
	return address.String()
}

func uniqueName(prefix string) string {
	return prefix + strings.ToLower(rand.Text())
}
