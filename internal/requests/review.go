package requests

import (
	"context"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func (s *step) assign(ctx context.Context) error {
	var assignment rules.Assignment
	if err := s.Policy.Limits.DecodeBody(s.operation.Content, "Assignment", &assignment); err != nil {
		return err
	}
	id, entry := assignment.Assignee()
	mentions := s.request.Mentions()
	mentions.Employees = append(mentions.Employees, id)
	if err := s.load(ctx, mentions); err != nil {
		return err
	}
	assignee, nhs := s.directory.Employees[id], s.operation.Caller.Client.ID
	isSigner, err := s.tx.PartyHasRole(ctx, assignee.PartyID, models.Role{ClientID: nhs, Name: models.RoleNHSSigner})
	if err != nil {
		return err
	}
	s.request.AssigneeID = &id
	return rules.AssigneeCanReview(entry, assignee, isSigner, nhs)
}

func (s *step) setNHSTerms(ctx context.Context) error {
	request := s.request
	// Decoding over the present terms keeps those that the body leaves out.
	terms := rules.NHSTerms{
		SignerID: request.NHSSignerID, SignerBase: request.NHSSignerBase, PaymentMethod: request.NHSPaymentMethod,
		Price: request.NHSContractPrice, IssueCity: request.IssueCity, Misc: request.Misc,
	}
	if err := s.Policy.Limits.DecodeBody(s.operation.Content, "NHSTerms", &terms); err != nil {
		return err
	}
	request.NHSLegalEntityID = &s.operation.Caller.Client.ID
	request.NHSSignerID, request.NHSSignerBase, request.NHSPaymentMethod = terms.SignerID, terms.SignerBase, terms.PaymentMethod
	request.NHSContractPrice, request.IssueCity, request.Misc = terms.Price, terms.IssueCity, terms.Misc

	if err := s.load(ctx, request.Mentions()); err != nil {
		return err
	}
	reference, err := s.tx.Reference(ctx)
	if err != nil {
		return err
	}
	return rules.NHSTermsAreSound(terms.ContractType, *request, s.directory, reference)
}

func (s *step) approve(ctx context.Context) error {
	if _, err := s.decision(ctx); err != nil {
		return err
	}
	if err := refusal.First(rules.NHSTermsAreComplete(s.request.Terms), rules.StillValid(*s.request, s.directory, s.parent)); err != nil {
		return err
	}
	// An amendment has its parent's number already.
	for s.request.ContractNumber == "" {
		number := rules.RandomContractNumber()
		taken, err := s.tx.NumberIsTaken(ctx, number)
		if err != nil {
			return err
		}
		if !taken {
			s.request.ContractNumber = number
		}
	}
	return nil
}

func (s *step) decline(ctx context.Context) error {
	caller := s.operation.Caller
	s.request.NHSSignerID, s.request.NHSLegalEntityID = &caller.User.ID, &caller.Client.ID
	decision, err := s.decision(ctx)
	s.request.StatusReason = decision.StatusReason
	return err
}

// decision applies the rules that approve and decline share.
func (s *step) decision(ctx context.Context) (decision rules.Decision, err error) {
	operation := s.operation
	err = refusal.First(
		rules.SignerIs(operation.Signers[0], operation.Caller.Party, operation.Caller.Client),
		s.Policy.Limits.DecodeContent(operation.Content, rules.DecisionSchema(operation.Action), &decision),
	)
	if err != nil {
		return decision, err
	}
	named := s.request
	if decision.ID != named.ID {
		if named, err = s.tx.Request(ctx, models.Ref{ID: decision.ID}); err != nil {
			return decision, err
		}
	}
	mentions := s.request.Mentions()
	mentions.Entities = append(mentions.Entities, decision.Contractor.ID)
	if err := s.load(ctx, mentions); err != nil {
		return decision, err
	}
	return decision, refusal.First(
		rules.DecisionNamesRequest(decision, named, s.request.ID),
		rules.DecisionNamesContractor(decision, s.directory.Entities[decision.Contractor.ID], *s.request),
		rules.StatusAllows(operation.Action, s.was),
	)
}

func (s *step) withdraw(ctx context.Context) (err error) {
	if err := s.load(ctx, s.request.Mentions()); err != nil {
		return err
	}
	if err := rules.CallerIsOwner(s.operation.Caller, *s.request, s.directory); err != nil {
		return err
	}
	var withdrawal rules.Withdrawal
	if err := s.Policy.Limits.DecodeBody(s.operation.Content, "Withdrawal", &withdrawal); err != nil {
		return err
	}
	s.request.StatusReason = withdrawal.StatusReason
	s.frozen, err = s.tx.FrozenDetails(ctx, s.request.ID)
	return err
}
