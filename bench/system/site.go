package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"log/slog"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"
	"go.temporal.io/sdk/client"

	"github.com/dohovir/dohovir/internal/sandbox/port"
	"github.com/dohovir/dohovir/internal/sandbox/testca"
	"github.com/dohovir/dohovir/internal/sandbox/world"
	"github.com/dohovir/dohovir/internal/store"
)

// namespace is the one that withservers makes.
const namespace = "dohovir"

// site is an installation with production's settings: a database, a task queue and a media folder of its own.
type site struct {
	*bench
	*world.World
	name     string
	database *url.URL
	sql      *pgxpool.Pool
	temporal client.Client
	env      []string
}

func (b *bench) newSite() *site {
	s := &site{bench: b, name: "bench_" + strings.ToLower(rand.Text())}
	s.createDatabase()
	ca := must(testca.Open(tempDir()))
	revocations := httptest.NewServer(ca.Handler())
	later(revocations.Close)
	check(ca.SetStatusURL(revocations.URL))
	ca.SetStatusLifetime(time.Hour)
	s.env = []string{
		"DOHOVIR_DATABASE_URL=" + s.database.String(), "DOHOVIR_TEMPORAL_ADDRESS=" + b.TemporalAddress, "DOHOVIR_TEMPORAL_TASK_QUEUE=" + s.name,
		"DOHOVIR_MEDIA=" + tempDir(), "DOHOVIR_TRUST=" + ca.TrustDir(), "DOHOVIR_LINK_SECRET=" + rand.Text() + rand.Text(),
		"DOHOVIR_ALLOW_SANDBOX_CA=true",
		// One official does the work of the whole NHS here.
		"DOHOVIR_RATE_LIMIT=0",
	}
	s.run("migrate").finish()

	s.temporal = must(client.Dial(client.Options{
		HostPort: b.TemporalAddress, Namespace: namespace, Logger: slog.New(slog.DiscardHandler),
		// As in Dohovir, so that the bare workflow has the same advantage.
		ConnectionOptions: client.ConnectionOptions{GrpcCompression: &client.GrpcCompressionNone{}},
	}))
	later(s.temporal.Close)
	// These would add work to whichever side had its turn at that minute of the hour.
	for _, job := range []string{"expiry", "reconciliation", "reminders", "audit-digest"} {
		check(s.temporal.ScheduleClient().GetHandle(b.ctx, s.name+"-"+job).Pause(b.ctx, client.SchedulePauseOptions{}))
	}

	db := must(store.Open(b.ctx, store.Options{URL: s.database.String(), MaxConnections: 4}))
	later(func() { _ = db.Close() })
	s.World = world.New(b.ctx, world.System{Store: db, CA: ca, Fail: check})
	return s
}

func (s *site) createDatabase() {
	server := must(pgx.Connect(s.ctx, s.DatabaseURL))
	must(server.Exec(s.ctx, "CREATE DATABASE "+s.name))
	s.database = must(url.Parse(s.DatabaseURL))
	s.database.Path = s.name
	s.sql = must(pgxpool.New(s.ctx, s.database.String()+"&pool_max_conns=20"))
	later(func() {
		_, _ = server.Exec(context.Background(), "DROP DATABASE "+s.name+" WITH (FORCE)")
		_ = server.Close(context.Background())
		s.sql.Close()
	})
}

func (s *site) run(args ...string) *process { return s.start(s.env, args...) }

// serve starts the API and points the world at it.
func (s *site) serve() *process {
	address := freeAddress()
	s.BaseURL = "http://" + address
	p := s.run("serve", "--listen", address, "--public-url", s.BaseURL)
	p.awaitReady(s.BaseURL)
	return p
}

// work starts a worker.
func (s *site) work() *process {
	p := s.run("worker")
	p.await(func() bool { return bytes.Contains(must(os.ReadFile(p.log)), []byte(`"working"`)) })
	return p
}

func freeAddress() string {
	claimed := must(port.Claim(port.Any))
	later(func() { claimed.Release() })
	return claimed.Address()
}

func (s *site) exec(statement string, args ...any) { must(s.sql.Exec(s.ctx, statement, args...)) }

func (s *site) count(query string, args ...any) (count int) {
	check(s.sql.QueryRow(s.ctx, query, args...).Scan(&count))
	return count
}
