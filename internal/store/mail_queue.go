package store

import (
	"context"
	"database/sql"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// unmailed are the events that have yet to be queued. Before mail is first started there are none.
const unmailed = `events WHERE position > (SELECT position FROM mail_cursor)`

// StartMailCursor starts mail at the present or, if it has run before, moves it past the events older than the given time.
func (s *Store) StartMailCursor(ctx context.Context, oldest time.Time) error {
	now, err := s.EventCursorNow(ctx)
	if err != nil {
		return err
	}
	return s.with(ctx).Exec(`INSERT INTO mail_cursor (position) VALUES ($1) ON CONFLICT (singleton) DO UPDATE
		SET position = greatest(mail_cursor.position, (SELECT max(position) FROM `+unmailed+` AND position <= $1 AND event_time < $2))`,
		int64(now), oldest).Error
}

// MailWork says what there is to do.
type MailWork struct{ Unqueued, Held, Due bool }

// MailWork is the cheap question that an idle system asks.
func (s *Store) MailWork(ctx context.Context, now time.Time) (work MailWork, err error) {
	err = s.with(ctx).Raw(`SELECT coalesce((SELECT max(position) FROM events) > (SELECT position FROM mail_cursor), false) AS unqueued,
		EXISTS (SELECT FROM mail_queue WHERE due_at IS NULL) AS held, EXISTS (SELECT FROM mail_queue WHERE due_at <= ?) AS due`, now).Scan(&work).Error
	return work, err
}

// QueueMail reads up to limit further events, and holds all but the creations of contracts, which an import makes by the million.
func (s *Store) QueueMail(ctx context.Context, now time.Time, limit int) error {
	settled, err := s.SettledPosition(ctx)
	if err != nil {
		return err
	}
	// The cursor's lock keeps a second dispatcher from queueing again what has been sent meanwhile.
	return s.with(ctx).Exec(`WITH batch AS (
			SELECT position, id, changed_by, event_type, entity_type FROM events
			WHERE position > (SELECT position FROM mail_cursor FOR UPDATE) AND position <= $1 ORDER BY position LIMIT $2
		), queued AS (
			INSERT INTO mail_queue (event_id, changed_by, queued_at)
			SELECT id, changed_by, $3 FROM batch WHERE entity_type = $4 OR entity_type = $5 AND event_type <> $6
			ON CONFLICT DO NOTHING
		)
		UPDATE mail_cursor c SET position = last.position FROM (SELECT max(position) AS position FROM batch) last WHERE last.position > c.position`,
		settled, limit, now, models.EventOfRequest, models.EventOfContract, models.EventCreation).Error
}

// HeldMail sums up the held events of one author.
type HeldMail struct {
	ChangedBy   uuid.UUID
	Count       int
	First, Last time.Time
	// More says that the author has further events, which are not queued yet.
	More bool
}

// HeldMail has an entry for each author with held events.
func (s *Store) HeldMail(ctx context.Context) (held []HeldMail, err error) {
	err = s.with(ctx).Raw(`SELECT changed_by, count(*) AS count, min(queued_at) AS first, max(queued_at) AS last,
		changed_by IN (SELECT DISTINCT changed_by FROM ` + unmailed + `) AS more
		FROM mail_queue WHERE due_at IS NULL GROUP BY changed_by`).Scan(&held).Error
	return held, err
}

// ReleaseMail makes the authors' held events due, all at once.
func (s *Store) ReleaseMail(ctx context.Context, authors models.IDs, now time.Time) error {
	return s.with(ctx).Exec(`UPDATE mail_queue SET due_at = ? WHERE due_at IS NULL AND changed_by = ANY(?)`, now, authors).Error
}

// ServeMail notes that the address is owed these events no longer.
func (s *Store) ServeMail(ctx context.Context, events models.IDs, address string) error {
	return s.with(ctx).Exec(`UPDATE mail_queue SET served = served || to_jsonb(?::text) WHERE event_id = ANY(?)`, address, events).Error
}

// PostponeMail notes a refusal of the events, and when to try them next.
func (s *Store) PostponeMail(ctx context.Context, events models.IDs, now, until time.Time) error {
	return s.with(ctx).Exec(`UPDATE mail_queue SET refused_since = coalesce(refused_since, ?), due_at = ? WHERE event_id = ANY(?)`, now, until, events).Error
}

// ForgetMail takes the events out of the queue.
func (s *Store) ForgetMail(ctx context.Context, events models.IDs) error {
	return s.with(ctx).Exec(`DELETE FROM mail_queue WHERE event_id = ANY(?)`, events).Error
}

// OldestUnmailed is since when the oldest event has waited to be mailed, queued or not.
func (s *Store) OldestUnmailed(ctx context.Context) (oldest sql.NullTime, err error) {
	err = s.with(ctx).Raw(`SELECT least(min(queued_at), (SELECT event_time FROM ` + unmailed + ` ORDER BY position LIMIT 1)) FROM mail_queue`).Row().Scan(&oldest)
	return oldest, err
}
