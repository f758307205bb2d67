package models

import (
	"time"

	"github.com/google/uuid"
)

// WebhookEndpoint is an address that is sent events.
type WebhookEndpoint struct {
	ID     uuid.UUID
	URL    string
	Secret string
	// ContractorID is the provider whose events it gets, or nil for everyone's.
	ContractorID *uuid.UUID
	StartsAfter  Cursor
	// Outages counts the attempts in a row that found it unreachable or overloaded.
	Outages     int
	PausedUntil *time.Time
	// DisabledAt is when it answered 410 Gone.
	DisabledAt *time.Time
	InsertedAt time.Time
}

// WebhookBacklog is an endpoint with counts of what it has not taken.
type WebhookBacklog struct {
	WebhookEndpoint
	Pending, Failed int
}

// DeliveryState is where a delivery stands.
type DeliveryState string

// The states of a delivery. A failed one is tried again only if an operator resends it.
const (
	DeliveryPending   DeliveryState = "pending"
	DeliveryDelivered DeliveryState = "delivered"
	DeliveryFailed    DeliveryState = "failed"
)

// WebhookDelivery is one event owed to one endpoint.
type WebhookDelivery struct {
	EndpointID uuid.UUID
	Position   Cursor
	EventID    uuid.UUID
	State      DeliveryState
	Attempts   int
	// Result says how the last attempt went, in our words and never the endpoint's.
	Result        string
	QueuedAt      time.Time
	NextAttemptAt time.Time
	LastAttemptAt *time.Time
}

// DeliveryFilter narrows the delivery log. A zero field does not filter.
type DeliveryFilter struct {
	EndpointID, EventID uuid.UUID
	State               DeliveryState
}
