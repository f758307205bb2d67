package rules

import (
	"slices"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// MayCreate takes a nil draft for an id that was never initialized or is already used.
func MayCreate(caller models.Caller, draft *models.Draft) error {
	if err := ContractorMayApply(caller.Client); err != nil {
		return err
	}
	if draft == nil || draft.LegalEntityID != caller.Client.ID {
		return refusal.Conflict("Invalid contract_request id")
	}
	return nil
}

// ContractorMayApply refuses a suspended entity too, although that keeps the requests that it has.
func ContractorMayApply(contractor models.LegalEntity) error {
	if !contractor.Active() {
		return errClientNotActive
	}
	return nil
}

var reviewActions = []models.Action{models.ActionAssign, models.ActionUpdate, models.ActionApprove, models.ActionDecline}

// MayAct says whether the caller has a part in this action on the request, which is nil if not found.
func MayAct(action models.Action, caller models.Caller, id uuid.UUID, request *models.ContractRequest) error {
	standing := ClientIsActive(caller)
	if slices.Contains(reviewActions, action) || (action == models.ActionTerminate && caller.IsNHS()) {
		standing = IsNHSSigner(caller)
	}
	if standing != nil {
		return standing
	}
	if request == nil {
		return RequestNotFound(id)
	}
	isContractor := caller.Client.ID == request.ContractorLegalEntityID
	isItsNHS := caller.IsNHS() && (request.NHSLegalEntityID == nil || *request.NHSLegalEntityID == caller.Client.ID)
	switch {
	case action == models.ActionApproveMSP && !isContractor:
		return refusal.Forbidden("Client is not allowed to modify contract_request")
	case action == models.ActionSignNHS && !isItsNHS:
		return refusal.Forbidden("Invalid client id")
	case action == models.ActionSignMSP && !isContractor:
		return refusal.Forbidden("Invalid client_id")
	case action == models.ActionTerminate && !Sees(caller, request.ContractorLegalEntityID):
		return ErrNotAllowed
	}
	return nil
}

// StatusAllows words a wrong status as each action's page does.
func StatusAllows(action models.Action, status models.RequestStatus) error {
	if action.AllowedFrom(status) {
		return nil
	}
	switch action {
	case models.ActionApprove:
		return refusal.Unprocessable("Incorrect status of contract request to modify it")
	case models.ActionApproveMSP:
		return refusal.Conflict("Incorrect status of contract request to modify it")
	case models.ActionSignNHS:
		if status == models.RequestNHSSigned {
			return refusal.Unprocessable("The contract was already signed by NHS")
		}
		return refusal.Unprocessable("The contract can't be signed by status")
	case models.ActionSignMSP:
		if status == models.RequestSigned {
			return refusal.Unprocessable("The contract was already signed by contractor")
		}
		return refusal.Unprocessable("Incorrect status for signing")
	default:
		return refusal.Unprocessable("Incorrect status of contract_request to modify it")
	}
}

// StatusComesLast holds for the NHS's decisions, whose page judges the signature
// and the content before the status. Every other action is refused for its status at once.
func StatusComesLast(action models.Action) bool {
	return action == models.ActionApprove || action == models.ActionDecline
}
