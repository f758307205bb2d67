package store

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// ConstraintBatchRunsOnce keeps a person from having the same files run twice at one time.
const ConstraintBatchRunsOnce = "batches_run_once"

// AddBatch inserts a batch without its rows.
func (s *Store) AddBatch(ctx context.Context, batch *models.Batch) error {
	return s.with(ctx).Create(batch).Error
}

// DeleteBatch deletes a batch that is in the status, with its rows.
func (s *Store) DeleteBatch(ctx context.Context, id uuid.UUID, status models.BatchStatus) error {
	return s.with(ctx).Exec(`DELETE FROM batches WHERE id = ? AND status = ?`, id, status).Error
}

// Batch is nil for an unknown id.
func (s *Store) Batch(ctx context.Context, id uuid.UUID) (*models.Batch, error) {
	return one[models.Batch](s.receivedBatches(ctx).Where("id = ?", id))
}

// Batches lists a client's batches, without the previews that others have made.
func (s *Store) Batches(ctx context.Context, client, user uuid.UUID, page models.Page) (models.List[models.Batch], error) {
	query := s.receivedBatches(ctx).Where("client_id = ? AND (status <> 'PREVIEW' OR inserted_by = ?)", client, user)
	return pageOf[models.Batch](query, newestFirst, page)
}

func (s *Store) receivedBatches(ctx context.Context) *gorm.DB {
	return s.with(ctx).Where("status <> 'RECEIVING'")
}

// EarlierBatch is the latest in which the same person sent the same files, or nil.
func (s *Store) EarlierBatch(ctx context.Context, like models.Batch) (*models.Batch, error) {
	return one[models.Batch](s.batchesLike(ctx, like).Order(newestFirst))
}

// RequestsDoneEarlier are those on which the same person has had the same files carried out.
func (s *Store) RequestsDoneEarlier(ctx context.Context, like models.Batch) (models.IDs, error) {
	return s.ids(ctx, `SELECT DISTINCT request_id AS id FROM batch_rows WHERE outcome = 'done' AND batch_id IN (?)`,
		s.batchesLike(ctx, like).Model(&models.Batch{}).Select("id"))
}

func (s *Store) batchesLike(ctx context.Context, like models.Batch) *gorm.DB {
	return s.receivedBatches(ctx).Where("client_id = ? AND inserted_by = ? AND fingerprint = ?", like.ClientID, like.InsertedBy, like.Fingerprint)
}

// RunningBatches are those that need a workflow.
func (s *Store) RunningBatches(ctx context.Context) (models.IDs, error) {
	return s.ids(ctx, `SELECT id FROM batches WHERE status = 'RUNNING'`)
}

// MoveBatch takes a batch from one status to the next, with the sender as they are now. It leaves one in another status alone.
func (s *Store) MoveBatch(ctx context.Context, id uuid.UUID, from, to models.BatchStatus, sender models.Caller, at time.Time) error {
	return s.with(ctx).Exec(`UPDATE batches SET status = ?, sender = ?, updated_at = ? WHERE id = ? AND status = ?`, to, encoding(sender), at, id, from).Error
}

// FinishBatch does nothing while a row is pending.
func (s *Store) FinishBatch(ctx context.Context, id uuid.UUID, at time.Time) error {
	return s.with(ctx).Exec(`UPDATE batches SET status = 'FINISHED', sender = NULL, updated_at = ? WHERE id = ? AND status = 'RUNNING'
		AND NOT EXISTS (SELECT FROM batch_rows WHERE batch_id = batches.id AND outcome = 'pending')`, at, id).Error
}

// SweepBatch deletes one batch that has lain still since the cutoff, and reports whether there was one.
func (s *Store) SweepBatch(ctx context.Context, cutoff time.Time) (bool, error) {
	result := s.with(ctx).Exec(`DELETE FROM batches WHERE status <> 'RUNNING'
		AND id = (SELECT id FROM batches WHERE status <> 'RUNNING' AND updated_at < ? LIMIT 1)`, cutoff)
	return result.RowsAffected > 0, result.Error
}
