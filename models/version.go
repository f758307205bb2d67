package models

import (
	"fmt"
	"strconv"
	"strings"
)

// Version names one state of a record: the last entry of its history. It is the record's ETag, without the quotes.
type Version string

// Tag is the version of a record whose history ends with the entry. It includes
// the hash, since a database restored from a backup gives out positions again.
func (e AuditEntry) Tag() Version { return Version(fmt.Sprintf("%d-%.6x", e.Position, []byte(e.Hash))) }

// Position is that of the entry, or 0 for text that is no version.
func (v Version) Position() int64 {
	text, _, _ := strings.Cut(string(v), "-")
	position, _ := strconv.ParseInt(text, 10, 64)
	return position
}
