package requests

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// RequestState is what a request's workflow knows of it. It holds nothing
// personal, and is zero for a request that does not exist.
type RequestState struct {
	Status     models.RequestStatus `json:"status,omitempty"`
	Type       models.ContractType  `json:"type,omitempty"`
	Contractor uuid.UUID            `json:"contractor_id,omitzero"`
	Number     string               `json:"contract_number,omitempty"`
	// ExpiresAt is set while the request is open.
	ExpiresAt time.Time `json:"expires_at,omitzero"`
}

func (s *Service) stateOf(request *models.ContractRequest) RequestState {
	if request == nil {
		return RequestState{}
	}
	state := RequestState{Status: request.Status, Type: request.Type, Contractor: request.ContractorLegalEntityID, Number: request.ContractNumber}
	if request.Status.Open() {
		state.ExpiresAt = request.ExpiresAt(s.Policy.SignatureWait[request.Type]).UTC()
	}
	return state
}

// Refresh reads a request's state, first expiring it if it is overdue at the given time.
func (s *Service) Refresh(ctx context.Context, id uuid.UUID, asOf time.Time) (RequestState, error) {
	overdue := func(request *models.ContractRequest) bool {
		return request != nil && s.statusAt(*request, asOf) != request.Status
	}
	request, err := s.Store.Request(ctx, models.Ref{ID: id})
	if err != nil || !overdue(request) {
		return s.stateOf(request), err
	}
	err = s.Store.Transaction(ctx, func(tx *store.Store) (err error) {
		if request, err = tx.LockRequest(ctx, id); err != nil || !overdue(request) {
			return err
		}
		request.Status, request.StatusReason = models.RequestTerminated, models.ReasonExpired
		request.Touch(models.NewChange(models.SystemUser, s.Now()))
		return tx.UpdateRequest(ctx, request)
	})
	return s.stateOf(request), err
}

// EndWithContractors terminates the open requests of entities that have closed, whose locks tx holds.
// It returns them, for their workflows to be told.
func EndWithContractors(ctx context.Context, tx *store.Store, contractors models.IDs, change models.Change) (models.IDs, error) {
	if len(contractors) == 0 {
		return nil, nil
	}
	var open models.IDs
	if err := tx.Read(ctx, store.OpenRequestsOf(contractors, &open)); err != nil {
		return nil, err
	}
	return open, tx.TerminateRequests(ctx, open, models.ReasonEntityDeactivated, change)
}
