package contracting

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

func (c Call) operation(s *Service) *models.Operation {
	operation := &models.Operation{
		ID: models.NewID(), ClientID: c.Caller.Client.ID, IdempotencyKey: c.Key,
		Outcome: models.OutcomePending, InsertedAt: s.Now(),
	}
	if c.Key != "" {
		digest := sha256.New()
		digest.Write([]byte(c.Target + "\x00"))
		digest.Write(c.Body)
		operation.Fingerprint = digest.Sum(nil)
	}
	return operation
}

// record stores a new operation, or returns the one that its key already names.
func (s *Service) record(ctx context.Context, operation *models.Operation) (*models.Operation, error) {
	recorded, err := s.Store.RecordOperation(ctx, operation)
	if err == nil && !bytes.Equal(recorded.Fingerprint, operation.Fingerprint) {
		return nil, refusal.Conflict("This X-Idempotency-Key was already used with another method, path or body")
	}
	return recorded, err
}

// once runs a use case that is a single transaction. With a key, the first
// answer, even a refusal, is the answer to every repeat.
func once[T any](ctx context.Context, s *Service, call Call, write func(tx *store.Store, change models.Change) (T, error)) (T, error) {
	return onceAfter(ctx, s, call, func() error { return nil }, write)
}

// onceAfter is once for a use case with slow work that must stay outside the
// transaction, such as checking a signature. A repeat skips that work too.
func onceAfter[T any](
	ctx context.Context, s *Service, call Call, prepare func() error, write func(tx *store.Store, change models.Change) (T, error),
) (result T, err error) {
	run := func(tx *store.Store) (err error) {
		result, err = write(tx, models.NewChange(call.Caller.User.ID, s.Now()))
		return err
	}
	if call.Key == "" {
		if err = prepare(); err == nil {
			err = s.Store.Transaction(ctx, run)
		}
		return result, err
	}

	operation, err := s.record(ctx, call.operation(s))
	if err != nil {
		return result, err
	}
	if operation.Outcome == models.OutcomePending {
		if err = prepare(); err != nil {
			operation, err = s.refuse(ctx, operation.ID, err)
		} else {
			operation, err = s.settle(ctx, operation.ID, func(tx *store.Store, _ *models.Operation) ([]byte, error) {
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
	return answerOf[T](operation)
}

// settle commits a pending operation's writes together with its answer, and
// returns the finished operation. If it was finished already, nothing runs.
func (s *Service) settle(
	ctx context.Context, id uuid.UUID, write func(tx *store.Store, operation *models.Operation) (answer []byte, err error),
) (operation *models.Operation, err error) {
	err = s.Store.Transaction(ctx, func(tx *store.Store) (err error) {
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
		return s.refuse(ctx, id, err)
	}
	return operation, nil
}

// refuse makes a final refusal the operation's outcome, unless a concurrent
// repeat finished it first. Any other error leaves it pending, to be tried again.
func (s *Service) refuse(ctx context.Context, id uuid.UUID, cause error) (*models.Operation, error) {
	answer, err := refusalAnswer(cause)
	if err != nil {
		return nil, err
	}
	if _, err := s.Store.FinishOperation(ctx, id, models.OutcomeRefused, answer); err != nil {
		return nil, err
	}
	return s.Store.OperationAnswer(ctx, id)
}

// refusalAnswer encodes a final refusal, and hands any other error back.
func refusalAnswer(cause error) ([]byte, error) {
	if !refusal.Final(cause) {
		return nil, cause
	}
	refused, _ := refusal.From(cause)
	return json.Marshal(refused)
}

func answerOf[T any](operation *models.Operation) (result T, err error) {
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
