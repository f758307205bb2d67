package views

import (
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// HistoryAction tells a record's creation from a later change.
type HistoryAction string

// The actions in a history.
const (
	HistoryCreate HistoryAction = "create"
	HistoryUpdate HistoryAction = "update"
)

// HistoryEntry is who changed a record, when, and which fields from what to what.
type HistoryEntry struct {
	RecordType models.RecordType `json:"record_type"`
	RecordID   uuid.UUID         `json:"record_id"`
	Version    int               `json:"version"`
	Action     HistoryAction     `json:"action"`
	ChangedAt  time.Time         `json:"changed_at"`
	ChangedBy  uuid.UUID         `json:"changed_by"`
	// ChangedByName is empty for models.SystemUser, and for a user whom the registry does not have.
	ChangedByName string               `json:"changed_by_name,omitempty"`
	Changes       []models.FieldChange `json:"changes"`
	Hash          models.Hash          `json:"hash"`
}

// NewHistoryEntry shows an audit entry with its author, who may be the zero Party.
func NewHistoryEntry(entry models.AuditEntry, author models.Party) (shown HistoryEntry, err error) {
	shown = HistoryEntry{
		RecordType: entry.RecordType, RecordID: entry.RecordID, Version: entry.Version, Action: HistoryUpdate,
		ChangedAt: entry.ChangedAt, ChangedBy: entry.ChangedBy, Hash: entry.Hash,
	}
	if entry.IsCreation() {
		shown.Action = HistoryCreate
	}
	if author.LastName != "" {
		shown.ChangedByName = Name{author.FirstName, author.LastName, author.SecondName}.String()
	}
	shown.Changes, err = entry.Changes()
	return shown, err
}
