package rules

import (
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// Amendment is the signed content with which the NHS proposes new terms for its side of a contract.
type Amendment struct {
	ContractID     uuid.UUID `json:"contract_id"`
	ContractNumber string    `json:"contract_number"`
	NHSTerms
}

// Unamended has the contract's own terms. Decoding over it keeps those that the content leaves out, and does not reach the contract.
func Unamended(contract models.Contract) Amendment {
	terms := NHSTermsOf(contract.Terms)
	terms.SignerID, terms.Price = copyOf(terms.SignerID), copyOf(terms.Price)
	return Amendment{ContractID: contract.ID, ContractNumber: contract.ContractNumber, NHSTerms: terms}
}

func copyOf[T any](value *T) *T {
	if value == nil {
		return nil
	}
	return new(*value)
}

// MayAmend admits a signer of the contract's NHS entity. The contract is nil if it was not found.
func MayAmend(caller models.Caller, id uuid.UUID, contract *models.Contract) error {
	if err := IsNHSSigner(caller); err != nil {
		return err
	}
	if contract == nil {
		return ContractNotFound(id)
	}
	if !isNHSParty(caller, *contract) {
		return ErrNotAllowed
	}
	return nil
}

// ContractCanBeAmendedByNHS leaves a suspended contract to its owner, since signing an amendment ends the suspension.
func ContractCanBeAmendedByNHS(contract models.Contract, today models.Date) error {
	switch {
	case contract.Type == models.GBCBP:
		return refusal.Conflict("Contract with type GB_CBP can't be updated via Contract Request")
	case !contract.LiveOn(today):
		return errParentEnded
	case contract.IsSuspended:
		return refusal.Conflict("suspended contract should be updated by contractor_owner")
	}
	return nil
}

// Request is the approved request that the amendment makes. All but the NHS's terms are the parent's.
func (a Amendment) Request(parent models.WholeContract) models.ContractRequest {
	terms := a.Over(parent.Terms, *parent.NHSLegalEntityID)
	terms.ParentContractID, terms.NHSSignedDate = &parent.ID, models.Date{}
	return models.ContractRequest{
		Status: models.ActionAmend.Transition().To, Terms: terms,
		ContractorDivisions: parent.Divisions, ContractorEmployeeDivisions: parent.Doctors,
	}
}

// Check takes the progress of the amendment's Request, and holds it to all that setting the terms and approving them would.
func (a Amendment) Check(p Progress, reference models.Reference) error {
	const mismatch = "Signed content doesn't match with contract"
	switch {
	case a.ContractID != p.Parent.ID:
		return refusal.Invalid("$.contract_id", mismatch)
	case !strings.EqualFold(a.ContractNumber, p.Parent.ContractNumber):
		return refusal.Invalid(numberEntry, mismatch)
	}
	judged := p.Request
	if sameOptional(a.Price, p.Parent.NHSContractPrice, sameSum) {
		// A reimbursement contract made elsewhere may have a price, and keeps it.
		judged.NHSContractPrice = nil
	}
	return refusal.First(
		NHSTermsAreSound(a.ContractType, judged, p.Directory, reference),
		NHSTermsAreComplete(p.Request.Terms),
		p.StillValid(models.ActionApprove),
	)
}

// AmendmentObstacle is what would stop an amendment by the NHS whatever its terms.
func (p Progress) AmendmentObstacle() error {
	p.Request.NHSSignerID = nil
	return p.StillValid(models.ActionApprove)
}
