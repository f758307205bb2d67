// Package audit checks the audit trail that the database's triggers write, and
// takes the digests that let an operator notice a rewritten one. It recomputes
// every hash itself, since whoever can alter the trail can alter SQL functions too.
package audit

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dohovir/dohovir/models"
)

// Finding is one sign of tampering. It names records and fields, never their values.
type Finding struct {
	Subject string `json:"subject"`
	Problem string `json:"problem"`
}

func (f Finding) String() string { return f.Subject + ": " + f.Problem }

// Chain replays one record's entries. The zero Chain has seen none.
type Chain struct {
	last   models.AuditEntry
	fields models.Fields
	// damaged means that fields cannot be relied on, and that a finding has said why.
	damaged bool
}

// Fields is the row as the entries so far describe it.
func (c *Chain) Fields() models.Fields { return c.fields }

// Add takes the record's next entry and returns what is wrong with it, if anything.
func (c *Chain) Add(entry models.AuditEntry) *Finding {
	before, after, err := entry.Values()
	subject, problem := entryName(entry, entry.Version), ""
	switch next := c.last.Version + 1; {
	case entry.Version > next:
		subject, problem = entryName(entry, next), "was removed"
		if entry.Version > next+1 {
			problem = fmt.Sprintf("was removed, with those up to %d", entry.Version-1)
		}
	case entry.Version < next:
		problem = "was inserted: its number is out of turn"
	case err != nil || !bytes.Equal(entry.Hash, entry.ComputeHash(c.last.Hash)):
		problem = "was altered or inserted: its hash does not follow from its content and the entry before it"
	case entry.IsCreation() != (next == 1):
		problem = "is out of place: a chain begins with its record's creation, and has only one"
	case !c.damaged:
		if fields := differing(c.fields, before); fields != "" {
			problem = "does not start from what the entries before it left in " + fields
		}
	}

	c.last = entry
	if c.fields == nil {
		c.fields = models.Fields{}
	}
	maps.Copy(c.fields, after)
	if problem == "" {
		return nil
	}
	c.damaged = true
	return &Finding{subject, problem}
}

// end compares the replayed chain with the record's live row.
func (c *Chain) end(live models.AuditEntry) *Finding {
	if c.fields == nil {
		return &Finding{recordName(live), "has no entries: its chain was removed, or the row was added unaudited"}
	}
	if c.damaged {
		return nil
	}
	_, row, err := live.Values()
	if err != nil {
		return &Finding{recordName(live), "cannot be read: " + err.Error()}
	}
	if fields := differing(c.fields, row); fields != "" {
		return &Finding{recordName(live), fmt.Sprintf(
			"differs from its trail in %s: entry %d was removed, entry %d is forged, or the row was changed unaudited",
			fields, c.last.Version+1, c.last.Version)}
	}
	return nil
}

// differing names the fields whose values disagree. One that only a single side
// has is a column added or dropped by a migration, and does not count.
func differing(replayed, stated models.Fields) string {
	var names []string
	for name, value := range stated {
		if known, ok := replayed[name]; ok && !models.SameJSON(known, value) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return strings.Join(names, ", ")
}

func recordName(entry models.AuditEntry) string {
	return fmt.Sprintf("%s %s", entry.RecordType, entry.RecordID)
}

func entryName(entry models.AuditEntry, version int) string {
	return fmt.Sprintf("%s entry %d", recordName(entry), version)
}
