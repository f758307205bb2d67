package models

import (
	"database/sql/driver"
	"fmt"
	"strings"

	"github.com/google/uuid"
)

// ParseID reads a UUID of any version, in either letter case, in its usual hyphenated form only.
func ParseID(text string) (uuid.UUID, bool) {
	id, err := uuid.Parse(text)
	return id, err == nil && len(text) == len(uuid.Nil.String())
}

// NewID is time-ordered, which keeps inserts at the end of each index.
func NewID() uuid.UUID { return uuid.Must(uuid.NewV7()) }

// IDs is a uuid[] column. It is also one query parameter however long it is: `id = ANY(?)`.
type IDs []uuid.UUID

// Set is for membership tests, which would be quadratic on a long list.
func (ids IDs) Set() map[uuid.UUID]bool {
	set := make(map[uuid.UUID]bool, len(ids))
	for _, id := range ids {
		set[id] = true
	}
	return set
}

// Without keeps the ids that are not among the others.
func (ids IDs) Without(others IDs) IDs {
	excluded := others.Set()
	var kept IDs
	for _, id := range ids {
		if !excluded[id] {
			kept = append(kept, id)
		}
	}
	return kept
}

// Value implements driver.Valuer.
func (ids IDs) Value() (driver.Value, error) {
	return "{" + strings.Join(uuid.UUIDs(ids).Strings(), ",") + "}", nil
}

// Scan implements sql.Scanner.
func (ids *IDs) Scan(source any) error {
	*ids = nil
	text, isText := source.(string)
	if !isText && source != nil {
		return fmt.Errorf("cannot read %T as a list of ids", source)
	}
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '{' || r == ',' || r == '}' }) {
		id, err := uuid.Parse(item)
		if err != nil {
			return err
		}
		*ids = append(*ids, id)
	}
	return nil
}

// GormDataType names the column type.
func (IDs) GormDataType() string { return "uuid[]" }
