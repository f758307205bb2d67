package store

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/dohovir/dohovir/models"
)

// RecordOperation inserts the operation or, if its client has used its key before, returns the earlier one.
func (s *Store) RecordOperation(ctx context.Context, operation *models.Operation) (*models.Operation, error) {
	inserted := s.with(ctx).Clauses(clause.OnConflict{DoNothing: true}).Create(operation)
	if inserted.Error != nil || inserted.RowsAffected == 1 {
		return operation, inserted.Error
	}
	return existing[models.Operation](s.with(ctx).Omit("envelope", "content").
		Where("client_id = ? AND idempotency_key = ? AND idempotency_key <> ''", operation.ClientID, operation.IdempotencyKey))
}

// OperationWithEnvelope reads an operation for the signature check or the upload.
func (s *Store) OperationWithEnvelope(ctx context.Context, id uuid.UUID) (*models.Operation, error) {
	return existing[models.Operation](s.with(ctx).Select("id", "action", "request_id", "envelope", "outcome").Where("id = ?", id))
}

// OperationAnswer reads how an operation ended.
func (s *Store) OperationAnswer(ctx context.Context, id uuid.UUID) (*models.Operation, error) {
	return existing[models.Operation](s.with(ctx).Select("id", "request_id", "outcome", "answer").Where("id = ?", id))
}

// LockOperation makes a second run of the same operation wait for the first.
func (s *Store) LockOperation(ctx context.Context, id uuid.UUID) (*models.Operation, error) {
	return existing[models.Operation](s.with(ctx).Clauses(forUpdate).Omit("envelope").Where("id = ?", id))
}

// NoteVerification keeps what the signature check found until the write needs it.
func (s *Store) NoteVerification(ctx context.Context, id uuid.UUID, content []byte, verification models.Verification) error {
	return s.pendingOperation(ctx, id).Select("content", "signers", "proofs").
		Updates(models.Operation{Content: content, Verification: verification}).Error
}

// FinishOperation gives a pending operation its outcome and drops its input. It reports whether it was pending.
func (s *Store) FinishOperation(ctx context.Context, id uuid.UUID, outcome models.Outcome, answer []byte) (bool, error) {
	result := s.pendingOperation(ctx, id).Select("outcome", "answer", "envelope", "content", "signers", "proofs").
		Updates(models.Operation{Outcome: outcome, Answer: answer})
	return result.RowsAffected == 1, result.Error
}

func (s *Store) pendingOperation(ctx context.Context, id uuid.UUID) *gorm.DB {
	return s.with(ctx).Model(&models.Operation{}).Where("id = ? AND outcome = 'pending'", id)
}

// SweepOperations deletes up to limit operations that began before the cutoff, which frees their keys.
func (s *Store) SweepOperations(ctx context.Context, cutoff time.Time, limit int) (int, error) {
	result := s.with(ctx).Exec(`DELETE FROM operations WHERE id IN (SELECT id FROM operations WHERE inserted_at < ? LIMIT ?)`, cutoff, limit)
	return int(result.RowsAffected), result.Error
}
