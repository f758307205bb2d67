// Package pgtest runs what operators put around PostgreSQL: a streaming standby,
// an address that moves between servers, and PgBouncer.
package pgtest

import (
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/postgres"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

const patience = 3 * time.Minute

// Cluster is a PostgreSQL of the test's own.
type Cluster struct {
	*postgres.Cluster
	t       testing.TB
	options postgres.Options
}

// Start runs a new cluster until the test ends. It chooses the folder itself.
func Start(t testing.TB, options postgres.Options) *Cluster {
	testenv.NeedServers(t)
	options.Dir, options.DownloadURL = t.TempDir(), os.Getenv("DOHOVIR_POSTGRES_DOWNLOAD_URL")
	return open(t, options)
}

func open(t testing.TB, options postgres.Options) *Cluster {
	cluster, err := postgres.Open(t.Context(), options)
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, cluster.Close()) })
	return &Cluster{Cluster: cluster, t: t, options: options}
}

// Address is the cluster's host and port.
func (c *Cluster) Address() string { return parse(c.t, c.URL("")).Host }

// Standby copies the cluster, and returns once each commit waits for the copy to have it.
func (c *Cluster) Standby() *Cluster {
	t, options := c.t, c.options
	options.Dir = t.TempDir()
	output, err := exec.CommandContext(t.Context(), testenv.Program(t, "pg_basebackup"), "--dbname", c.URL("postgres"),
		"--pgdata", filepath.Join(options.Dir, "data"), "--write-recovery-conf", "--checkpoint=fast", "--no-sync").CombinedOutput()
	require.NoError(t, err, "%s", output)
	password, _ := parse(t, c.URL("")).User.Password()
	require.NoError(t, os.WriteFile(filepath.Join(options.Dir, "password"), []byte(password), 0o600))
	original, err := os.Stat(filepath.Join(c.options.Dir, "data"))
	require.NoError(t, err)
	owner := original.Sys().(*syscall.Stat_t)
	require.NoError(t, filepath.WalkDir(filepath.Join(options.Dir, "data"), func(path string, _ fs.DirEntry, _ error) error {
		return os.Lchown(path, int(owner.Uid), int(owner.Gid))
	}))

	standby := open(t, options)
	c.await(`SELECT EXISTS (SELECT FROM pg_stat_replication WHERE state = 'streaming')`)
	c.Set("synchronous_standby_names", "*")
	c.await(`SELECT EXISTS (SELECT FROM pg_stat_replication WHERE sync_state = 'sync')`)
	return standby
}

// Promote makes a standby a primary.
func (c *Cluster) Promote() { c.await(`SELECT pg_promote()`) }

// Set changes a parameter of the running server.
func (c *Cluster) Set(name, value string) {
	conn := c.connect()
	defer conn.Close(c.t.Context())
	for _, statement := range []string{"ALTER SYSTEM SET " + name + " = '" + value + "'", "SELECT pg_reload_conf()"} {
		_, err := conn.Exec(c.t.Context(), statement)
		require.NoError(c.t, err)
	}
}

func (c *Cluster) await(condition string) {
	conn := c.connect()
	defer conn.Close(c.t.Context())
	require.Eventually(c.t, func() (holds bool) {
		return conn.QueryRow(c.t.Context(), condition).Scan(&holds) == nil && holds
	}, patience, 20*time.Millisecond, condition)
}

func (c *Cluster) connect() *pgx.Conn {
	conn, err := pgx.Connect(c.t.Context(), c.URL("postgres"))
	require.NoError(c.t, err)
	return conn
}

// At is the database URL with another host and port.
func At(t testing.TB, databaseURL, address string) string {
	moved := parse(t, databaseURL)
	moved.Host = address
	return moved.String()
}

func parse(t testing.TB, text string) *url.URL {
	parsed, err := url.Parse(text)
	require.NoError(t, err)
	return parsed
}
