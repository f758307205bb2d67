package rules

import (
	"strings"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/models"
)

// Assignment is the body of assign. eHealth's page and its code name the field differently.
type Assignment struct {
	EmployeeID uuid.UUID `json:"employee_id,omitzero"`
	AssigneeID uuid.UUID `json:"assignee_id,omitzero"`
}

// Assignee is the employee and the entry under which they were named.
func (a Assignment) Assignee() (id uuid.UUID, entry string) {
	if a.EmployeeID != uuid.Nil {
		return a.EmployeeID, "$.employee_id"
	}
	return a.AssigneeID, "$.assignee_id"
}

// AssigneeCanReview takes a zero employee for one that was not found.
func AssigneeCanReview(entry string, assignee models.Employee, isSigner bool, nhs uuid.UUID) error {
	switch {
	case assignee.ID == uuid.Nil:
		return refusal.NotFound("Employee not found").At(entry)
	case assignee.LegalEntityID != nhs:
		return refusal.Invalid(entry, "Invalid legal entity id")
	case !assignee.Active():
		return refusal.Conflict("Invalid employee status").At(entry)
	case !isSigner:
		return refusal.Forbidden("Employee doesn't have required role").At(entry)
	}
	return nil
}

// NHSTerms is the body with which the NHS sets its side of the terms.
type NHSTerms struct {
	ContractType  string          `json:"contract_type,omitempty"`
	SignerID      *uuid.UUID      `json:"nhs_signer_id,omitempty"`
	SignerBase    string          `json:"nhs_signer_base,omitempty"`
	PaymentMethod string          `json:"nhs_payment_method,omitempty"`
	Price         *models.Decimal `json:"nhs_contract_price,omitempty"`
	IssueCity     string          `json:"issue_city,omitempty"`
	Misc          string          `json:"misc"`
}

// NHSTermsAreSound judges the request as the new terms would leave it.
func NHSTermsAreSound(sentType string, request models.ContractRequest, directory models.Directory, reference models.Reference) error {
	const price = "$.nhs_contract_price"
	switch {
	case sentType != "" && !strings.EqualFold(sentType, string(request.Type)):
		return refusal.Conflict("Contract_type does not correspond to previously created content").At("$.contract_type")
	case request.NHSContractPrice != nil && request.Type == models.Reimbursement:
		return refusal.Conflict("nhs_contract_price is unavailable for reimbursement contract requests").At(price)
	case request.NHSContractPrice != nil && request.NHSContractPrice.IsNegative():
		return refusal.Invalid(price, "Contract price could not be negative")
	}
	if request.NHSPaymentMethod != "" {
		if err := inDictionary("$.nhs_payment_method", request.NHSPaymentMethod, reference.Dictionaries[models.DictionaryPaymentMethod]); err != nil {
			return err
		}
	}
	return nhsSignerIsActive(request, directory)
}

func nhsSignerIsActive(request models.ContractRequest, directory models.Directory) error {
	const entry = "$.nhs_signer_id"
	if request.NHSSignerID == nil {
		return nil
	}
	signer, exists := directory.Employees[*request.NHSSignerID]
	switch {
	case !exists:
		return refusal.Invalid(entry, "Invalid nhs_signer_id")
	case request.NHSLegalEntityID == nil || signer.LegalEntityID != *request.NHSLegalEntityID:
		return refusal.Invalid(entry, "Employee doesn't belong to legal_entity")
	case !signer.Active():
		return refusal.Invalid(entry, "Employee must be active")
	}
	return nil
}

// NHSTermsAreComplete is what approval needs.
func NHSTermsAreComplete(terms models.Terms) error {
	var faults refusal.Faults
	for _, field := range []struct {
		name  string
		empty bool
	}{
		{"nhs_signer_id", terms.NHSSignerID == nil},
		{"nhs_signer_base", terms.NHSSignerBase == ""},
		{"nhs_contract_price", terms.NHSContractPrice == nil && terms.Type == models.Capitation},
		{"nhs_payment_method", terms.NHSPaymentMethod == ""},
		{"issue_city", terms.IssueCity == ""},
	} {
		if field.empty {
			faults.Add("$."+field.name, "Field "+field.name+" could not be empty")
		}
	}
	return faults.Err()
}

// Withdrawal is the body with which a provider terminates its request.
type Withdrawal struct {
	StatusReason string `json:"status_reason,omitempty"`
}

// CallerIsOwner lets only the person whom the request names as its owner withdraw it.
func CallerIsOwner(caller models.Caller, request models.ContractRequest, directory models.Directory) error {
	if directory.Employees[request.ContractorOwnerID].PartyID != caller.Party.ID {
		return ErrNotAllowed
	}
	return nil
}
