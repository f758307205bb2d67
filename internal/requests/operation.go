package requests

import (
	"context"
	"fmt"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// An action on a request is an operation in five steps. The API takes the first
// and the last, and the request's workflow the three between:
//
//	Stage, CheckSignature, UploadEnvelope, Apply, Answer
//
// Each step may run twice, and does nothing to an operation that has an outcome.

// Stage stores a call as an operation, and reports whether the workflow has work
// to do on it. A caller with no part in the request is refused here. For amend, ref is the contract.
func (s *Service) Stage(ctx context.Context, call once.Call, action models.Action, ref models.Ref) (id uuid.UUID, pending bool, err error) {
	operation := once.NewOperation(call)
	operation.Action, operation.ContractType, operation.Caller, operation.IfMatch = action, ref.Type, call.Caller, call.IfMatch
	operation.RequestID = RequestOf(action, ref, operation.ID)
	if action == models.ActionAmend {
		operation.ContractID = &ref.ID
	}

	ended, err := s.admit(ctx, operation, call.Body)
	if err != nil {
		if call.Key == "" {
			return uuid.Nil, false, err
		}
		// The key may name an earlier answer, which comes before any rule.
		operation.Outcome = models.OutcomeRefused
		if operation.Answer, err = once.RefusalAnswer(err); err != nil {
			return uuid.Nil, false, err
		}
	}
	recorded, err := s.Record(ctx, operation)
	if err != nil {
		return uuid.Nil, false, err
	}
	pending = recorded.Outcome == models.OutcomePending
	if pending && recorded.ID != operation.ID {
		err = s.Renew(ctx, recorded.ID, call.Caller)
	}
	if pending && ended && err == nil {
		return recorded.ID, false, s.refuseInPlace(ctx, recorded.ID)
	}
	return recorded.ID, pending, err
}

// Renew keeps an operation from lapsing, for a caller who has repeated it or still waits for it.
func (s *Service) Renew(ctx context.Context, id uuid.UUID, caller models.Caller) error {
	return s.Store.RenewOperation(ctx, id, caller)
}

// admit applies the rules that need no workflow, and puts the body on the operation.
func (s *Service) admit(ctx context.Context, operation *models.Operation, body []byte) (requestEnded bool, err error) {
	action := operation.Action
	switch action {
	case models.ActionAmend:
		if _, err := s.amendable(ctx, operation.Caller, operation.ContractRef(), operation.IfMatch); err != nil {
			return false, err
		}
	case models.ActionCreate:
		draft, err := s.Store.Draft(ctx, operation.RequestID)
		if err == nil {
			err = rules.MayCreate(operation.Caller, draft)
		}
		if err != nil {
			return false, err
		}
	default:
		request, err := s.Store.Request(ctx, operation.Ref())
		if err == nil {
			err = s.mayActAt(ctx, s.Store, *operation, request, s.Now())
		}
		if err != nil {
			return false, err
		}
		requestEnded = !request.Status.Open()
	}
	if action.Signed() {
		operation.Envelope, err = rules.Envelope(s.Policy.Limits, body)
	} else {
		operation.Content = body
	}
	return requestEnded, err
}

// refuseInPlace finds which rule a decision on an ended request breaks first. It cannot succeed, so it needs no workflow.
func (s *Service) refuseInPlace(ctx context.Context, id uuid.UUID) error {
	sound, _, err := s.check(ctx, id)
	if sound != nil {
		_, err = s.write(ctx, id, step{checked: *sound})
	}
	return err
}

// Applied is what a workflow may know about an operation. It holds nothing personal.
type Applied struct {
	Outcome    models.Outcome `json:"outcome"`
	State      RequestState   `json:"state"`
	Superseded models.IDs     `json:"superseded,omitempty"`
	// Refusal is the HTTP status and the rule's code.
	Refusal string `json:"refusal,omitempty"`
}

// Apply judges the operation under its contractor's lock, and commits the change
// with its document and its answer. A refusal is an outcome and not an error.
func (s *Service) Apply(ctx context.Context, id uuid.UUID, envelope models.File) (Applied, error) {
	pending := step{file: envelope}
	if envelope != (models.File{}) {
		sound, err := s.checkedEnvelope(ctx, id)
		if err != nil {
			return Applied{}, err
		}
		if sound != nil {
			pending.checked = *sound
		}
	}
	return s.write(ctx, id, pending)
}

func (s *Service) write(ctx context.Context, id uuid.UUID, pending step) (Applied, error) {
	pending.Service = s
	opening := store.LockSubject(id, pending.action == models.ActionCreate, &pending.subject)
	if len(pending.Evidence) > 0 {
		opening = append(opening, store.MissingProofs(pending.Evidence, &pending.newProofs))
	}
	var answer Answer
	operation, applied, err := s.Settle(ctx, id, func(tx *store.Store, operation models.Operation) (stored once.Answer, err error) {
		if answer, err = pending.take(ctx, tx, operation); err == nil {
			stored.Shows = answer.shows
			stored.JSON, err = answer.encode()
		}
		return stored, err
	}, opening...)
	if err != nil {
		return Applied{}, err
	}
	if s.justChecked.set(id, nil); applied {
		return Applied{Outcome: operation.Outcome, State: answer.state, Superseded: answer.Superseded}, nil
	}

	// The operation was refused, or an earlier run of this step applied it.
	earlier, cause := answerOf(operation)
	request, err := s.Store.Request(ctx, models.Ref{ID: operation.RequestID})
	result := Applied{Outcome: operation.Outcome, State: s.stateOf(request), Superseded: earlier.Superseded}
	if refused, found := refusal.From(cause); found {
		result.Refusal = fmt.Sprint(refused.Status, " ", refused.Code())
	}
	return result, err
}
