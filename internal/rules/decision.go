package rules

import (
	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/models"
)

// Decision is the signed content with which the NHS approves or declines a request.
//
// The page "Decline contract request" checks, in order: the user, client and
// role (IsNHSSigner), the scope (HasScope), the signer (SignerIs), the content's
// fields (the Decline schema), its id and contractor (here) and the status (StatusAllows).
type Decision struct {
	ID           uuid.UUID            `json:"id"`
	ContractType string               `json:"contract_type,omitempty"`
	Contractor   DecisionEntity       `json:"contractor_legal_entity"`
	NextStatus   models.RequestStatus `json:"next_status"`
	StatusReason string               `json:"status_reason,omitempty"`
	Text         string               `json:"text"`
	// NHSTerms, if an approval has them, bind it to the terms that its signer saw.
	NHSTerms *NHSTerms `json:"nhs_terms,omitempty"`
}

// DecisionEntity is the contractor as the signer saw it.
type DecisionEntity struct {
	ID     uuid.UUID `json:"id"`
	Name   string    `json:"name"`
	EDRPOU string    `json:"edrpou"`
}

// DecisionSchema is the shape of the content of approve or decline.
func DecisionSchema(action models.Action) shape.Schema {
	if action == models.ActionDecline {
		return "Decline"
	}
	return "Approval"
}

const (
	contractorNotActive = "Legal entity in contract request should be active"
	decisionMismatch    = "Signed content doesn't match with contract request"
)

// DecisionNamesRequest takes the request that the content names, nil if there is none.
func DecisionNamesRequest(decision Decision, named *models.ContractRequest, inPath uuid.UUID) error {
	if named == nil {
		return RequestNotFound(decision.ID)
	}
	if named.ID != inPath {
		return refusal.BadRequest("Contract request id doesn't match with id in signed content").At("$.id")
	}
	return namesType(decision.ContractType, named.Type)
}

// DecisionNamesContractor takes the entity that the content names, zero if there is none.
func DecisionNamesContractor(decision Decision, named models.LegalEntity, request models.ContractRequest) error {
	const entry = "$.contractor_legal_entity"
	switch {
	case !named.Active():
		return refusal.Invalid(entry+".id", contractorNotActive)
	case named.ID != request.ContractorLegalEntityID:
		return refusal.Invalid(entry+".id", decisionMismatch)
	case named.EDRPOU != decision.Contractor.EDRPOU:
		return refusal.Invalid(entry+".edrpou", decisionMismatch)
	case named.Name != decision.Contractor.Name:
		return refusal.Invalid(entry+".name", decisionMismatch)
	}
	return nil
}

// DecisionNamesTerms reads a term that the content leaves out as one that the signer saw unset.
func DecisionNamesTerms(decision Decision, terms models.Terms) error {
	var faults refusal.Faults
	if decision.NHSTerms != nil {
		for _, field := range decision.NHSTerms.Differing(NHSTermsOf(terms)) {
			faults.Add("$.nhs_terms."+field, decisionMismatch)
		}
	}
	return faults.Err()
}
