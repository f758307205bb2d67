// Package once runs the calls that write. Each happens once however often it is
// sent, and is judged and dated when it holds its locks, not when it arrived.
package once

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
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
	// IfMatch, if not empty, names the version of the record that the caller saw.
	IfMatch string
}

// Runner runs calls.
type Runner struct {
	Store *store.Store
	Now   func() time.Time
}

// Write is a transaction that holds its locks, with who is writing and when.
type Write struct {
	Tx *store.Store
	// Caller is as the registry has them now.
	Caller models.Caller
	Change models.Change
}

// Admit judges the caller again and dates the change. Call it once the transaction holds its locks.
func (r Runner) Admit(ctx context.Context, tx *store.Store, earlier models.Caller) (Write, error) {
	caller, err := tx.CallerNow(ctx, earlier)
	if err != nil {
		return Write{}, err
	}
	return r.AdmitAs(tx, earlier, caller)
}

// AdmitAs is Admit for a transaction that has read the caller again already.
func (r Runner) AdmitAs(tx *store.Store, earlier models.Caller, now *models.Caller) (Write, error) {
	if now == nil {
		return Write{}, rules.ErrNotAllowed
	}
	now.Scopes, now.TokenID = earlier.Scopes, earlier.TokenID
	return Write{Tx: tx, Caller: *now, Change: models.NewChange(now.User.ID, r.Now())}, rules.CallerIsAdmitted(*now)
}

// Unchanged refuses a write whose If-Match names another version of the record. With none it lets the write go ahead.
func Unchanged(ctx context.Context, db *store.Store, ifMatch string, record uuid.UUID) error {
	if ifMatch == "" {
		return nil
	}
	current, err := db.Version(ctx, record)
	return refusal.First(err, rules.VersionMatches(ifMatch, current))
}

// Steps are a use case that is a single transaction. Lock and Write may run again after a lost race.
type Steps[T any] struct {
	// Prepare, if set, is slow work that must stay outside the transaction, such as checking a signature.
	Prepare func() error
	// Lock, if set, takes every lock that Write needs.
	Lock  func(tx *store.Store) error
	Write func(Write) (T, error)
}

// Do runs the steps. With a key, the first answer, even a refusal, is the answer to every repeat.
func Do[T any](ctx context.Context, r Runner, call Call, steps Steps[T]) (result T, err error) {
	run := func(tx *store.Store) error {
		if steps.Lock != nil {
			if err := steps.Lock(tx); err != nil {
				return err
			}
		}
		write, err := r.Admit(ctx, tx, call.Caller)
		if err == nil {
			result, err = steps.Write(write)
		}
		return err
	}
	if call.Key == "" {
		if err = steps.prepare(); err == nil {
			err = r.Store.Transaction(ctx, run)
		}
		return result, err
	}

	operation, err := r.Record(ctx, NewOperation(call))
	var applied bool
	if err == nil && operation.Outcome == models.OutcomePending {
		if err = steps.prepare(); err != nil {
			operation, err = r.Refuse(ctx, operation.ID, err)
		} else {
			operation, applied, err = r.Settle(ctx, operation.ID, func(tx *store.Store, _ models.Operation) (answer Answer, err error) {
				if err = run(tx); err == nil {
					answer.JSON, err = json.Marshal(result)
				}
				return answer, err
			})
		}
	}
	if err != nil || applied {
		return result, err
	}
	return AnswerOf[T](operation)
}

func (s Steps[T]) prepare() error {
	if s.Prepare == nil {
		return nil
	}
	return s.Prepare()
}
