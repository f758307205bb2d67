package faults

import (
	"context"
	"crypto/rand"
	"database/sql"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
)

// deployment is the settings of one installation. Its processes inherit nothing from the test's environment.
type deployment struct {
	t            *testing.T
	binary       string
	env          []string
	ca           *testca.CA
	authorityURL string
	// authorityDown has the CA refuse every question about revocation.
	authorityDown atomic.Bool
	// secret signs its links.
	secret string

	store *store.Store
	sql   *sql.DB
}

// newDeployment trusts the test CA in caDir, which publishes revocations on loopback as production demands.
func newDeployment(t *testing.T, databaseURL, temporalAddress, namespace, media, caDir string) *deployment {
	d := &deployment{t: t, binary: testenv.Binary(t), secret: rand.Text() + rand.Text()}
	var err error
	d.ca, err = testca.Open(caDir)
	require.NoError(t, err)
	authority := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if d.authorityDown.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		d.ca.Handler().ServeHTTP(w, r)
	}))
	t.Cleanup(authority.Close)
	d.authorityURL = authority.URL
	require.NoError(t, d.ca.SetStatusURL(authority.URL))

	d.store, err = store.Open(t.Context(), store.Options{URL: databaseURL, MaxConnections: 4})
	require.NoError(t, err)
	d.sql, err = sql.Open("pgx", databaseURL)
	require.NoError(t, err)
	t.Cleanup(func() { _, _ = d.store.Close(), d.sql.Close() })

	d.env = []string{
		"DOHOVIR_DATABASE_URL=" + databaseURL, "DOHOVIR_TEMPORAL_ADDRESS=" + temporalAddress, "DOHOVIR_TEMPORAL_NAMESPACE=" + namespace,
		"DOHOVIR_MEDIA=" + media, "DOHOVIR_TRUST=" + d.ca.TrustDir(), "DOHOVIR_ALLOW_SANDBOX_CA=true", "DOHOVIR_LINK_SECRET=" + d.secret,
		"DOHOVIR_RATE_LIMIT=0", "DOHOVIR_DATABASE_CONNECT_TIMEOUT=1m", "DOHOVIR_ACTION_TIMEOUT=2m", "TMPDIR=" + t.TempDir(),
		"AWS_ACCESS_KEY_ID=test", "AWS_SECRET_ACCESS_KEY=test", "AWS_EC2_METADATA_DISABLED=true",
	}
	return d
}

// onSharedServers is a deployment for a test that breaks neither server. It is not migrated yet.
func onSharedServers(t *testing.T, databaseURL, media, caDir string) *deployment {
	address, namespace := testenv.Temporal(t)
	return newDeployment(t, databaseURL, address, namespace, media, caDir)
}

func (d *deployment) command(args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(d.t.Context(), patience)
	d.t.Cleanup(cancel)
	command := exec.CommandContext(ctx, d.binary, args...)
	command.Env = d.env
	return command
}

// run returns what a command that must succeed prints.
func (d *deployment) run(args ...string) string {
	output, err := d.command(args...).CombinedOutput()
	require.NoError(d.t, err, "dohovir %v: %s", args, output)
	return string(output)
}

// newServe is a `serve` whose links name its own address. Later settings override earlier ones.
func (d *deployment) newServe(name, address string, settings ...string) *process {
	env := slices.Concat(d.env, []string{"DOHOVIR_LISTEN=" + address, "DOHOVIR_PUBLIC_URL=http://" + address}, settings)
	return newProcess(d.t, name, `"msg":"serving",`, env, d.binary, "serve")
}

func (d *deployment) newWorker(name string, settings ...string) *process {
	return newProcess(d.t, name, `"msg":"working"`, slices.Concat(d.env, settings), d.binary, "worker")
}

func (d *deployment) system(address string) world.System {
	return world.System{BaseURL: "http://" + address, Store: d.store, CA: d.ca, Fail: func(err error) { d.t.Errorf("%v", err) }}
}

func (d *deployment) newWorld(address string) *world.World {
	w := world.New(d.t.Context(), d.system(address))
	d.t.Cleanup(w.HTTP.CloseIdleConnections)
	return w
}

// column reads a query's one column.
func column[T any](d *deployment, query string, args ...any) (values []T) {
	rows, err := d.sql.Query(query, args...)
	require.NoError(d.t, err)
	defer rows.Close()
	for rows.Next() {
		var value T
		require.NoError(d.t, rows.Scan(&value))
		values = append(values, value)
	}
	require.NoError(d.t, rows.Err())
	return values
}
