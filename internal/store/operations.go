package store

import (
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/dohovir/dohovir/models"
)

// fresh is the condition for an operation that may still be applied. A caller who was told
// 503 can count on it committing within a minute or never, and the rest of that minute is for the commit.
const fresh = `(action = '' OR inserted_at > clock_timestamp() - interval '50 seconds')`

// RecordOperation inserts the operation or, if its client has used its key before, returns the earlier one.
func (s *Store) RecordOperation(ctx context.Context, o *models.Operation) (*models.Operation, error) {
	inserted := s.with(ctx).Exec(`INSERT INTO operations (id, client_id, idempotency_key, fingerprint, action, request_id,
			contract_type, caller, if_match, envelope, content, outcome, answer, contract_id, inserted_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, now()) ON CONFLICT DO NOTHING`,
		o.ID, o.ClientID, o.IdempotencyKey, o.Fingerprint, o.Action, o.RequestID,
		o.ContractType, encoding(o.Caller), o.IfMatch, o.Envelope, o.Content, o.Outcome, o.Answer, o.ContractID)
	if inserted.Error != nil || inserted.RowsAffected == 1 {
		return o, inserted.Error
	}
	return existing[models.Operation](s.with(ctx).Select("id", "fingerprint", "outcome", "answer").
		Where("client_id = ? AND idempotency_key = ? AND idempotency_key <> ''", o.ClientID, o.IdempotencyKey))
}

// RenewOperation gives a pending operation its time again, and the caller who repeats it.
// It passes over one that is being applied.
func (s *Store) RenewOperation(ctx context.Context, id uuid.UUID, caller models.Caller) error {
	return s.with(ctx).Exec(`UPDATE operations SET inserted_at = now(), caller = ?
		WHERE id = (SELECT id FROM operations WHERE id = ? AND outcome = 'pending' FOR NO KEY UPDATE SKIP LOCKED)`, encoding(caller), id).Error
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
	return existing[models.Operation](s.with(ctx).Clauses(forUpdate).Where("id = ?", id).
		Select("id, action, request_id, contract_id, contract_type, caller, if_match, content, signers, proofs, outcome, answer, NOT " + fresh + " AS lapsed"))
}

// NoteVerification keeps what the signature check found until the write needs it.
func (s *Store) NoteVerification(ctx context.Context, id uuid.UUID, content []byte, verification models.Verification) error {
	return s.pendingOperation(ctx, id).Select("content", "signers", "proofs").
		Updates(models.Operation{Content: content, Verification: verification}).Error
}

// FinishOperation gives a pending operation its outcome and drops its input. It reports whether
// it was pending and had not lapsed.
func (s *Store) FinishOperation(ctx context.Context, id uuid.UUID, outcome models.Outcome, answer []byte) (bool, error) {
	result := s.pendingOperation(ctx, id).Where(fresh).Select("outcome", "answer", "envelope", "content", "signers", "proofs").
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
