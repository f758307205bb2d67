package requests

import (
	"context"
	"encoding/json"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

var decisionTexts = map[models.Action]string{
	models.ActionApprove: "Погоджую заявку на укладення договору",
	models.ActionDecline: "Відхиляю заявку на укладення договору",
}

// FileToSign is the exact content that approve, decline or sign_nhs expects in its envelope.
// It refuses early what the action would refuse, so that nobody signs in vain. Only decline has a reason.
func (s *Service) FileToSign(ctx context.Context, caller models.Caller, action models.Action, id uuid.UUID, reason string) ([]byte, error) {
	request, err := s.Store.Request(ctx, models.Ref{ID: id})
	if err == nil {
		err = rules.MayAct(action, caller, id, request)
	}
	if err == nil {
		err = rules.StatusAllows(action, request.Status)
	}
	if err == nil && action == models.ActionApprove {
		err = rules.NHSTermsAreComplete(request.Terms)
	}
	if err != nil {
		return nil, err
	}
	if action == models.ActionSignNHS {
		details, err := s.requestDetails(ctx, *request)
		if err != nil {
			return nil, err
		}
		return json.Marshal(details)
	}

	directory, err := s.Store.Directory(ctx, models.Mentions{Entities: models.IDs{request.ContractorLegalEntityID}})
	if err != nil {
		return nil, err
	}
	contractor := directory.Entities[request.ContractorLegalEntityID]
	decision := rules.Decision{
		ID: id, NextStatus: action.Transition().To, Text: decisionTexts[action],
		Contractor: rules.DecisionEntity{ID: contractor.ID, Name: contractor.Name, EDRPOU: contractor.EDRPOU},
	}
	if action == models.ActionDecline {
		decision.StatusReason = reason
	}
	// Indented, because the signer should be able to read it.
	content, err := json.MarshalIndent(decision, "", "  ")
	if err != nil {
		return nil, err
	}
	return content, s.Policy.Limits.DecodeContent(content, rules.DecisionSchema(action), &decision)
}
