package once

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// ErrLapsed leaves an action pending that has waited too long to be applied. Renewing it gives it its time again.
var ErrLapsed = refusal.Unavailable("The action waited too long and was not carried out. Try again with the same X-Idempotency-Key")

// NewOperation is the call as it is stored.
func NewOperation(call Call) *models.Operation {
	operation := &models.Operation{ID: models.NewID(), ClientID: call.Caller.Client.ID, IdempotencyKey: call.Key, Outcome: models.OutcomePending}
	if call.Key != "" {
		digest := sha256.New()
		digest.Write([]byte(call.Target + "\x00"))
		digest.Write(call.Body)
		operation.Fingerprint = digest.Sum(nil)
	}
	return operation
}

// Record stores a new operation, or returns the one that its key already names.
func (r Runner) Record(ctx context.Context, operation *models.Operation) (*models.Operation, error) {
	recorded, err := r.Store.RecordOperation(ctx, operation)
	if err == nil && !bytes.Equal(recorded.Fingerprint, operation.Fingerprint) {
		return nil, refusal.Conflict("This X-Idempotency-Key was already used with another method, path or body")
	}
	return recorded, err
}

// Answer is what a write has to tell its caller, as JSON, and the record that it shows.
type Answer struct {
	JSON  []byte
	Shows uuid.UUID
}

// Settle commits a pending operation's writes together with its answer, and returns the finished operation.
// Applied is false if it was refused, or was finished already and so nothing ran. The opening reads follow the operation's lock.
func (r Runner) Settle(
	ctx context.Context, id uuid.UUID, write func(*store.Store, models.Operation) (Answer, error), opening ...store.Read,
) (operation *models.Operation, applied bool, err error) {
	operation = &models.Operation{}
	err = r.Store.Transaction(ctx, func(tx *store.Store) error {
		if applied = operation.Outcome == models.OutcomePending; !applied {
			return nil
		}
		if operation.Lapsed {
			return ErrLapsed
		}
		answer, err := write(tx, *operation)
		if err != nil {
			return err
		}
		operation.Outcome = models.OutcomeDone
		tx.DeferWrites()
		return tx.CompleteOperation(ctx, id, answer.JSON, answer.Shows)
	}, append([]store.Read{store.LockOperation(id, operation)}, opening...)...)
	switch {
	case store.Lapsed(err):
		return nil, false, ErrLapsed
	case err != nil:
		operation, err = r.Refuse(ctx, id, err)
		return operation, false, err
	}
	return operation, applied, nil
}

// Refuse makes a final refusal the operation's outcome, unless a concurrent
// repeat finished it first. Any other error leaves it pending, to be tried again.
func (r Runner) Refuse(ctx context.Context, id uuid.UUID, cause error) (*models.Operation, error) {
	answer, err := RefusalAnswer(cause)
	if err != nil {
		return nil, err
	}
	if err := r.Store.RefuseOperation(ctx, id, answer); err != nil {
		return nil, err
	}
	operation, err := r.Store.OperationAnswer(ctx, id)
	if err == nil && operation.Outcome == models.OutcomePending {
		return nil, ErrLapsed
	}
	return operation, err
}

// RefusalAnswer encodes a final refusal, and hands any other error back.
func RefusalAnswer(cause error) ([]byte, error) {
	if !refusal.Final(cause) {
		return nil, cause
	}
	refused, _ := refusal.From(cause)
	return json.Marshal(refused)
}

// AnswerOf is a finished operation's result, or its refusal as the error.
func AnswerOf[T any](operation *models.Operation) (result T, err error) {
	switch operation.Outcome {
	case models.OutcomeDone:
		err = json.Unmarshal(operation.Answer, &result)
	case models.OutcomeRefused:
		refused := &refusal.Error{}
		if err = json.Unmarshal(operation.Answer, refused); err == nil {
			err = refused
		}
	default:
		err = fmt.Errorf("operation %s has no outcome yet", operation.ID)
	}
	return result, err
}
