package models

import (
	"time"

	"github.com/google/uuid"
)

// Token is what is kept of a built-in access token. Its text is not.
type Token struct {
	ID         uuid.UUID
	Hash       []byte
	UserID     uuid.UUID
	ClientID   uuid.UUID
	Scopes     []Scope `gorm:"serializer:json"`
	InsertedAt time.Time
	ExpiresAt  time.Time
	RevokedAt  *time.Time
}

// TokenFilter picks tokens. A zero field does not filter.
type TokenFilter struct {
	ID, UserID, ClientID uuid.UUID
	// UsableAt leaves out tokens that are revoked, or expired at that time.
	UsableAt time.Time
}
