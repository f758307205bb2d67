package models

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/google/uuid"
)

// RecordType is the name of an audited table.
type RecordType string

// The audited tables.
const (
	RecordRequest   RecordType = "contract_requests"
	RecordContract  RecordType = "contracts"
	RecordDivision  RecordType = "contract_divisions"
	RecordDoctor    RecordType = "contract_employees"
	RecordProvision RecordType = "medical_program_provisions"
	RecordDocument  RecordType = "documents"
)

// RecordTypes are all of them.
var RecordTypes = []RecordType{RecordRequest, RecordContract, RecordDivision, RecordDoctor, RecordProvision, RecordDocument}

// Hash is a SHA-256 value that JSON carries in hex.
type Hash []byte

func (h Hash) String() string { return hex.EncodeToString(h) }

// MarshalText implements encoding.TextMarshaler.
func (h Hash) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, h), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (h *Hash) UnmarshalText(text []byte) (err error) {
	*h, err = hex.AppendDecode(nil, text)
	return err
}

// AuditEntry is one change of one record, and a link in that record's hash chain.
type AuditEntry struct {
	// Position orders the entries of all records. Version counts this record's, from 1.
	Position   int64      `json:"position"`
	RecordType RecordType `json:"record_type"`
	RecordID   uuid.UUID  `json:"record_id"`
	Version    int        `json:"version"`
	// ParentID is the contract of a division or doctor row, or the record that a document belongs to.
	ParentID  *uuid.UUID `json:"parent_id,omitempty"`
	ChangedAt time.Time  `json:"changed_at"`
	ChangedBy uuid.UUID  `json:"changed_by"`
	// OldValues and NewValues are JSON objects, as the very text that was hashed. A creation has no old values.
	OldValues string `json:"old_values"`
	NewValues string `json:"new_values"`
	Hash      Hash   `json:"hash"`
}

// ComputeHash is the database's audit_hash, for checking it. The first entry has no previous hash.
func (e AuditEntry) ComputeHash(previous Hash) Hash {
	var parent string
	if e.ParentID != nil {
		parent = e.ParentID.String()
	}
	sum := sha256.Sum256(fmt.Appendf(slices.Clone(previous), "%d\n%s\n%s\n%d\n%s\n%d\n%s\n%s\n%s",
		e.Position, e.RecordType, e.RecordID, e.Version, parent, e.ChangedAt.UnixMicro(), e.ChangedBy, e.OldValues, e.NewValues))
	return sum[:]
}

// IsCreation reports whether the entry records a new row.
func (e AuditEntry) IsCreation() bool { return e.OldValues == "" }

// Values decodes the entry's old and new values.
func (e AuditEntry) Values() (before, after Fields, err error) {
	if !e.IsCreation() {
		if err := json.Unmarshal([]byte(e.OldValues), &before); err != nil {
			return nil, nil, err
		}
	}
	err = json.Unmarshal([]byte(e.NewValues), &after)
	return before, after, err
}

// Changes lists the changed fields by name. A creation lists those that were given a value.
func (e AuditEntry) Changes() ([]FieldChange, error) {
	before, after, err := e.Values()
	if err != nil {
		return nil, fmt.Errorf("read audit entry %d: %w", e.Position, err)
	}
	changes := make([]FieldChange, 0, len(after))
	for _, field := range slices.Sorted(maps.Keys(after)) {
		change := FieldChange{Field: field, From: unlessUnset(before[field]), To: unlessUnset(after[field])}
		repeatsTheEntry := e.IsCreation() && (field == "inserted_at" || field == "inserted_by")
		if !repeatsTheEntry && (change.From != nil || change.To != nil) {
			changes = append(changes, change)
		}
	}
	return changes, nil
}

func unlessUnset(value json.RawMessage) json.RawMessage {
	if text := string(value); text == `null` || text == `""` {
		return nil
	}
	return value
}

// FieldChange is one field's step. A side on which the field was not set is nil.
type FieldChange struct {
	Field string          `json:"field"`
	From  json.RawMessage `json:"from,omitempty"`
	To    json.RawMessage `json:"to,omitempty"`
}

// AuditDigest sums up the previous digest and every entry since, up to Position.
type AuditDigest struct {
	Number   int `gorm:"primaryKey;autoIncrement:false"`
	Position int64
	Entries  int64
	TakenAt  time.Time
	Hash     Hash
}
