package views

import (
	"encoding/json"

	"github.com/dohovir/dohovir/models"
)

// Details is a record with the files that go with it.
type Details[T any] struct {
	Data      T                    `json:"data"`
	Documents []models.DocumentRef `json:"documents"`
	Version   models.Version       `json:"version,omitempty"`
}

// Versioned is a record with its version. Its JSON is the record's alone, which is how such answers are stored.
type Versioned[T any] struct {
	Record  T
	Version models.Version
}

// MarshalJSON implements json.Marshaler.
func (v Versioned[T]) MarshalJSON() ([]byte, error) { return json.Marshal(v.Record) }

// UnmarshalJSON implements json.Unmarshaler.
func (v *Versioned[T]) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &v.Record) }
