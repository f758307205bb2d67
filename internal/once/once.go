// Package once makes a call happen once, however often it is sent.
package once

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Call is one attempt by a caller to change something.
type Call struct {
	Caller models.Caller
	// Body is the JSON that was sent.
	Body []byte
	// Key, if not empty, makes the call happen once however often it is sent.
	Key string
	// Target is the method and path. With Body it tells a repeat from another use of the key.
	Target string
}

// Runner runs calls.
type Runner struct {
	Store *store.Store
	Now   func() time.Time
}

// NewOperation is the call as it is stored.
func (r Runner) NewOperation(c Call) *models.Operation {
	operation := &models.Operation{
		ID: models.NewID(), ClientID: c.Caller.Client.ID, IdempotencyKey: c.Key,
		Outcome: models.OutcomePending, InsertedAt: r.Now(),
	}
	if c.Key != "" {
		digest := sha256.New()
		digest.Write([]byte(c.Target + "\x00"))
		digest.Write(c.Body)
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

// Do runs a use case that is a single transaction. With a key, the first
// answer, even a refusal, is the answer to every repeat.
func Do[T any](ctx context.Context, r Runner, call Call, write func(tx *store.Store, change models.Change) (T, error)) (T, error) {
	return DoAfter(ctx, r, call, func() error { return nil }, write)
}

// DoAfter is Do for a use case with slow work that must stay outside the
// transaction, such as checking a signature. A repeat skips that work too.
func DoAfter[T any](
	ctx context.Context, r Runner, call Call, prepare func() error, write func(tx *store.Store, change models.Change) (T, error),
) (result T, err error) {
	run := func(tx *store.Store) (err error) {
		result, err = write(tx, models.NewChange(call.Caller.User.ID, r.Now()))
		return err
	}
	if call.Key == "" {
		if err = prepare(); err == nil {
			err = r.Store.Transaction(ctx, run)
		}
		return result, err
	}

	operation, err := r.Record(ctx, r.NewOperation(call))
	if err != nil {
		return result, err
	}
	if operation.Outcome == models.OutcomePending {
		if err = prepare(); err != nil {
			operation, err = r.Refuse(ctx, operation.ID, err)
		} else {
			operation, err = r.Settle(ctx, operation.ID, func(tx *store.Store, _ *models.Operation) ([]byte, error) {
				if err := run(tx); err != nil {
					return nil, err
				}
				return json.Marshal(result)
			})
		}
		if err != nil {
			return result, err
		}
	}
	return AnswerOf[T](operation)
}

// Settle commits a pending operation's writes together with its answer, and
// returns the finished operation. If it was finished already, nothing runs.
func (r Runner) Settle(
	ctx context.Context, id uuid.UUID, write func(tx *store.Store, operation *models.Operation) (answer []byte, err error),
) (operation *models.Operation, err error) {
	err = r.Store.Transaction(ctx, func(tx *store.Store) (err error) {
		if operation, err = tx.LockOperation(ctx, id); err != nil || operation.Outcome != models.OutcomePending {
			return err
		}
		if operation.Answer, err = write(tx, operation); err != nil {
			return err
		}
		operation.Outcome = models.OutcomeDone
		_, err = tx.FinishOperation(ctx, id, operation.Outcome, operation.Answer)
		return err
	})
	if err != nil {
		return r.Refuse(ctx, id, err)
	}
	return operation, nil
}

// Refuse makes a final refusal the operation's outcome, unless a concurrent
// repeat finished it first. Any other error leaves it pending, to be tried again.
func (r Runner) Refuse(ctx context.Context, id uuid.UUID, cause error) (*models.Operation, error) {
	answer, err := RefusalAnswer(cause)
	if err != nil {
		return nil, err
	}
	if _, err := r.Store.FinishOperation(ctx, id, models.OutcomeRefused, answer); err != nil {
		return nil, err
	}
	return r.Store.OperationAnswer(ctx, id)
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
