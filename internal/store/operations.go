package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/dohovir/dohovir/models"
)

// FreshFor is how long an action may wait to be applied. A caller who was told 503 can count
// on it committing within a minute or never, and the rest of that minute is for the commit.
const FreshFor = 50 * time.Second

var fresh = fmt.Sprintf(`(action = '' OR inserted_at > clock_timestamp() - interval '%.0f seconds')`, FreshFor.Seconds())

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

// OperationWithEnvelope reads an operation for the signature check. For sign_msp it brings the signers accepted at sign_nhs.
func (s *Store) OperationWithEnvelope(ctx context.Context, id uuid.UUID) (o models.Operation, accepted []models.Signer, err error) {
	err = s.Read(ctx, statement(`SELECT id, action, envelope, outcome, CASE action WHEN 'sign_msp' THEN (`+nhsSignedFile("signers", "o.request_id")+`) END
		FROM operations o WHERE id = $1`, id).into(&o.ID, &o.Action, &o.Envelope, &o.Outcome, decoding(&accepted)))
	return o, accepted, err
}

// OperationAnswer reads how an operation ended.
func (s *Store) OperationAnswer(ctx context.Context, id uuid.UUID) (*models.Operation, error) {
	o := &models.Operation{ID: id}
	return o, s.Read(ctx, statement(`SELECT request_id, outcome, answer, version FROM operations WHERE id = $1`, id).
		into(&o.RequestID, &o.Outcome, &o.Answer, &o.Version))
}

// LockOperation makes a second run of the same operation wait for the first.
func LockOperation(id uuid.UUID, o *models.Operation) Read {
	return statement(`SELECT id, action, request_id, contract_id, contract_type, caller, if_match, content, outcome, answer, NOT `+fresh+`
		FROM operations WHERE id = $1 FOR NO KEY UPDATE`, id).
		into(&o.ID, &o.Action, &o.RequestID, &o.ContractID, &o.ContractType, decoding(&o.Caller), &o.IfMatch, &o.Content, &o.Outcome, &o.Answer, &o.Lapsed)
}

const dropInput = `envelope = NULL, content = NULL, signers = NULL, proofs = NULL`

// CompleteOperation marks a locked operation as done, and notes the version of the record that its answer shows.
// The entry behind that does not exist until the writes are sent, so this spells out AuditEntry.Tag.
// If it has lapsed by then the statement fails, and with it the commit that it travels with: see Lapsed.
func (s *Store) CompleteOperation(ctx context.Context, id uuid.UUID, answer []byte, shows uuid.UUID) error {
	return s.exec(ctx, `UPDATE operations SET outcome = CASE WHEN `+fresh+` THEN 'done' END, answer = $2,
		version = coalesce((SELECT position || '-' || encode(substr(hash, 1, 6), 'hex') FROM (`+lastEntry("$3")+`) head), ''), `+dropInput+`
		WHERE id = $1`, id, answer, shows)
}

// Lapsed reports whether CompleteOperation came too late.
func Lapsed(err error) bool {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.TableName == "operations" && failure.ColumnName == "outcome"
}

// RefuseOperation leaves alone an operation that has its outcome, or has lapsed.
func (s *Store) RefuseOperation(ctx context.Context, id uuid.UUID, answer []byte) error {
	return s.exec(ctx, `UPDATE operations SET outcome = 'refused', answer = $2, `+dropInput+` WHERE id = $1 AND outcome = 'pending' AND `+fresh, id, answer)
}

// SweepOperations deletes up to limit operations that began before the cutoff, which frees their keys.
func (s *Store) SweepOperations(ctx context.Context, cutoff time.Time, limit int) (int, error) {
	result := s.with(ctx).Exec(`DELETE FROM operations WHERE id IN (SELECT id FROM operations WHERE inserted_at < ? LIMIT ?)`, cutoff, limit)
	return int(result.RowsAffected), result.Error
}
