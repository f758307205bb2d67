package models

import (
	"encoding/json"
	"fmt"
	"strconv"
	"time"

	"github.com/google/uuid"
)

// EventType says what happened.
type EventType string

// The types of events.
const (
	EventCreation     EventType = "CreationEvent"
	EventStatusChange EventType = "StatusChangeEvent"
	EventStateChange  EventType = "StateChangeEvent"
	EventReminder     EventType = "ReminderEvent"
)

// EventEntity is the kind of record that an event is about.
type EventEntity string

// The kinds of record that have events, in eHealth's spelling.
const (
	EventOfRequest  EventEntity = "Contract_request"
	EventOfContract EventEntity = "Contract"
)

// Cursor is a place in the stream of events. The zero Cursor is before the first.
// It is text in JSON, so that clients keep it as it is.
type Cursor int64

// MarshalText implements encoding.TextMarshaler.
func (c Cursor) MarshalText() ([]byte, error) { return strconv.AppendInt(nil, int64(c), 10), nil }

// UnmarshalText reads what MarshalText writes.
func (c *Cursor) UnmarshalText(text []byte) error {
	position, err := strconv.ParseUint(string(text), 10, 63)
	if err != nil {
		return fmt.Errorf("expected %q to be the cursor of an event, or 0", text)
	}
	*c = Cursor(position)
	return nil
}

// Event tells other systems that a request or contract was created or changed.
type Event struct {
	ID         uuid.UUID                `json:"id"`
	EventType  EventType                `json:"event_type"`
	EntityType EventEntity              `json:"entity_type"`
	EntityID   uuid.UUID                `json:"entity_id"`
	Properties map[string]EventProperty `json:"properties" gorm:"serializer:json"`
	EventTime  time.Time                `json:"event_time"`
	ChangedBy  uuid.UUID                `json:"changed_by"`
	// ContractorID is the provider who may see the event.
	ContractorID uuid.UUID `json:"contractor_legal_entity_id"`
	// Cursor is where to go on from after this event. The database assigns it.
	Cursor Cursor `json:"cursor" gorm:"column:position;->"`
}

// EventProperty is the value that an attribute took: a status is a string and is_suspended a boolean.
type EventProperty struct {
	NewValue json.RawMessage `json:"new_value"`
}

// EventFilter narrows a list of events. A zero field does not filter.
type EventFilter struct {
	ContractorID uuid.UUID
	EntityID     *uuid.UUID
	EventType    EventType
	EntityType   EventEntity
	// From and To bound the event's time, both inclusive.
	From, To time.Time
	// NewValue counts only together with AttributeName.
	AttributeName, NewValue string
	// After turns the list into a stream: oldest first, and only as far as no event can still appear.
	After *Cursor
}
