package models

import (
	"strings"

	"github.com/google/uuid"
)

// ContractType is the kind of a request or contract.
type ContractType string

// The contract types. A GB_CBP contract is agreed in the NHS's own system and has no request.
const (
	Capitation    ContractType = "CAPITATION"
	Reimbursement ContractType = "REIMBURSEMENT"
	GBCBP         ContractType = "GB_CBP"
)

// ParseContractType accepts any letter case.
func ParseContractType(text string) (ContractType, bool) {
	parsed := ContractType(strings.ToUpper(text))
	return parsed, parsed == Capitation || parsed == Reimbursement || parsed == GBCBP
}

// FormDictionary names the dictionary of the type's id_form values.
func (t ContractType) FormDictionary() string {
	if t == Reimbursement {
		return DictionaryReimbursementType
	}
	return DictionaryContractType
}

// ConsentCode is the code under which clients look for the text in a ConsentDictionary.
const ConsentCode = "APPROVED"

// ConsentDictionary names the dictionary of the consent text for the type's requests.
func (t ContractType) ConsentDictionary() string { return string(t) + "_CONTRACT_CONSENT_TEXT" }

// Ref names a request or contract as a path does. An empty Type matches any.
type Ref struct {
	ID   uuid.UUID
	Type ContractType
}

// Terms are what the two sides agree on. A request gathers them and its contract inherits them.
type Terms struct {
	Type             ContractType `json:"type"`
	IDForm           string       `json:"id_form"`
	StartDate        Date         `json:"start_date"`
	EndDate          Date         `json:"end_date"`
	ContractNumber   string       `json:"contract_number,omitempty"`
	ParentContractID *uuid.UUID   `json:"parent_contract_id,omitempty"`
	MedicalPrograms  IDs          `json:"medical_programs,omitzero"`

	ContractorLegalEntityID  uuid.UUID            `json:"contractor_legal_entity_id"`
	ContractorOwnerID        uuid.UUID            `json:"contractor_owner_id"`
	ContractorBase           string               `json:"contractor_base"`
	ContractorPaymentDetails PaymentDetails       `json:"contractor_payment_details" gorm:"serializer:json"`
	ContractorRMSPAmount     *Decimal             `json:"contractor_rmsp_amount,omitempty" gorm:"column:contractor_rmsp_amount"`
	ExternalContractorFlag   bool                 `json:"external_contractor_flag"`
	ExternalContractors      []ExternalContractor `json:"external_contractors,omitempty" gorm:"serializer:json"`

	NHSLegalEntityID *uuid.UUID `json:"nhs_legal_entity_id,omitempty" gorm:"column:nhs_legal_entity_id"`
	NHSSignerID      *uuid.UUID `json:"nhs_signer_id,omitempty" gorm:"column:nhs_signer_id"`
	NHSSignerBase    string     `json:"nhs_signer_base,omitempty" gorm:"column:nhs_signer_base"`
	NHSPaymentMethod string     `json:"nhs_payment_method,omitempty" gorm:"column:nhs_payment_method"`
	NHSContractPrice *Decimal   `json:"nhs_contract_price,omitempty" gorm:"column:nhs_contract_price"`
	NHSSignedDate    Date       `json:"nhs_signed_date,omitzero" gorm:"column:nhs_signed_date"`
	IssueCity        string     `json:"issue_city,omitempty"`
	Misc             string     `json:"misc,omitempty"`
}

// Mentions lists what the terms refer to, with the divisions and doctors that go with them.
func (t Terms) Mentions(divisions IDs, doctors []DoctorRow) Mentions {
	mentions := Mentions{
		Entities:  IDs{t.ContractorLegalEntityID},
		Employees: IDs{t.ContractorOwnerID},
		Divisions: append(IDs{}, divisions...),
		Programs:  t.MedicalPrograms,
	}
	if t.NHSLegalEntityID != nil {
		mentions.Entities = append(mentions.Entities, *t.NHSLegalEntityID)
	}
	if t.NHSSignerID != nil {
		mentions.Employees = append(mentions.Employees, *t.NHSSignerID)
	}
	for _, doctor := range doctors {
		mentions.Employees = append(mentions.Employees, doctor.EmployeeID)
	}
	for _, external := range t.ExternalContractors {
		mentions.Entities = append(mentions.Entities, external.LegalEntityID)
		for _, division := range external.Divisions {
			mentions.Divisions = append(mentions.Divisions, division.ID)
		}
	}
	return mentions
}

// PaymentDetails is the account into which the NHS pays.
type PaymentDetails struct {
	BankName     string `json:"bank_name,omitempty"`
	MFO          string `json:"MFO,omitempty"`
	PayerAccount string `json:"payer_account"`
}

// ExternalContractor is a counter-party that serves some of the contractor's divisions.
type ExternalContractor struct {
	LegalEntityID uuid.UUID          `json:"legal_entity_id"`
	Contract      ExternalContract   `json:"contract"`
	Divisions     []ExternalDivision `json:"divisions"`
}

// ExternalContract is the agreement with an external contractor.
type ExternalContract struct {
	Number    string `json:"number"`
	IssuedAt  Date   `json:"issued_at,omitzero"`
	ExpiresAt Date   `json:"expires_at,omitzero"`
}

// ExternalDivision is a division and the service that it buys in.
type ExternalDivision struct {
	ID             uuid.UUID `json:"id"`
	MedicalService string    `json:"medical_service"`
}

// DoctorRow is one doctor's workload in one division.
type DoctorRow struct {
	EmployeeID       uuid.UUID `json:"employee_id"`
	DivisionID       uuid.UUID `json:"division_id"`
	StaffUnits       Decimal   `json:"staff_units"`
	DeclarationLimit Decimal   `json:"declaration_limit"`
}

// Post is a doctor in a division. A contract has at most one open row for each.
type Post struct{ Employee, Division uuid.UUID }

// Post is whose row it is, and where.
func (r DoctorRow) Post() Post { return Post{r.EmployeeID, r.DivisionID} }

// Equal compares the numbers by value.
func (r DoctorRow) Equal(other DoctorRow) bool {
	return r.Post() == other.Post() && r.StaffUnits.Equal(other.StaffUnits.Decimal) && r.DeclarationLimit.Equal(other.DeclarationLimit.Decimal)
}
