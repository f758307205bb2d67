package models

import "github.com/google/uuid"

// Party is a natural person.
type Party struct {
	ID         uuid.UUID `json:"id"`
	TaxID      string    `json:"tax_id"`
	LastName   string    `json:"last_name"`
	FirstName  string    `json:"first_name"`
	SecondName string    `json:"second_name,omitempty"`
	Email      string    `json:"email,omitempty"`
}

// EmployeeType is a post.
type EmployeeType string

// The posts that the rules tell apart. The registry may hold others.
const (
	EmployeeOwner         EmployeeType = "OWNER"
	EmployeePharmacyOwner EmployeeType = "PHARMACY_OWNER"
	EmployeeAdmin         EmployeeType = "ADMIN"
	EmployeeDoctor        EmployeeType = "DOCTOR"
)

// The statuses of an employee who holds the post, and of one who has lost it.
const (
	EmployeeApproved  = "APPROVED"
	EmployeeDismissed = "DISMISSED"
)

// Employee is a party's post in a legal entity.
type Employee struct {
	ID            uuid.UUID    `json:"id"`
	PartyID       uuid.UUID    `json:"party_id"`
	LegalEntityID uuid.UUID    `json:"legal_entity_id"`
	EmployeeType  EmployeeType `json:"employee_type"`
	Status        string       `json:"status"`
	IsActive      bool         `json:"is_active"`
	Position      string       `json:"position,omitempty"`
	Email         string       `json:"email,omitempty"`
	Speciality    *Speciality  `json:"speciality,omitempty" gorm:"serializer:json"`
	Party         Party        `json:"-"`
}

// Active reports whether the employee holds the post today.
func (e Employee) Active() bool { return e.IsActive && e.Status == EmployeeApproved }

// ActiveIn also demands that the post is in the given entity.
func (e Employee) ActiveIn(entity uuid.UUID) bool { return e.Active() && e.LegalEntityID == entity }

// Speciality is a doctor's qualification.
type Speciality struct {
	Speciality        string `json:"speciality,omitempty"`
	SpecialityOfficio bool   `json:"speciality_officio"`
	Level             string `json:"level,omitempty"`
	QualificationType string `json:"qualification_type,omitempty"`
	AttestationName   string `json:"attestation_name,omitempty"`
	AttestationDate   Date   `json:"attestation_date,omitzero"`
	ValidToDate       Date   `json:"valid_to_date,omitzero"`
	CertificateNumber string `json:"certificate_number,omitempty"`
}

// RoleNHSSigner is the role that works on requests for the NHS.
const RoleNHSSigner = "NHS ADMIN SIGNER"

// User is a party's account.
type User struct {
	ID       uuid.UUID `json:"id"`
	PartyID  uuid.UUID `json:"party_id"`
	IsActive bool      `json:"is_active"`
	Email    string    `json:"email,omitempty"`
	Roles    []Role    `json:"roles" gorm:"serializer:json"`
}

// Role is what a user may do on behalf of one client.
type Role struct {
	ClientID uuid.UUID `json:"client_id"`
	Name     string    `json:"name"`
}
