package telemetry

import (
	"context"
	"database/sql"
	"errors"
	"log/slog"
	"math"
	"strings"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const scrapeTimeout = 3 * time.Second

var (
	databaseUp = prometheus.NewDesc("dohovir_database_up",
		"Whether this scrape could read PostgreSQL.", nil, nil)
	connections = prometheus.NewDesc("dohovir_database_connections",
		"This process's connections.", []string{"state"}, nil)
	connectionWait = prometheus.NewDesc("dohovir_database_wait_seconds_total",
		"Time that this process has waited for a free connection.", nil, nil)
	undelivered = prometheus.NewDesc("dohovir_webhook_undelivered",
		"Deliveries that no endpoint has taken, in the whole system.", []string{"state"}, nil)
	oldestUndelivered = prometheus.NewDesc("dohovir_webhook_oldest_undelivered_seconds",
		"How long the oldest event still to be sent has waited, or 0.", nil, nil)
	disabledEndpoints = prometheus.NewDesc("dohovir_webhook_disabled_endpoints",
		"Endpoints that answered 410, and are sent nothing. What they are owed counts as neither pending nor late.", nil, nil)
	jobSuccess = prometheus.NewDesc("dohovir_last_success_timestamp_seconds",
		"When a scheduled task last finished its work. Absent until it first has.", []string{"task"}, nil)
)

// WatchDatabase adds the metrics that are read from PostgreSQL at each scrape.
// They cost requests nothing, miss no code path, and stay true when no worker runs.
func (m *Metrics) WatchDatabase(ctx context.Context, db *store.Store) error {
	cursor, err := db.EventCursorNow(ctx)
	if err != nil {
		return err
	}
	return m.registry.Register(&databaseCollector{db: db, counted: cursor, transitions: prometheus.NewCounterVec(prometheus.CounterOpts{
		Name: "dohovir_transitions_total", Help: "Records that entered a status, in the whole system, since this process started.",
	}, []string{"entity", "status"})})
}

// WatchMail is for a process that has a mail server. With e-mail turned off, its queue ages and nothing is wrong.
func (m *Metrics) WatchMail(db *store.Store) {
	m.registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{
		Name: "dohovir_mail_oldest_unsent_seconds", Help: "How long the oldest event still to be mailed has waited, or 0.",
	}, func() float64 {
		ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
		defer cancel()
		oldest, err := db.OldestUnmailed(ctx)
		if err != nil {
			return math.NaN()
		}
		return waitedSince(oldest)
	}))
}

func waitedSince(oldest sql.NullTime) float64 {
	if !oldest.Valid {
		return 0
	}
	return max(0, time.Since(oldest.Time)).Seconds()
}

type databaseCollector struct {
	db          *store.Store
	transitions *prometheus.CounterVec

	mu      sync.Mutex
	counted models.Cursor
}

// Describe names nothing, which lets Collect leave out what it could not read.
func (*databaseCollector) Describe(chan<- *prometheus.Desc) {}

func (c *databaseCollector) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()

	pool := c.db.PoolStats()
	out <- gauge(connections, float64(pool.InUse), "in_use")
	out <- gauge(connections, float64(pool.Idle), "idle")
	out <- prometheus.MustNewConstMetric(connectionWait, prometheus.CounterValue, pool.WaitDuration.Seconds())

	up := 1.0
	if err := errors.Join(c.collectJobs(ctx, out), c.collectWebhooks(ctx, out), c.countTransitions(ctx)); err != nil {
		slog.WarnContext(ctx, "could not read metrics from the database", "error", err)
		up = 0
	}
	out <- gauge(databaseUp, up)
	c.transitions.Collect(out)
}

func (c *databaseCollector) collectJobs(ctx context.Context, out chan<- prometheus.Metric) error {
	successes, err := c.db.JobSuccesses(ctx)
	for _, success := range successes {
		out <- gauge(jobSuccess, float64(success.FinishedAt.Unix()), success.Job)
	}
	return err
}

func (c *databaseCollector) collectWebhooks(ctx context.Context, out chan<- prometheus.Metric) error {
	owed, err := c.db.Undelivered(ctx)
	if err != nil {
		return err
	}
	out <- gauge(undelivered, float64(owed.Pending), string(models.DeliveryPending))
	out <- gauge(undelivered, float64(owed.Failed), string(models.DeliveryFailed))
	out <- gauge(disabledEndpoints, float64(owed.Disabled))
	out <- gauge(oldestUndelivered, waitedSince(owed.Oldest))
	return nil
}

func (c *databaseCollector) countTransitions(ctx context.Context) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	now, err := c.db.EventCursorNow(ctx)
	if err != nil || now <= c.counted {
		return err
	}
	counts, err := c.db.StatusCounts(ctx, c.counted, now)
	if err != nil {
		return err
	}
	for _, count := range counts {
		c.transitions.WithLabelValues(strings.ToLower(string(count.EntityType)), count.Status).Add(float64(count.Count))
	}
	c.counted = now
	return nil
}

func gauge(desc *prometheus.Desc, value float64, labels ...string) prometheus.Metric {
	return prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, labels...)
}
