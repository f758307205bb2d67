package models

import (
	"time"

	"github.com/google/uuid"
)

// ContractRequest is a provider's application for a contract or, with a parent, for an amendment.
type ContractRequest struct {
	ID                          uuid.UUID     `json:"id"`
	Status                      RequestStatus `json:"status"`
	StatusReason                string        `json:"status_reason,omitempty"`
	PreviousRequestID           *uuid.UUID    `json:"previous_request_id,omitempty"`
	AssigneeID                  *uuid.UUID    `json:"assignee_id,omitempty"`
	ContractID                  *uuid.UUID    `json:"contract_id,omitempty"`
	ContractorDivisions         IDs           `json:"-"`
	ContractorEmployeeDivisions []DoctorRow   `json:"-" gorm:"serializer:json"`
	Terms
	Authorship
}

// Mentions lists the registry records that the request refers to.
func (r ContractRequest) Mentions() Mentions {
	return r.Terms.Mentions(r.ContractorDivisions, r.ContractorEmployeeDivisions)
}

// ExpiresAt is when an open request lapses: after its last day or, if that is
// sooner, once it has waited for the provider's signature and its first day has passed.
func (r ContractRequest) ExpiresAt(signatureWait time.Duration) time.Time {
	ended := r.EndDate.AddDays(1).Start()
	if r.Status != RequestNHSSigned {
		return ended
	}
	// Nothing writes to a request between the two signings, so UpdatedAt is when the NHS signed.
	stale := r.UpdatedAt.Add(signatureWait)
	if started := r.StartDate.AddDays(1).Start(); started.After(stale) {
		stale = started
	}
	if stale.Before(ended) {
		return stale
	}
	return ended
}

// StatusAt counts a request that has lapsed as terminated, whether or not its timer has fired.
func (r ContractRequest) StatusAt(now time.Time, signatureWait time.Duration) RequestStatus {
	if r.Status.Open() && !now.Before(r.ExpiresAt(signatureWait)) {
		return RequestTerminated
	}
	return r.Status
}

// FrozenRequest is the JSON that both sides sign, fixed when the provider approves the terms.
type FrozenRequest struct {
	ID      uuid.UUID
	Details []byte
}

// Draft reserves a request id for one entity and holds its uploads until the request is created.
type Draft struct {
	ID            uuid.UUID
	LegalEntityID uuid.UUID
	InsertedAt    time.Time
}

// Upload is a file put to one of a draft's links.
type Upload struct {
	DraftID uuid.UUID    `gorm:"primaryKey"`
	Type    DocumentType `gorm:"primaryKey"`
	File
}
