package requests

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

// TermsForeseen is the NHS's side of one version of a request, without and with new terms.
type TermsForeseen struct {
	Version       models.Version
	Before, After rules.NHSTerms
}

// ForeseeTerms is a dry run of setting the NHS's terms. It refuses what the action would refuse now.
func (s *Service) ForeseeTerms(ctx context.Context, caller models.Caller, id uuid.UUID, body []byte) (seen TermsForeseen, err error) {
	// Read first, so that it is no newer than the terms.
	if seen.Version, err = s.Store.Version(ctx, id); err != nil {
		return seen, err
	}
	operation := models.Operation{Action: models.ActionUpdate, RequestID: id, Caller: caller, Content: body}
	request, err := s.Store.Request(ctx, operation.Ref())
	if err == nil {
		err = s.mayActAt(ctx, s.Store, operation, request, s.Now())
	}
	if err != nil {
		return seen, err
	}
	// A copy in depth, since decoding the body writes through the terms' pointers.
	before, err := json.Marshal(rules.NHSTermsOf(request.Terms))
	if err == nil {
		err = json.Unmarshal(before, &seen.Before)
	}
	if err != nil {
		return seen, err
	}
	next, err := step{Service: s, Write: once.Write{Tx: s.Store, Caller: caller}, operation: operation, request: *request}.setNHSTerms(ctx)
	seen.After = rules.NHSTermsOf(next.request.Terms)
	return seen, err
}
