package requests

import (
	"cmp"
	"context"
	"maps"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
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
	signer, isSigner := models.Role{ClientID: s.Caller.Client.ID, Name: models.RoleNHSSigner}, false
	err = s.Tx.Read(ctx, store.DirectoryOf(mentions, &n.directory), store.EmployeeHasRole(id, signer, &isSigner))
	if err := refusal.First(err, rules.AssigneeCanReview(entry, n.directory.Employees[id], isSigner, signer.ClientID)); err != nil {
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
	var reference models.Reference
	err = s.Tx.Read(ctx, store.DirectoryOf(n.request.Mentions(), &n.directory), store.ReferenceOf(&reference, models.DictionaryPaymentMethod))
	return n, refusal.First(err, rules.NHSTermsAreSound(terms.ContractType, n.request, n.directory, reference))
}

func (s step) approve(ctx context.Context) (n next, err error) {
	number, taken := rules.RandomContractNumber(), false
	decision, progress, err := s.decision(ctx, store.NumberIsTaken(number, &taken))
	if err != nil {
		return n, err
	}
	terms := s.request.Terms
	if err := refusal.First(rules.DecisionNamesTerms(decision, terms), rules.NHSTermsAreComplete(terms), progress.StillValid(models.ActionApprove)); err != nil {
		return n, err
	}
	n = next{request: s.request, directory: progress.Directory}
	for taken && err == nil {
		number = rules.RandomContractNumber()
		err = s.Tx.Read(ctx, store.NumberIsTaken(number, &taken))
	}
	// An amendment has its parent's number already.
	n.request.ContractNumber = cmp.Or(terms.ContractNumber, number)
	return n, err
}

func (s step) decline(ctx context.Context) (n next, err error) {
	decision, progress, err := s.decision(ctx)
	n = next{request: s.request, directory: progress.Directory}
	n.request.NHSSignerID, n.request.NHSLegalEntityID, n.request.StatusReason = &s.Caller.User.ID, &s.Caller.Client.ID, decision.StatusReason
	return n, err
}

// decision applies the rules that approve and decline share.
func (s step) decision(ctx context.Context, also ...store.Read) (decision rules.Decision, p rules.Progress, err error) {
	action := s.operation.Action
	err = refusal.First(
		rules.SignerIs(s.Signers[0], s.Caller.Party, s.Caller.Client),
		s.Policy.Limits.DecodeContent(s.Content, rules.DecisionSchema(action), &decision),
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
	var others models.Directory
	if decision.Contractor.ID != s.request.ContractorLegalEntityID || action == models.ActionDecline {
		also = append(also, store.DirectoryOf(models.Mentions{Entities: models.IDs{decision.Contractor.ID, s.Caller.Client.ID}}, &others))
	}
	if p, err = s.progress(ctx, also...); err != nil {
		return decision, p, err
	}
	maps.Copy(p.Directory.Entities, others.Entities)
	return decision, p, refusal.First(
		rules.DecisionNamesRequest(decision, named, s.request.ID),
		rules.DecisionNamesContractor(decision, p.Directory.Entities[decision.Contractor.ID], s.request),
		rules.StatusAllows(action, s.statusAt(s.request, s.Change.At)),
	)
}

func (s step) withdraw(ctx context.Context) (n next, err error) {
	if err = s.Tx.Read(ctx, store.DirectoryOf(s.request.Mentions(), &n.directory), store.FrozenDetailsOf(s.request.ID, &n.frozen)); err != nil {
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
	return n, nil
}
