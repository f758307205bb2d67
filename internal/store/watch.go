package store

import (
	"context"
	"database/sql"
	"time"

	"github.com/dohovir/dohovir/models"
)

// JobSuccess is when a scheduled job last finished its work.
type JobSuccess struct {
	Job        string
	FinishedAt time.Time
}

// RecordJobSuccess notes that a scheduled job has finished its work.
func (s *Store) RecordJobSuccess(ctx context.Context, job string, at time.Time) error {
	return s.with(ctx).Exec(`INSERT INTO job_successes (job, finished_at) VALUES (?, ?)
		ON CONFLICT (job) DO UPDATE SET finished_at = excluded.finished_at`, job, at).Error
}

// JobSuccesses lists the jobs that have ever finished.
func (s *Store) JobSuccesses(ctx context.Context) ([]JobSuccess, error) {
	return all[JobSuccess](s.with(ctx))
}

// Undelivered sums up what webhook endpoints are owed.
type Undelivered struct {
	Pending, Failed int
	// Disabled counts endpoints. What they are owed is left out of Pending and Oldest, so that it hides no new trouble.
	Disabled int
	// Oldest also looks at events not yet queued, so it ages when no worker runs.
	Oldest sql.NullTime
}

// Undelivered looks at all endpoints together.
func (s *Store) Undelivered(ctx context.Context) (owed Undelivered, err error) {
	err = s.with(ctx).Raw(`SELECT count(*) AS pending,
		(SELECT count(*) FROM webhook_deliveries WHERE state = 'failed') AS failed,
		(SELECT count(*) FROM webhook_endpoints WHERE disabled_at IS NOT NULL) AS disabled,
		least(min(queued_at), (SELECT event_time FROM events WHERE position > ` + unqueuedAfter + ` ORDER BY position LIMIT 1)) AS oldest
		FROM webhook_deliveries
		WHERE state = 'pending' AND endpoint_id IN (SELECT id FROM webhook_endpoints WHERE disabled_at IS NULL)`).Scan(&owed).Error
	return owed, err
}

// StatusCount is how many records of one kind entered one status.
type StatusCount struct {
	EntityType models.EventEntity
	Status     string
	Count      int
}

// StatusCounts counts the creations and changes of status after one cursor and up to another.
func (s *Store) StatusCounts(ctx context.Context, after, upTo models.Cursor) (counts []StatusCount, err error) {
	err = s.with(ctx).Raw(`SELECT entity_type, properties -> 'status' ->> 'new_value' AS status, count(*) AS count FROM events
		WHERE position > ? AND position <= ? AND event_type IN (?, ?) GROUP BY 1, 2`,
		int64(after), int64(upTo), models.EventCreation, models.EventStatusChange).Scan(&counts).Error
	return counts, err
}

// PoolStats describes this process's connections.
func (s *Store) PoolStats() sql.DBStats { return s.pool.Stats() }
