package requests

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// Answer is the reply to an action on a request.
type Answer struct {
	// Data is the request's details or, after sign_msp, the contract's.
	Data      json.RawMessage      `json:"-"`
	Documents []models.DocumentRef `json:"documents"`
	Version   models.Version       `json:"-"`
	// Superseded are the requests that this one ended.
	Superseded models.IDs `json:"superseded,omitempty"`

	// state is not stored, since it is true only at the commit.
	state RequestState
	shows uuid.UUID
}

// Answer reads a finished operation's reply, or its refusal as the error.
func (s *Service) Answer(ctx context.Context, id uuid.UUID) (Answer, error) {
	operation, err := s.Store.OperationAnswer(ctx, id)
	if err != nil {
		return Answer{}, err
	}
	return answerOf(operation)
}

// A stored answer is one JSON object. Its data can be megabytes, and so is put in and cut out without being parsed.
const beforeData, afterData = `{"data":`, `,"documents":`

func (a Answer) encode() ([]byte, error) {
	rest, err := json.Marshal(a)
	if err != nil {
		return nil, err
	}
	return slices.Concat([]byte(beforeData), a.Data, []byte(","), rest[1:]), nil
}

func answerOf(operation *models.Operation) (answer Answer, err error) {
	if operation.Outcome != models.OutcomeDone {
		return once.AnswerOf[Answer](operation)
	}
	end := bytes.LastIndex(operation.Answer, []byte(afterData))
	if end < len(beforeData) {
		return answer, fmt.Errorf("operation %s has no answer about a request", operation.ID)
	}
	answer.Data, answer.Version = operation.Answer[len(beforeData):end], operation.Version
	err = json.Unmarshal(append([]byte("{"), operation.Answer[end+1:]...), &answer)
	return answer, err
}

// withFiled keeps the latest document of each type.
func withFiled(current []models.DocumentRef, filed []models.Document) []models.DocumentRef {
	for _, document := range filed {
		current = slices.DeleteFunc(current, func(ref models.DocumentRef) bool { return ref.Type == document.Type })
		current = append(current, models.DocumentRef{ID: document.ID, Type: document.Type})
	}
	slices.SortFunc(current, func(a, b models.DocumentRef) int { return cmp.Compare(a.Type, b.Type) })
	return current
}

func (n next) details() ([]byte, error) {
	switch {
	case n.contract != nil:
		return json.Marshal(views.NewContract(*n.contract, n.directory))
	case n.frozen == nil:
		return json.Marshal(views.NewRequest(n.request, n.directory))
	}
	// As thaw, but without parsing what is only passed on. Few fields move on after freezing.
	summary, err := json.Marshal(views.NewRequestSummary(n.request))
	if err != nil {
		return nil, err
	}
	current, err := shape.MembersOf(summary)
	if err != nil {
		return nil, err
	}
	details, err := shape.MembersOf(n.frozen)
	if err != nil {
		return nil, err
	}
	for _, name := range append([]string{"status_reason"}, rules.UnsignedFields...) {
		if value, set := current[name]; set {
			details[name] = value
		}
	}
	return details.JSON()
}
