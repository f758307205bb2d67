package requests

import (
	"context"
	"encoding/json"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// step is one operation inside its transaction, once that holds its locks. An action
// reads it, judges, and returns the next state; nothing is written until it has.
type step struct {
	*Service
	once.Write
	operation models.Operation
	// request is as it stands. At create and amend it is zero.
	request models.ContractRequest
}

// next is what an action that has been allowed leads to.
type next struct {
	request   models.ContractRequest
	directory models.Directory
	// frozen are the details, from approve_msp on.
	frozen []byte
	// uploads are filed with a new request, and the contract begins at sign_msp.
	uploads  []models.Upload
	contract *models.WholeContract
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

// advance takes an existing request through one transition.
func (s *Service) advance(ctx context.Context, tx *store.Store, operation models.Operation, envelope models.File) (Answer, error) {
	request, err := tx.LockRequest(ctx, operation.Ref())
	if request != nil && request.ParentContractID != nil {
		// Expiry takes only this lock.
		_, err = tx.LockContract(ctx, models.Ref{ID: *request.ParentContractID})
	}
	if err != nil {
		return Answer{}, err
	}
	write, err := s.Admit(ctx, tx, operation.Caller)
	if err != nil {
		return Answer{}, err
	}
	operation.Caller = write.Caller
	if err := s.mayActAt(ctx, tx, operation, request, write.Change.At); err != nil {
		return Answer{}, err
	}
	step := step{Service: s, Write: write, operation: operation, request: *request}
	next, err := actions[operation.Action](step, ctx)
	if err != nil {
		return Answer{}, err
	}
	next.request.Status = operation.Action.Transition().To
	next.request.Touch(write.Change)
	if err := step.save(ctx, next); err != nil {
		return Answer{}, err
	}
	return step.answer(ctx, next, envelope)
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

// progress reads the registry records that the request mentions, any others, and the contract that it amends.
func progress(ctx context.Context, db *store.Store, request models.ContractRequest, now time.Time, others ...uuid.UUID) (p rules.Progress, err error) {
	p = rules.Progress{Request: request, Today: models.DayOf(now)}
	mentions := request.Mentions()
	mentions.Entities = append(mentions.Entities, others...)
	if p.Directory, err = db.Directory(ctx, mentions); err != nil || request.ParentContractID == nil {
		return p, err
	}
	parent, err := db.Contract(ctx, models.Ref{ID: *request.ParentContractID})
	if parent == nil {
		p.Parent = &models.WholeContract{}
		return p, err
	}
	if p.Parent, err = db.Whole(ctx, parent, now); err != nil {
		return p, err
	}
	p.ParentHistory, err = db.HistorySinceRequest(ctx, parent.ID, request.ID)
	return p, err
}

func (s step) save(ctx context.Context, next next) (err error) {
	switch s.operation.Action {
	case models.ActionApproveMSP:
		err = s.Tx.FreezeRequest(ctx, next.request.ID, next.frozen)
	case models.ActionSignMSP:
		err = contracts.EffectsOf(s.Write).Begin(ctx, *next.contract)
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
func (s step) answer(ctx context.Context, next next, envelope models.File) (answer Answer, err error) {
	id := next.request.ID
	var filed []models.Document
	for _, upload := range next.uploads {
		filed = append(filed, documents.New(id, upload.Type, upload.File, models.Verification{}, s.Change))
	}
	if action := s.operation.Action; action.Signed() {
		filed = append(filed, documents.New(id, action.Transition().Keeps, envelope, s.operation.Verification, s.Change))
	}
	if err := s.Tx.AddDocuments(ctx, filed...); err != nil {
		return answer, err
	}
	if answer.Documents, err = s.Tx.CurrentDocuments(ctx, time.Time{}, id); err != nil {
		return answer, err
	}
	if next.contract != nil {
		id = next.contract.ID
	}
	if answer.Version, err = s.Tx.Version(ctx, id); err != nil {
		return answer, err
	}
	answer.state = s.stateOf(&next.request)
	answer.Data, err = next.details()
	return answer, err
}

func (n next) details() ([]byte, error) {
	switch {
	case n.contract != nil:
		return json.Marshal(views.NewContract(*n.contract, n.directory))
	case n.frozen == nil:
		return json.Marshal(views.NewRequest(n.request, n.directory))
	}
	details, err := thaw(n.frozen, n.request)
	if err != nil {
		return nil, err
	}
	return json.Marshal(details)
}
