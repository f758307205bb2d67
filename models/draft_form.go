package models

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"time"

	"github.com/google/uuid"
)

// DraftForm is what a person has typed for a draft, sound or not.
type DraftForm struct {
	DraftID       uuid.UUID `gorm:"primaryKey"`
	LegalEntityID uuid.UUID
	Fields        url.Values `gorm:"serializer:json"`
	SavedAt       time.Time
}

// Version changes with the fields.
func (f DraftForm) Version() Version {
	return Version(fmt.Sprintf("%.8x", sha256.Sum256([]byte(f.Fields.Encode()))))
}
