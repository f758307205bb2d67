package requests

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

var decisionTexts = map[models.Action]string{
	models.ActionApprove: "Погоджую заявку на укладення договору",
	models.ActionDecline: "Відхиляю заявку на укладення договору",
}

// FileToSign is the exact content that approve, decline or either signing expects in its envelope.
// It refuses early what the action would refuse, so that nobody signs in vain. Only decline has a reason.
func (s *Service) FileToSign(ctx context.Context, caller models.Caller, action models.Action, id uuid.UUID, seen models.Version, reason string) ([]byte, error) {
	p, err := s.foresee(ctx, caller, action, id)
	// Asked afterwards, so that what was read is no newer than what the caller saw.
	if err := refusal.First(err, once.Unchanged(ctx, s.Store, string(seen), id)); err != nil {
		return nil, err
	}
	if action == models.ActionSignMSP {
		_, envelope, err := s.NHSSignedFile(ctx, caller, models.Ref{ID: id})
		return envelope, err
	}
	if action == models.ActionSignNHS {
		details, err := s.requestDetails(ctx, p.Request)
		if err != nil {
			return nil, err
		}
		return json.Marshal(details)
	}

	contractor := p.Directory.Entities[p.Request.ContractorLegalEntityID]
	decision := rules.Decision{
		ID: id, NextStatus: action.Transition().To, Text: decisionTexts[action],
		Contractor: rules.DecisionEntity{ID: contractor.ID, Name: contractor.Name, EDRPOU: contractor.EDRPOU},
	}
	if action == models.ActionDecline {
		decision.StatusReason = reason
	} else {
		decision.NHSTerms = new(rules.NHSTermsOf(p.Request.Terms))
	}
	// Indented, because the signer should be able to read it.
	content, err := json.MarshalIndent(decision, "", "  ")
	if err != nil {
		return nil, err
	}
	return content, s.Policy.Limits.DecodeContent(content, rules.DecisionSchema(action), &decision)
}
