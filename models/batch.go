package models

import (
	"encoding/json"
	"time"

	"github.com/google/uuid"
)

// BatchAction is what a batch does to each of its requests.
type BatchAction string

// The actions that can be taken in a batch.
const (
	BatchTerms   BatchAction = "terms"
	BatchApprove BatchAction = "approve"
	BatchSignNHS BatchAction = "sign_nhs"
)

// Single is the action that each row is.
func (a BatchAction) Single() Action {
	if a == BatchTerms {
		return ActionUpdate
	}
	return Action(a)
}

// Scope is that of the single action.
func (a BatchAction) Scope() Scope {
	if a == BatchSignNHS {
		return ScopeRequestSign
	}
	return ScopeRequestUpdate
}

// BatchStatus is where a batch stands.
type BatchStatus string

// The statuses of a batch.
const (
	// BatchReceiving is a batch whose rows are still being stored. Nobody sees it.
	BatchReceiving BatchStatus = "RECEIVING"
	// BatchPreview is terms that wait for their sender to confirm them.
	BatchPreview  BatchStatus = "PREVIEW"
	BatchRunning  BatchStatus = "RUNNING"
	BatchFinished BatchStatus = "FINISHED"
)

// Batch is one person's many actions.
type Batch struct {
	ID         uuid.UUID
	Action     BatchAction
	Status     BatchStatus
	ClientID   uuid.UUID
	InsertedBy uuid.UUID
	// Sender is who takes each row's action. It is dropped when the batch finishes.
	Sender Caller `gorm:"serializer:json"`
	// Fingerprint is the same for the same action on the same files.
	Fingerprint string
	// IgnoredColumns are a sheet's headings that name no term.
	IgnoredColumns        []string  `gorm:"serializer:json"`
	InsertedAt, UpdatedAt time.Time `gorm:"autoUpdateTime:false"`
}

// BatchRow is the action on one request, or a file or line that names none.
type BatchRow struct {
	BatchID uuid.UUID `gorm:"primaryKey"`
	Number  int       `gorm:"primaryKey"`
	// Files are the names of the signed files, and Line is the line of the sheet.
	Files     []string `gorm:"serializer:json"`
	Line      int
	RequestID *uuid.UUID

	// Envelope is made of the files. Sent is those files, unless it is the one itself. An outcome drops both.
	Envelope []byte
	Sent     [][]byte `gorm:"serializer:gob;type:bytes"`
	// Terms is the body of the single call.
	Terms   json.RawMessage `gorm:"serializer:json"`
	Preview *TermsPreview   `gorm:"serializer:json"`

	Outcome Outcome
	// Unchanged marks a row that is done because its request was already as it asks.
	Unchanged bool
	// Refusal is the cause, as JSON.
	Refusal []byte
}

// TermsPreview is what a row's terms would do to one version of its request.
type TermsPreview struct {
	Version     Version      `json:"version"`
	Changes     []TermChange `json:"changes,omitempty"`
	PriceBefore *Decimal     `json:"price_before,omitempty"`
	PriceAfter  *Decimal     `json:"price_after,omitempty"`
}

// TermChange has the values as text, empty for one that is not set.
type TermChange struct {
	Field string `json:"field"`
	From  string `json:"from"`
	To    string `json:"to"`
}

// BatchCounts are a batch's rows by outcome. Done includes Unchanged.
type BatchCounts struct {
	Total     int `json:"total"`
	Done      int `json:"done"`
	Refused   int `json:"refused"`
	Unchanged int `json:"unchanged"`
}

// Settled is how many rows have an outcome.
func (c BatchCounts) Settled() int { return c.Done + c.Refused }

// Pending is how many rows have no outcome yet.
func (c BatchCounts) Pending() int { return c.Total - c.Settled() }

// OfferedFile is content that was handed out to be signed.
type OfferedFile struct {
	Action     BatchAction `gorm:"primaryKey"`
	SHA256     string      `gorm:"column:sha256;primaryKey"`
	RequestID  uuid.UUID
	Content    []byte
	InsertedAt time.Time
}
