package store

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// ConstraintWebhookContractor is broken by an endpoint for a provider who is not in the registry.
const ConstraintWebhookContractor = "webhook_endpoints_contractor_known"

// InsertWebhookEndpoint stores a new endpoint.
func (s *Store) InsertWebhookEndpoint(ctx context.Context, endpoint models.WebhookEndpoint) error {
	return s.with(ctx).Create(&endpoint).Error
}

// WebhookEndpoint is nil if there is none with the id.
func (s *Store) WebhookEndpoint(ctx context.Context, id uuid.UUID) (*models.WebhookEndpoint, error) {
	return one[models.WebhookEndpoint](s.with(ctx).Where("id = ?", id))
}

// WebhookEndpoints lists them all, with their secrets as stored.
func (s *Store) WebhookEndpoints(ctx context.Context) ([]models.WebhookEndpoint, error) {
	return all[models.WebhookEndpoint](s.with(ctx))
}

// SetWebhookSecret replaces the stored form of an endpoint's secret.
func (s *Store) SetWebhookSecret(ctx context.Context, id uuid.UUID, stored string) error {
	return s.with(ctx).Exec(`UPDATE webhook_endpoints SET secret = ? WHERE id = ?`, stored, id).Error
}

// WebhookBacklogs lists every endpoint, oldest first and without its secret.
func (s *Store) WebhookBacklogs(ctx context.Context) (backlogs []models.WebhookBacklog, err error) {
	err = s.with(ctx).Raw(`SELECT id, url, contractor_id, starts_after, outages, paused_until, disabled_at, inserted_at,
		(SELECT count(*) FROM webhook_deliveries WHERE endpoint_id = e.id AND state = 'pending') AS pending,
		(SELECT count(*) FROM webhook_deliveries WHERE endpoint_id = e.id AND state = 'failed') AS failed
		FROM webhook_endpoints e ORDER BY inserted_at, id`).Scan(&backlogs).Error
	return backlogs, err
}

// DeleteWebhookEndpoint removes an endpoint with its deliveries, and reports whether there was one.
func (s *Store) DeleteWebhookEndpoint(ctx context.Context, id uuid.UUID) (bool, error) {
	result := s.with(ctx).Exec(`DELETE FROM webhook_endpoints WHERE id = ?`, id)
	return result.RowsAffected > 0, result.Error
}

// PauseWebhookEndpoint counts one more outage and leaves the endpoint alone until the given time.
func (s *Store) PauseWebhookEndpoint(ctx context.Context, id uuid.UUID, until time.Time) error {
	return s.with(ctx).Exec(`UPDATE webhook_endpoints SET outages = outages + 1, paused_until = ? WHERE id = ?`, until, id).Error
}

// DisableWebhookEndpoint leaves the endpoint alone until it is resumed.
func (s *Store) DisableWebhookEndpoint(ctx context.Context, id uuid.UUID, at time.Time) error {
	return s.with(ctx).Exec(`UPDATE webhook_endpoints SET disabled_at = ? WHERE id = ?`, at, id).Error
}

// ResumeWebhookEndpoint forgets an endpoint's outages, and enables it.
func (s *Store) ResumeWebhookEndpoint(ctx context.Context, id uuid.UUID) error {
	return s.with(ctx).Exec(`UPDATE webhook_endpoints SET outages = 0, paused_until = NULL, disabled_at = NULL WHERE id = ?`, id).Error
}

// DueWebhookEndpoints lists the endpoints that are neither paused nor disabled, and have a delivery due.
func (s *Store) DueWebhookEndpoints(ctx context.Context, now time.Time) (ids []uuid.UUID, err error) {
	// The lateral LIMIT makes it one index probe for each endpoint, however long its queue.
	err = s.with(ctx).Raw(`SELECT e.id FROM webhook_endpoints e, LATERAL (
			SELECT next_attempt_at FROM webhook_deliveries WHERE endpoint_id = e.id AND state = 'pending'
			ORDER BY next_attempt_at LIMIT 1) first
		WHERE first.next_attempt_at <= $1 AND e.disabled_at IS NULL AND (e.paused_until IS NULL OR e.paused_until <= $1)`, now).Scan(&ids).Error
	return ids, err
}
