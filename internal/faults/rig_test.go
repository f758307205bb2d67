package faults

import (
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
	"github.com/stretchr/testify/require"
	"go.temporal.io/sdk/client"
	temporallog "go.temporal.io/sdk/log"
	"golang.org/x/sync/errgroup"

	"github.com/dohovir/dohovir/internal/notices"
	"github.com/dohovir/dohovir/internal/sandbox/postgres"
	"github.com/dohovir/dohovir/internal/testkit/cloudtest"
	"github.com/dohovir/dohovir/internal/testkit/pgtest"
	"github.com/dohovir/dohovir/internal/testkit/testenv"
	"github.com/dohovir/dohovir/internal/testkit/webhookstest"
)

const (
	bucket    = "documents"
	namespace = "dohovir"
	// actionTimeout is shorter than the default, so that an outage of the workers takes less of a round.
	actionTimeout = 8 * time.Second
	lockTimeout   = 4 * time.Second
)

// rig is the layout of deploy/docker-compose.yml as plain processes, with two of `serve` and
// `worker` and with S3 for the media. Its servers are its own, and every connection can be broken.
type rig struct {
	*deployment
	postgres *pgtest.Cluster
	// primary is where everything looks for PostgreSQL.
	primary *pgtest.MovingAddress
	// cloud stands before Temporal for `serve` and `worker`. It denies nothing until a fault has it do so.
	cloud           *cloudtest.Cloud
	temporal        *process
	serves, workers []*process
	opsAddresses    []string

	objects       *s3mem.Backend
	failingWrites atomic.Bool
	receiver      *webhookstest.Receiver
	// operator reaches Temporal by no link.
	operator client.Client

	clients, temporalDatabase, webhooks *link
	serve, worker                       dependencies
}

// dependencies are the links of one kind of process.
type dependencies struct{ database, temporal, storage *link }

func newRig(t *testing.T) *rig {
	r := &rig{}
	withServers := testenv.WithServers(t)
	r.startPostgres(t)
	database := r.primary.Address
	through := func(l *link, name string) string { return pgtest.At(t, r.postgres.URL(name), l.address()) }

	frontend := claimPort(t)
	r.temporalDatabase = newLink(t, database)
	r.temporal = newProcess(t, "temporal", "ready\n", []string{}, withServers, "--temporal-only",
		"--database-url", through(r.temporalDatabase, "temporal"), "--port", strconv.Itoa(frontend.Number), "--namespace", namespace)
	start(r.temporal)
	r.cloud = cloudtest.Start(t, frontend.Address())
	r.cloud.Open.Store(true)
	var err error
	r.operator, err = client.NewLazyClient(client.Options{
		HostPort: frontend.Address(), Namespace: namespace, Logger: temporallog.NewStructuredLogger(slog.New(slog.DiscardHandler)),
	})
	require.NoError(t, err)
	t.Cleanup(r.operator.Close)

	storage := r.startStorage(t)
	r.deployment = newDeployment(t, pgtest.At(t, r.postgres.URL("dohovir"), database), frontend.Address(), namespace, mediaAt(storage), t.TempDir())
	r.migrateTwiceAtOnce()
	r.receiveWebhooks()

	settings := func(links *dependencies) []string {
		if links.database == nil {
			*links = dependencies{newLink(t, database), newLink(t, r.cloud.Address), newLink(t, storage)}
		}
		ops := claimPort(t).Address()
		r.opsAddresses = append(r.opsAddresses, ops)
		return []string{
			"DOHOVIR_DATABASE_URL=" + through(links.database, "dohovir"), "DOHOVIR_TEMPORAL_ADDRESS=" + links.temporal.address(),
			"DOHOVIR_MEDIA=" + mediaAt(links.storage.address()), "DOHOVIR_OPS_LISTEN=" + ops, "DOHOVIR_LOG_LEVEL=debug",
			"DOHOVIR_DATABASE_CONNECT_TIMEOUT=3s", "DOHOVIR_ACTION_TIMEOUT=" + actionTimeout.String(),
			"DOHOVIR_DATABASE_LOCK_TIMEOUT=" + lockTimeout.String(),
		}
	}
	addresses := []string{claimPort(t).Address(), claimPort(t).Address()}
	r.clients = newLink(t, addresses...)
	for i, address := range addresses {
		r.serves = append(r.serves, r.newServe("serve-"+strconv.Itoa(i), address, settings(&r.serve)...))
		r.workers = append(r.workers, r.newWorker("worker-"+strconv.Itoa(i), settings(&r.worker)...))
	}
	start(r.processes()...)
	return r
}

func (r *rig) processes() []*process {
	return []*process{r.serves[0], r.serves[1], r.workers[0], r.workers[1]}
}

// startPostgres leaves fsync on, as production does.
func (r *rig) startPostgres(t *testing.T) {
	r.postgres = pgtest.Start(t, postgres.Options{Settings: []string{"max_connections=300"}})
	r.primary = pgtest.NewMovingAddress(t, r.postgres)
	for _, name := range []string{"dohovir", "temporal"} {
		require.NoError(t, r.postgres.EnsureDatabase(t.Context(), name))
	}
}

func (r *rig) emptyTemporalDatabase() {
	_, err := r.sql.Exec(`DROP DATABASE temporal WITH (FORCE)`)
	require.NoError(r.t, err)
	require.NoError(r.t, r.postgres.EnsureDatabase(r.t.Context(), "temporal"))
}

func (r *rig) startStorage(t *testing.T) (address string) {
	r.objects = s3mem.New()
	require.NoError(t, r.objects.CreateBucket(bucket))
	s3 := gofakes3.New(r.objects).Server()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if request.Method == http.MethodPut && r.failingWrites.Load() {
			w.WriteHeader(http.StatusInsufficientStorage)
			return
		}
		s3.ServeHTTP(w, request)
	}))
	t.Cleanup(server.Close)
	return server.Listener.Addr().String()
}

func mediaAt(address string) string {
	return "s3://" + bucket + "?region=test&use_path_style=true&endpoint=http://" + address
}

func (r *rig) migrateTwiceAtOnce() {
	var both errgroup.Group
	for range 2 {
		command := r.command("migrate")
		command.Stderr = os.Stderr
		both.Go(command.Run)
	}
	require.NoError(r.t, both.Wait())
}

func (r *rig) receiveWebhooks() {
	r.receiver = webhookstest.Register(r.t, notices.New(r.store, time.Now), nil)
	r.webhooks = newLink(r.t, r.receiver.Server.Listener.Addr().String())
	_, err := r.sql.Exec(`UPDATE webhook_endpoints SET url = $1`, "http://"+r.webhooks.address()+"/hook")
	require.NoError(r.t, err)
}

func parseURL(t *testing.T, text string) *url.URL {
	parsed, err := url.Parse(text)
	require.NoError(t, err)
	return parsed
}
