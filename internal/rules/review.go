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
	if err := holdsPostAt(entry, assignee, nhs); err != nil || isSigner {
		return err
	}
	return refusal.Forbidden("Employee doesn't have required role").At(entry)
}

func holdsPostAt(entry string, employee models.Employee, entity uuid.UUID) error {
	switch {
	case employee.ID == uuid.Nil:
		return refusal.NotFound("Employee not found").At(entry)
	case employee.LegalEntityID != entity:
		return refusal.Invalid(entry, "Invalid legal entity id")
	case !employee.Active():
		return refusal.Conflict("Invalid employee status").At(entry)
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
	Misc          string          `json:"misc,omitempty"`
}

// NHSTermsOf picks out the NHS's side.
func NHSTermsOf(terms models.Terms) NHSTerms {
	return NHSTerms{
		SignerID: terms.NHSSignerID, SignerBase: terms.NHSSignerBase, PaymentMethod: terms.NHSPaymentMethod,
		Price: terms.NHSContractPrice, IssueCity: terms.IssueCity, Misc: terms.Misc,
	}
}

// Over is the terms with this as the side of that NHS entity.
func (t NHSTerms) Over(terms models.Terms, nhs uuid.UUID) models.Terms {
	terms.NHSLegalEntityID, terms.NHSSignerID, terms.NHSSignerBase = &nhs, t.SignerID, t.SignerBase
	terms.NHSPaymentMethod, terms.NHSContractPrice, terms.IssueCity, terms.Misc = t.PaymentMethod, t.Price, t.IssueCity, t.Misc
	return terms
}

// Differing names the fields in which two sides differ, the price first.
func (t NHSTerms) Differing(other NHSTerms) (fields []string) {
	for _, field := range []struct {
		name string
		same bool
	}{
		{"nhs_contract_price", sameOptional(t.Price, other.Price, sameSum)},
		{"nhs_signer_id", sameOptional(t.SignerID, other.SignerID, func(a, b uuid.UUID) bool { return a == b })},
		{"nhs_signer_base", t.SignerBase == other.SignerBase},
		{"nhs_payment_method", t.PaymentMethod == other.PaymentMethod},
		{"issue_city", t.IssueCity == other.IssueCity},
		{"misc", t.Misc == other.Misc},
	} {
		if !field.same {
			fields = append(fields, field.name)
		}
	}
	return fields
}

func sameSum(a, b models.Decimal) bool { return a.Equal(b.Decimal) }

func sameOptional[T any](a, b *T, equal func(T, T) bool) bool {
	if a == nil || b == nil {
		return a == b
	}
	return equal(*a, *b)
}

// NHSTermsAreSound judges the request as the new terms would leave it.
func NHSTermsAreSound(sentType string, request models.ContractRequest, directory models.Directory, reference models.Reference) error {
	const price = "$.nhs_contract_price"
	if err := namesType(sentType, request.Type); err != nil {
		return err
	}
	switch {
	case request.NHSContractPrice != nil && request.Type == models.Reimbursement:
		return refusal.Conflict("nhs_contract_price is unavailable for reimbursement contract requests").At(price)
	case request.NHSContractPrice != nil && request.NHSContractPrice.IsNegative():
		return refusal.Invalid(price, "Contract price could not be negative")
	}
	if request.NHSPaymentMethod != "" {
		if err := inDictionary("$.nhs_payment_method", request.NHSPaymentMethod, reference.InForce(models.DictionaryPaymentMethod)); err != nil {
			return err
		}
	}
	return refusal.First(nhsSignerIsActive(request, directory), contractorIsNotSuspended(directory.Entities[request.ContractorLegalEntityID]))
}

// namesType judges the contract_type that a body may repeat.
func namesType(sent string, actual models.ContractType) error {
	if sent != "" && !strings.EqualFold(sent, string(actual)) {
		return refusal.Conflict("Contract_type does not correspond to previously created content").At("$.contract_type")
	}
	return nil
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
