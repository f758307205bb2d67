package requests

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// step is one operation being applied to one request, inside its transaction.
type step struct {
	*Service
	tx        *store.Store
	operation *models.Operation
	envelope  models.File
	change    models.Change

	request *models.ContractRequest
	// was is the status before the step; request.Status is already the one it leads to.
	was       models.RequestStatus
	directory models.Directory
	parent    *models.WholeContract
	frozen    []byte

	documents  []models.Document
	superseded models.IDs
	contract   *models.WholeContract
}

// actions has, for each action on an existing request, the function that judges it and changes the request in memory.
var actions = map[models.Action]func(*step, context.Context) error{
	models.ActionAssign:     (*step).assign,
	models.ActionUpdate:     (*step).setNHSTerms,
	models.ActionApprove:    (*step).approve,
	models.ActionDecline:    (*step).decline,
	models.ActionApproveMSP: (*step).approveByContractor,
	models.ActionSignNHS:    (*step).signByNHS,
	models.ActionSignMSP:    (*step).signByContractor,
	models.ActionTerminate:  (*step).withdraw,
}

func (s *step) run(ctx context.Context) (Answer, error) {
	action := s.operation.Action
	write := s.advance
	if action == models.ActionCreate {
		write = s.create
	}
	if action.Signed() && len(s.operation.Signers) == 0 {
		return Answer{}, fmt.Errorf("operation %s came to be applied with its signature unchecked", s.operation.ID)
	}
	if err := write(ctx); err != nil {
		return Answer{}, err
	}
	if action.Signed() {
		s.documents = append(s.documents, documents.New(s.request.ID, action.Transition().Keeps, s.envelope, s.operation.Verification, s.change))
	}
	if err := s.tx.AddDocuments(ctx, s.documents...); err != nil {
		return Answer{}, err
	}
	return s.answer(ctx)
}

// advance takes an existing request through one transition.
func (s *step) advance(ctx context.Context) (err error) {
	if s.request, err = s.tx.LockRequest(ctx, s.operation.Ref()); err != nil {
		return err
	}
	if err := mayActNow(s.operation, s.request); err != nil {
		return err
	}
	s.was, s.request.Status = s.request.Status, s.operation.Action.Transition().To
	s.request.Touch(s.change)
	if err := actions[s.operation.Action](s, ctx); err != nil {
		return err
	}
	return s.tx.UpdateRequest(ctx, s.request)
}

// load reads the registry records that the request mentions, and locks the contract that it amends.
func (s *step) load(ctx context.Context, mentions models.Mentions) (err error) {
	if s.directory, err = s.tx.Directory(ctx, mentions); err != nil || s.request.ParentContractID == nil {
		return err
	}
	parent, err := s.tx.LockContract(ctx, models.Ref{ID: *s.request.ParentContractID})
	if err != nil {
		return err
	}
	if parent == nil {
		// A deleted parent is as good as an ended one.
		s.parent = &models.WholeContract{}
		return nil
	}
	s.parent, err = s.tx.Whole(ctx, parent, s.change.At)
	return err
}

func (s *step) answer(ctx context.Context) (answer Answer, err error) {
	answer.Superseded = s.superseded
	if answer.Documents, err = s.tx.CurrentDocuments(ctx, s.request.ID); err != nil {
		return answer, err
	}
	if s.contract != nil {
		answer.Data, err = json.Marshal(views.NewContract(*s.contract, s.directory))
		return answer, err
	}
	details := views.NewRequest(*s.request, s.directory)
	if s.frozen != nil {
		if details, err = thaw(s.frozen, *s.request); err != nil {
			return answer, err
		}
	}
	answer.Data, err = json.Marshal(details)
	return answer, err
}
