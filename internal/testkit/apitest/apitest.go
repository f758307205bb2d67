// Package apitest runs the API and a worker inside a test, on real PostgreSQL
// and Temporal, with a database, a task queue and a test CA of its own.
package apitest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"log/slog"
	"net/http/httptest"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/api"
	"github.com/dohovir/dohovir/internal/core"
	"github.com/dohovir/dohovir/internal/identity"
	"github.com/dohovir/dohovir/internal/kep"
	"github.com/dohovir/dohovir/internal/media"
	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/internal/telemetry"
	"github.com/dohovir/dohovir/internal/testkit/storetest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/models"
	"github.com/dohovir/dohovir/worker"
	"github.com/dohovir/dohovir/workflows"
)

// System is a running Dohovir and the invented world that uses it.
type System struct {
	*world.World
	API       *api.API
	Service   *core.Service
	Workflows *workflows.Client
	Temporal  client.Client
	Namespace string
	// SQL and DatabaseURL are for looking behind the API.
	SQL         *sql.DB
	DatabaseURL string
}

var quietLogs = sync.OnceFunc(func() { slog.SetDefault(telemetry.NewLogger(os.Stderr, slog.LevelError)) })

// Start runs a system until the test ends. Options edit it before it serves.
// Starting one costs a database, so share it among subtests that each add their own provider.
func Start(t testing.TB, options ...func(*System)) *System {
	t.Helper()
	quietLogs()
	s, ca := assemble(t)
	server := httptest.NewUnstartedServer(nil)
	s.API.Links.BaseURL = "http://" + server.Listener.Addr().String()
	for _, option := range options {
		option(s)
	}
	// An option may have replaced a part.
	*s.Service = *core.New(s.Service.Parts)

	require.EventuallyWithT(t, func(t *assert.CollectT) {
		require.NoError(t, worker.AddSearchAttributes(context.Background(), s.Temporal, s.Namespace))
	}, time.Minute, 200*time.Millisecond)
	running := worker.New(s.Temporal, s.Workflows.TaskQueue, s.Service)
	require.NoError(t, running.Start())
	t.Cleanup(running.Stop)
	server.Config.Handler = s.API.Handler()
	server.Start()
	t.Cleanup(server.Close)

	// Errorf, since subtests and their goroutines share the world, and may not stop their parent.
	fail := func(err error) { t.Errorf("%v", err) }
	s.World = world.New(context.Background(), world.System{BaseURL: server.URL, Store: s.Service.Store, CA: ca, Fail: fail})
	t.Cleanup(s.HTTP.CloseIdleConnections)
	return s
}

func assemble(t testing.TB) (*System, *testca.CA) {
	t.Helper()
	ctx := context.Background()
	db, url := storetest.New(t)
	plain, err := sql.Open("pgx", url)
	require.NoError(t, err)
	t.Cleanup(func() { _ = plain.Close() })

	address, namespace := testenv.Temporal(t)
	metrics, options := telemetry.NewMetrics(), client.Options{HostPort: address, Namespace: namespace}
	telemetry.Instrument(&options, metrics)
	temporal, err := client.Dial(options)
	require.NoError(t, err)
	t.Cleanup(temporal.Close)

	ca, err := testca.Open(t.TempDir())
	require.NoError(t, err)
	trust, err := kep.LoadTrustList(ca.TrustDir())
	require.NoError(t, err)
	files, err := media.Open(ctx, t.TempDir())
	require.NoError(t, err)
	printouts, err := printout.Load("")
	require.NoError(t, err)
	authenticator, err := identity.New(ctx, db, identity.Options{})
	require.NoError(t, err)

	const wait = 10 * 24 * time.Hour
	service := core.New(core.Parts{
		Store: db, Media: files, Printouts: printouts, Now: time.Now,
		Verifier: kep.NewVerifier(trust, kep.Options{MaxSigners: 8, Revocation: kep.RevocationIfNamed}),
		Policy: rules.Policy{
			Limits: shape.DefaultLimits, Retention: wait,
			MaxPeriodMonths: map[models.ContractType]int{models.Capitation: 12, models.Reimbursement: 12},
			SignatureWait:   map[models.ContractType]time.Duration{models.Capitation: wait, models.Reimbursement: wait},
		},
	})
	flows := &workflows.Client{Service: service, Temporal: temporal, TaskQueue: "test-" + rand.Text(), Timeout: 90 * time.Second}
	return &System{
		Service: service, Workflows: flows, Temporal: temporal, Namespace: namespace, SQL: plain, DatabaseURL: url,
		API: &api.API{
			Service: service, Workflows: flows, Authenticator: authenticator, Ready: db.Ping, Metrics: metrics,
			Links: api.Links{Secret: []byte(rand.Text()), TTL: time.Hour}, MaxBody: 16 << 20, MaxDocument: 50 << 20,
		},
	}, ca
}

// Refused asserts a refusal's status and exact message and, if any are given, all of its entries.
func Refused(t testing.TB, reply world.Reply, status int, message string, entries ...string) {
	t.Helper()
	require.Equal(t, status, reply.Status, "%s", reply)
	refused := reply.Envelope().Error
	assert.Equal(t, message, refused.Message, "%s", reply)
	if len(entries) > 0 {
		var named []string
		for _, invalid := range refused.Invalid {
			named = append(named, invalid.Entry)
		}
		assert.Equal(t, entries, named, "%s", reply)
	}
}

// Count runs a query that gives one number.
func (s *System) Count(t testing.TB, query string, args ...any) (count int) {
	t.Helper()
	require.NoError(t, s.SQL.QueryRow(query, args...).Scan(&count))
	return count
}
