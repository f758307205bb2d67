package store

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// unqueuedAfter is the position after which events have yet to become deliveries. With no endpoint it is NULL.
const unqueuedAfter = `(SELECT greatest(min(starts_after), (SELECT position FROM webhook_cursor))
	FROM webhook_endpoints HAVING count(*) > 0)`

// WebhookWork is the cheap question that an idle system asks: are there endpoints, and events to queue for them?
func (s *Store) WebhookWork(ctx context.Context) (endpoints, events bool, err error) {
	err = s.db.Statement.ConnPool.QueryRowContext(ctx, `SELECT after IS NOT NULL, coalesce((SELECT max(position) FROM events) > after, false)
		FROM (SELECT `+unqueuedAfter+` AS after) unqueued`).Scan(&endpoints, &events)
	return endpoints, events, err
}

// QueueDeliveries turns up to limit further events into deliveries, and says how many events it read.
// One statement moves the cursor and writes the deliveries, and two at once do no harm.
func (s *Store) QueueDeliveries(ctx context.Context, now time.Time, limit int) (events int, err error) {
	settled, err := s.SettledPosition(ctx)
	if err != nil {
		return 0, err
	}
	err = s.with(ctx).Raw(`WITH batch AS (
			SELECT position, id, contractor_id FROM events
			WHERE position > `+unqueuedAfter+` AND position <= $1 ORDER BY position LIMIT $2
		), queued AS (
			INSERT INTO webhook_deliveries (endpoint_id, position, event_id, queued_at, next_attempt_at)
			SELECT e.id, b.position, b.id, $3::timestamptz, $3 FROM batch b
			JOIN webhook_endpoints e ON e.contractor_id = b.contractor_id AND b.position > e.starts_after
			UNION ALL
			SELECT e.id, b.position, b.id, $3, $3 FROM batch b
			JOIN webhook_endpoints e ON e.contractor_id IS NULL AND b.position > e.starts_after
			ON CONFLICT DO NOTHING
		), moved AS (
			UPDATE webhook_cursor c SET position = last.position
			FROM (SELECT max(position) AS position FROM batch) last WHERE last.position > c.position
		)
		SELECT count(*) FROM batch`, settled, limit, now).Scan(&events).Error
	return events, err
}

// DueDeliveries lists what to send to an endpoint now, longest due first, and the events by position.
func (s *Store) DueDeliveries(ctx context.Context, endpoint uuid.UUID, now time.Time, limit int) ([]models.WebhookDelivery, map[models.Cursor]models.Event, error) {
	due, err := all[models.WebhookDelivery](s.with(ctx).
		Where("endpoint_id = ? AND state = 'pending' AND next_attempt_at <= ?", endpoint, now).
		Order("next_attempt_at, position").Limit(limit))
	if err != nil || len(due) == 0 {
		return nil, nil, err
	}
	ids := make(models.IDs, len(due))
	for i, delivery := range due {
		ids[i] = delivery.EventID
	}
	events, err := all[models.Event](s.with(ctx).Where("id = ANY(?)", ids))
	byPosition := make(map[models.Cursor]models.Event, len(events))
	for _, event := range events {
		byPosition[event.Cursor] = event
	}
	return due, byPosition, err
}

// RecordAttempt saves how an attempt went. It reports false if the delivery is no longer pending, or is gone.
func (s *Store) RecordAttempt(ctx context.Context, delivery models.WebhookDelivery) (bool, error) {
	result := s.with(ctx).Exec(`UPDATE webhook_deliveries
		SET state = ?, attempts = attempts + 1, result = ?, last_attempt_at = ?, next_attempt_at = ?
		WHERE endpoint_id = ? AND position = ? AND state = 'pending'`,
		delivery.State, delivery.Result, delivery.LastAttemptAt, delivery.NextAttemptAt, delivery.EndpointID, int64(delivery.Position))
	return result.RowsAffected > 0, result.Error
}

// RequeueEvent makes any event that the endpoint may see due now, and counts it.
func (s *Store) RequeueEvent(ctx context.Context, endpoint, event uuid.UUID, now time.Time) (int64, error) {
	result := s.with(ctx).Exec(`INSERT INTO webhook_deliveries (endpoint_id, position, event_id, queued_at, next_attempt_at)
		SELECT e.id, v.position, v.id, $3::timestamptz, $3 FROM webhook_endpoints e, events v
		WHERE e.id = $1 AND v.id = $2 AND (e.contractor_id IS NULL OR e.contractor_id = v.contractor_id)
		ON CONFLICT (endpoint_id, position) DO UPDATE SET state = 'pending', attempts = 0, queued_at = $3, next_attempt_at = $3`,
		endpoint, event, now)
	return result.RowsAffected, result.Error
}

// RequeueUndelivered makes an endpoint's failed and waiting deliveries due now, and counts them.
func (s *Store) RequeueUndelivered(ctx context.Context, endpoint uuid.UUID, now time.Time) (int64, error) {
	result := s.with(ctx).Exec(`UPDATE webhook_deliveries SET state = 'pending', attempts = 0, queued_at = $2, next_attempt_at = $2
		WHERE endpoint_id = $1 AND (state = 'pending' OR state = 'failed')`, endpoint, now)
	return result.RowsAffected, result.Error
}

// Deliveries reads the log, latest event first.
func (s *Store) Deliveries(ctx context.Context, filter models.DeliveryFilter, limit int) ([]models.WebhookDelivery, error) {
	query := whereSet(s.with(ctx), "endpoint_id = ?", filter.EndpointID)
	query = whereSet(query, "position = (SELECT position FROM events WHERE id = ?)", filter.EventID)
	query = whereSet(query, "state = ?", filter.State)
	return all[models.WebhookDelivery](query.Order("position DESC, endpoint_id").Limit(limit))
}

// ForgetDeliveries deletes up to limit entries that were delivered before the given time, and counts them.
func (s *Store) ForgetDeliveries(ctx context.Context, before time.Time, limit int) (int, error) {
	result := s.with(ctx).Exec(`DELETE FROM webhook_deliveries WHERE state = 'delivered' AND (endpoint_id, position) IN (
		SELECT endpoint_id, position FROM webhook_deliveries WHERE state = 'delivered' AND last_attempt_at < ? LIMIT ?)`, before, limit)
	return int(result.RowsAffected), result.Error
}
