package requests

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// step is one operation inside its transaction, once that holds its locks. An action
// reads it, judges, and returns the next state; nothing is written until it has.
type step struct {
	*Service
	once.Write
	operation models.Operation
	subject   store.Subject
	// request is as it stands. At create and amend it is zero.
	request models.ContractRequest
	// parent is the contract that the operation would replace, if there is one.
	parent *models.Contract

	// These are zero unless the action is signed.
	checked
	file      models.File
	newProofs []models.Proof
}

// next is what an action that has been allowed leads to.
type next struct {
	request   models.ContractRequest
	directory models.Directory
	// frozen are the details, from approve_msp on.
	frozen []byte
	// uploads and superseded come with a new request, and the contract begins at sign_msp.
	uploads    []models.Upload
	superseded models.IDs
	contract   *models.WholeContract
}

// actions has the function that judges each action on an existing request.
var actions = map[models.Action]func(step, context.Context) (next, error){
	models.ActionAssign:     step.assign,
	models.ActionUpdate:     step.setNHSTerms,
	models.ActionApprove:    step.approve,
	models.ActionDecline:    step.decline,
	models.ActionApproveMSP: step.approveByContractor,
	models.ActionSignNHS:    step.signByNHS,
	models.ActionSignMSP:    step.signByContractor,
	models.ActionTerminate:  step.withdraw,
}

// take judges the operation and writes it.
func (s step) take(ctx context.Context, tx *store.Store, operation models.Operation) (_ Answer, err error) {
	if s.operation = operation; operation.Action.Signed() && len(s.Signers) == 0 {
		return Answer{}, fmt.Errorf("operation %s came to be applied with its signature unchecked", operation.ID)
	}
	if ref := s.amended(); ref.ID != uuid.Nil {
		if s.parent, err = tx.LockContract(ctx, ref); err != nil {
			return Answer{}, err
		}
		// The wait for that lock may have been long too, so the caller is read once more.
		s.Write, err = s.Admit(ctx, tx, operation.Caller)
	} else {
		s.Write, err = s.AdmitAs(tx, operation.Caller, s.subject.Caller)
	}
	if err != nil {
		return Answer{}, err
	}
	s.operation.Caller = s.Caller
	switch operation.Action {
	case models.ActionCreate:
		return s.create(ctx)
	case models.ActionAmend:
		return s.amend(ctx)
	default:
		return s.advance(ctx)
	}
}

// amended is the contract that the operation would replace, if any. Its lock is the only one that expiry takes.
func (s step) amended() models.Ref {
	if s.operation.Action == models.ActionAmend {
		return s.operation.ContractRef()
	}
	if request := s.subject.Request; request != nil && request.ParentContractID != nil {
		return models.Ref{ID: *request.ParentContractID}
	}
	return models.Ref{}
}

// advance takes an existing request through one transition.
func (s step) advance(ctx context.Context) (Answer, error) {
	if err := s.mayActAt(ctx, s.Tx, s.operation, s.subject.Request, s.Change.At); err != nil {
		return Answer{}, err
	}
	s.request = *s.subject.Request
	next, err := actions[s.operation.Action](s, ctx)
	if err != nil {
		return Answer{}, err
	}
	next.request.Status = s.operation.Action.Transition().To
	next.request.Touch(s.Change)
	s.Tx.DeferWrites()
	if err := s.save(ctx, next); err != nil {
		return Answer{}, err
	}
	return s.answer(ctx, next)
}

// mayActAt asks whether the caller has a part in the action, on this version of the request and at this time.
func (s *Service) mayActAt(ctx context.Context, db *store.Store, operation models.Operation, request *models.ContractRequest, now time.Time) error {
	if err := rules.MayAct(operation.Action, operation.Caller, operation.RequestID, request); err != nil {
		return err
	}
	if err := once.Unchanged(ctx, db, operation.IfMatch, request.ID); err != nil || rules.StatusComesLast(operation.Action) {
		return err
	}
	return rules.StatusAllows(operation.Action, s.statusAt(*request, now))
}

func (s *Service) statusAt(request models.ContractRequest, now time.Time) models.RequestStatus {
	return request.StatusAt(now, s.Policy.SignatureWait[request.Type])
}

// progress reads the registry records that the request mentions, with any other reads, and the rest of the contract that it amends.
func (s step) progress(ctx context.Context, also ...store.Read) (p rules.Progress, err error) {
	p = rules.Progress{Request: s.request, Today: s.Change.Today()}
	if err = s.Tx.Read(ctx, append(also, store.DirectoryOf(s.request.Mentions(), &p.Directory))...); err != nil || s.request.ParentContractID == nil {
		return p, err
	}
	if s.parent == nil {
		p.Parent = &models.WholeContract{}
		return p, nil
	}
	if p.Parent, err = s.Tx.Whole(ctx, s.parent, s.Change.At); err != nil {
		return p, err
	}
	p.ParentHistory, err = s.Tx.HistorySinceRequest(ctx, s.parent.ID, s.request.ID)
	return p, err
}

func (s step) save(ctx context.Context, next next) (err error) {
	switch s.operation.Action {
	case models.ActionApproveMSP:
		err = s.Tx.FreezeRequest(ctx, next.request.ID, next.frozen)
	case models.ActionSignMSP:
		// The empty read sends the writes, to learn here whether a constraint refuses them.
		err = cmp.Or(contracts.EffectsOf(s.Write).Begin(ctx, *next.contract), s.Tx.Read(ctx))
	}
	switch {
	case store.Violates(err, store.ConstraintNoOverlap):
		return rules.ErrLiveContractOverlaps
	case store.Violates(err, store.ConstraintLiveNumber):
		return rules.ErrNumberInUse
	case err != nil:
		return err
	}
	return s.Tx.UpdateRequest(ctx, &next.request)
}

// answer files the step's documents, and shows the request or, after sign_msp, the contract.
func (s step) answer(ctx context.Context, next next) (answer Answer, err error) {
	id := next.request.ID
	var filed []models.Document
	for _, upload := range next.uploads {
		filed = append(filed, documents.New(id, upload.Type, upload.File, models.Verification{}, s.Change))
	}
	if action := s.operation.Action; action.Signed() {
		filed = append(filed, documents.New(id, action.Transition().Keeps, s.file, s.Verification, s.Change))
	}
	if err := cmp.Or(s.Tx.AddDocuments(ctx, filed...), s.Tx.AddProofs(ctx, s.newProofs)); err != nil {
		return answer, err
	}
	answer = Answer{Documents: withFiled(s.subject.Documents, filed), Superseded: next.superseded, state: s.stateOf(&next.request), shows: id}
	if next.contract != nil {
		answer.shows = next.contract.ID
	}
	answer.Data, err = next.details()
	return answer, err
}
