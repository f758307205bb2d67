package models

import (
	"time"

	"github.com/google/uuid"
)

// SystemUser is the author of changes that no person made, such as expiry.
var SystemUser = uuid.MustParse("00000000-0000-4000-8000-000000000001")

// Change says who is writing and when. One transaction uses one.
type Change struct {
	By uuid.UUID
	At time.Time
}

// NewChange rounds the time to what PostgreSQL keeps, so that an answer equals a later read.
func NewChange(by uuid.UUID, at time.Time) Change {
	return Change{By: by, At: at.UTC().Truncate(time.Microsecond)}
}

// Today is the business day of the change.
func (c Change) Today() Date { return DayOf(c.At) }

// Inserted is the authorship of a record that this change creates.
func (c Change) Inserted() Authorship {
	return Authorship{InsertedAt: c.At, InsertedBy: c.By, UpdatedAt: c.At, UpdatedBy: c.By}
}

// Authorship is on every audited record. The audit and event triggers read it.
type Authorship struct {
	InsertedAt time.Time `json:"inserted_at"`
	InsertedBy uuid.UUID `json:"inserted_by"`
	UpdatedAt  time.Time `json:"updated_at" gorm:"autoCreateTime:false;autoUpdateTime:false"`
	UpdatedBy  uuid.UUID `json:"updated_by"`
}

// Touch records the change as the latest.
func (a *Authorship) Touch(change Change) {
	a.UpdatedAt, a.UpdatedBy = change.At, change.By
}
