package models

import (
	"time"

	"github.com/google/uuid"
)

// ContractStatus is where a contract stands. Suspension is a flag beside it.
type ContractStatus string

// The statuses of a contract.
const (
	ContractVerified   ContractStatus = "VERIFIED"
	ContractTerminated ContractStatus = "TERMINATED"
)

// Contract is one version of an agreement. An amendment is a new Contract with the same number.
type Contract struct {
	ID           uuid.UUID      `json:"id"`
	Status       ContractStatus `json:"status"`
	StatusReason string         `json:"status_reason,omitempty"`
	Reason       string         `json:"reason,omitempty"`
	IsSuspended  bool           `json:"is_suspended"`
	// IsActive is false once the contract is deleted; the row stays for the audit.
	IsActive              bool       `json:"is_active"`
	ContractRequestID     *uuid.UUID `json:"contract_request_id,omitempty"`
	SignedContentLocation string     `json:"signed_content_location,omitempty"`
	Terms
	Authorship
}

// Live reports whether the contract is in force or will be.
func (c Contract) Live() bool { return c.IsActive && c.Status == ContractVerified }

// LiveOn also demands that the last day has not passed, which expiry may have yet to notice.
func (c Contract) LiveOn(day Date) bool { return c.Live() && !c.EndDate.Before(day) }

// Records are those whose documents go with the contract: itself, and its request.
func (c Contract) Records() IDs {
	if c.ContractRequestID == nil {
		return IDs{c.ID}
	}
	return IDs{c.ID, *c.ContractRequestID}
}

// ContractDivision puts a division under a contract.
type ContractDivision struct {
	ID         uuid.UUID `json:"id"`
	ContractID uuid.UUID `json:"contract_id"`
	DivisionID uuid.UUID `json:"division_id"`
	IsActive   bool      `json:"is_active"`
	Authorship
}

// ContractEmployee is a doctor row for a span of time. It is open until EndDate.
type ContractEmployee struct {
	ID         uuid.UUID `json:"id"`
	ContractID uuid.UUID `json:"contract_id"`
	DoctorRow
	StartDate time.Time  `json:"start_date"`
	EndDate   *time.Time `json:"end_date,omitempty"`
	IsActive  bool       `json:"is_active"`
	Authorship
}

// WholeContract is a contract with its current divisions and open doctor rows.
type WholeContract struct {
	Contract
	Divisions IDs
	Doctors   []DoctorRow
}

// Mentions lists the registry records that the contract refers to.
func (c WholeContract) Mentions() Mentions { return c.Terms.Mentions(c.Divisions, c.Doctors) }
