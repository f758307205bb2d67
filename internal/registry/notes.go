package registry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/google/uuid"
)

// maxNamed is how many records get a warning each before the rest are only counted.
const maxNamed = 100

// notes gather a merge's warnings, in a space that does not grow with the document.
type notes struct {
	counted []counted
	named   []string
}

// counted is one thing that happened to any number of records.
type counted struct {
	key, what string
	count     int
	first     uuid.UUID
}

func (n *notes) count(key, what string, id uuid.UUID) {
	at := slices.IndexFunc(n.counted, func(note counted) bool { return note.key == key && note.what == what })
	if at < 0 {
		at, n.counted = len(n.counted), append(n.counted, counted{key: key, what: what, first: id})
	}
	n.counted[at].count++
}

func (n *notes) overwrote(key string, id uuid.UUID, values []string) {
	if len(n.named) == maxNamed {
		n.count(key, "more had a change made here overwritten, as their history shows", id)
		return
	}
	n.named = append(n.named, fmt.Sprintf("%s: in %s the file overwrote what was changed here: %s", key, id, strings.Join(values, ", ")))
}

func (n *notes) warnings() []string {
	warnings := n.named
	for _, note := range n.counted {
		warnings = append(warnings, fmt.Sprintf("%s: %d %s (the first is %s)", note.key, note.count, note.what, note.first))
	}
	return warnings
}
