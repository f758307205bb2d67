package requests

import (
	"context"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/models"
)

func (s step) assign(ctx context.Context) (n next, err error) {
	var assignment rules.Assignment
	if err := s.Policy.Limits.DecodeBody(s.operation.Content, "Assignment", &assignment); err != nil {
		return n, err
	}
	id, entry := assignment.Assignee()
	mentions := s.request.Mentions()
	mentions.Employees = append(mentions.Employees, id)
	if n.directory, err = s.Tx.Directory(ctx, mentions); err != nil {
		return n, err
	}
	assignee, nhs := n.directory.Employees[id], s.Caller.Client.ID
	isSigner, err := s.Tx.PartyHasRole(ctx, assignee.PartyID, models.Role{ClientID: nhs, Name: models.RoleNHSSigner})
	if err := refusal.First(err, rules.AssigneeCanReview(entry, assignee, isSigner, nhs)); err != nil {
		return n, err
	}
	n.request = s.request
	n.request.AssigneeID = &id
	return n, nil
}

func (s step) setNHSTerms(ctx context.Context) (n next, err error) {
	// Decoding over the present terms keeps those that the body leaves out.
	terms := rules.NHSTermsOf(s.request.Terms)
	if err := s.Policy.Limits.DecodeBody(s.operation.Content, "NHSTerms", &terms); err != nil {
		return n, err
	}
	n.request = s.request
	n.request.Terms = terms.Over(s.request.Terms, s.Caller.Client.ID)
	if n.directory, err = s.Tx.Directory(ctx, n.request.Mentions()); err != nil {
		return n, err
	}
	reference, err := s.Tx.Reference(ctx, models.DictionaryPaymentMethod)
	return n, refusal.First(err, rules.NHSTermsAreSound(terms.ContractType, n.request, n.directory, reference))
}

func (s step) approve(ctx context.Context) (n next, err error) {
	decision, progress, err := s.decision(ctx)
	if err != nil {
		return n, err
	}
	terms := s.request.Terms
	if err := refusal.First(rules.DecisionNamesTerms(decision, terms), rules.NHSTermsAreComplete(terms), progress.StillValid(models.ActionApprove)); err != nil {
		return n, err
	}
	n = next{request: s.request, directory: progress.Directory}
	// An amendment has its parent's number already.
	for taken := terms.ContractNumber == ""; taken && err == nil; {
		n.request.ContractNumber = rules.RandomContractNumber()
		taken, err = s.Tx.NumberIsTaken(ctx, n.request.ContractNumber)
	}
	return n, err
}

func (s step) decline(ctx context.Context) (n next, err error) {
	decision, progress, err := s.decision(ctx)
	n = next{request: s.request, directory: progress.Directory}
	n.request.NHSSignerID, n.request.NHSLegalEntityID, n.request.StatusReason = &s.Caller.User.ID, &s.Caller.Client.ID, decision.StatusReason
	return n, err
}

// decision applies the rules that approve and decline share.
func (s step) decision(ctx context.Context) (decision rules.Decision, p rules.Progress, err error) {
	action := s.operation.Action
	err = refusal.First(
		rules.SignerIs(s.operation.Signers[0], s.Caller.Party, s.Caller.Client),
		s.Policy.Limits.DecodeContent(s.operation.Content, rules.DecisionSchema(action), &decision),
	)
	if err != nil {
		return decision, p, err
	}
	named := &s.request
	if decision.ID != named.ID {
		if named, err = s.Tx.Request(ctx, models.Ref{ID: decision.ID}); err != nil {
			return decision, p, err
		}
	}
	p, err = progress(ctx, s.Tx, s.request, s.Change.At, decision.Contractor.ID, s.Caller.Client.ID)
	return decision, p, refusal.First(
		err,
		rules.DecisionNamesRequest(decision, named, s.request.ID),
		rules.DecisionNamesContractor(decision, p.Directory.Entities[decision.Contractor.ID], s.request),
		rules.StatusAllows(action, s.statusAt(s.request, s.Change.At)),
	)
}

func (s step) withdraw(ctx context.Context) (n next, err error) {
	if n.directory, err = s.Tx.Directory(ctx, s.request.Mentions()); err != nil {
		return n, err
	}
	var withdrawal rules.Withdrawal
	err = refusal.First(
		rules.MayWithdraw(s.Caller, s.request.Terms, n.directory.Employees[s.request.ContractorOwnerID]),
		s.Policy.Limits.DecodeBody(s.operation.Content, rules.WithdrawalSchema(s.Caller), &withdrawal),
	)
	if err != nil {
		return n, err
	}
	n.request = s.request
	n.request.StatusReason = withdrawal.StatusReason
	n.frozen, err = s.Tx.FrozenDetails(ctx, s.request.ID)
	return n, err
}
