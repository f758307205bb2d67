// Package registry loads our copy of the eHealth registry, and contracts made
// elsewhere, from one JSON document of any size. It reads and cleans the
// records one at a time; the store compares them with what it holds.
package registry

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Options say who imports, and how.
type Options struct {
	Change models.Change
	// Progress, if set, is told how many records have been read so far.
	Progress func(records int)
	// Writing, if set, is told how far each step of writing has come.
	Writing store.ProgressFunc
	// MaxItems limits every list in the document. Zero means no limit.
	MaxItems int
	// MaxDepth limits the nesting in unknown fields; known ones are shallow. Zero means no limit.
	MaxDepth int
}

// Report is what an import did.
type Report struct {
	// Counts has an entry for each key under which the document had records.
	Counts map[string]store.ImportCount `json:"counts"`
	store.Consequences
	Warnings []string `json:"warnings"`
}

// Import adds or updates the document's records by id, and makes the changes
// to contracts, requests and provisions that follow, all in one transaction.
// A fault in the document is a 422 refusal. The caller should then tell the
// workflows of the report's EndedRequests.
func Import(ctx context.Context, db *store.Store, source io.Reader, options Options) (Report, error) {
	var warnings []string
	result, err := db.Import(ctx, options.Change, options.Writing, func(stage store.StageFunc) (err error) {
		warnings, err = readDocument(source, stage, options)
		return err
	})
	if fault, ok := errors.AsType[*store.ImportFault](err); ok {
		return Report{}, place{key: fault.Table, index: fault.Index, id: fault.ID}.refuse(fault.Field, 0, fault.Problem)
	}
	if err != nil {
		return Report{}, err
	}
	for _, kept := range result.Kept {
		warnings = append(warnings, fmt.Sprintf("%s: %d left %s, which an import does not undo (the first is %s)",
			kept.Table, kept.Count, kept.State, kept.FirstID))
	}
	return Report{Counts: result.Counts, Consequences: result.Consequences, Warnings: warnings}, nil
}
