package rules

import (
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// ErrProlongedIntoAnother is the overlap rule's answer to a prolongation.
var ErrProlongedIntoAnother = refusal.Invalid("$.end_date", "The prolonged contract would overlap another active contract")

// MayTerminateContract admits either party. Like its neighbours it takes a nil contract for one that was not found.
func MayTerminateContract(caller models.Caller, id uuid.UUID, contract *models.Contract) error {
	if err := ClientIsActive(caller); err != nil {
		return err
	}
	if contract == nil {
		return ContractNotFound(id)
	}
	if caller.Client.ID != contract.ContractorLegalEntityID && !isNHSParty(caller, *contract) {
		return ErrNotAllowed
	}
	return nil
}

func isNHSParty(caller models.Caller, contract models.Contract) bool {
	return contract.NHSLegalEntityID != nil && *contract.NHSLegalEntityID == caller.Client.ID
}

// ContractCanEnd keeps the page's message, although it speaks of a request.
func ContractCanEnd(contract models.Contract) error {
	if !contract.Live() {
		return refusal.Conflict("Incorrect status of contract_request to modify it")
	}
	return nil
}

// MaySuspendContract admits the NHS, for resuming too.
func MaySuspendContract(caller models.Caller, id uuid.UUID, contract *models.Contract) error {
	if err := IsNHS(caller); err != nil {
		return err
	}
	if contract == nil {
		return ContractNotFound(id)
	}
	return nil
}

// SuspensionCanBecome holds for a live contract whose flag is not that already.
func SuspensionCanBecome(contract models.Contract, suspended bool, today models.Date) error {
	switch {
	case !contract.LiveOn(today):
		return refusal.Conflict("Incorrect status of contract to modify it")
	case suspended && contract.IsSuspended:
		return refusal.Conflict("Contract is suspended")
	case !suspended && !contract.IsSuspended:
		return refusal.Conflict("Contract is not suspended")
	}
	return nil
}

// MayProlongContract admits the NHS entity that is party to the contract.
func MayProlongContract(caller models.Caller, _ uuid.UUID, contract *models.Contract) error {
	if err := IsNHS(caller); err != nil {
		return err
	}
	if contract == nil {
		return refusal.NotFound("Contract is not found")
	}
	if !isNHSParty(caller, *contract) {
		return ErrNotAllowed
	}
	return nil
}

// Prolongation moves a contract's end without signatures, to cover a contractor while it merges into another.
type Prolongation struct {
	Contract       models.Contract
	Contractor     models.LegalEntity
	Merged         bool
	EndDate, Today models.Date
}

// Check applies the rules in the protocol's order.
func (p Prolongation) Check() error {
	const mostMonths = 5 * 12
	errEnded := refusal.Conflict("Incorrect contract status to modify it")
	switch {
	case !p.Contract.Live():
		return errEnded
	case !p.Merged:
		return refusal.Unprocessable("Contract for this legal entity must be resign with standard procedure")
	case !p.Contractor.Active() && (!p.Contractor.IsActive || p.Contractor.Status != models.EntityReorganized):
		return refusal.Unprocessable("Legal entity is not active")
	case !p.EndDate.After(p.Contract.EndDate) || !p.EndDate.After(p.Today) || p.EndDate.After(p.Contract.EndDate.AddMonths(mostMonths)):
		return refusal.Invalid("$.end_date", "Invalid end_date")
	case !p.Contract.LiveOn(p.Today):
		return errEnded
	}
	return nil
}
