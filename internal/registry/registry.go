// Package registry loads our copy of the eHealth registry, and contracts made
// elsewhere, from one JSON document of any size. It reads and cleans the records
// one at a time, finds what they change, and has requests and contracts act on that.
package registry

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/dohovir/dohovir/internal/contracts"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Options say how to import.
type Options struct {
	// Now dates the import once it holds its locks. It defaults to time.Now.
	Now func() time.Time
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
	// These are what the import did to the records held here.
	SuspendedContracts  int        `json:"suspended_contracts"`
	TerminatedContracts int        `json:"terminated_contracts"`
	EndedProvisions     int        `json:"ended_provisions"`
	EndedRequests       models.IDs `json:"ended_requests"`
	Warnings            []string   `json:"warnings"`
}

// Import adds or updates the document's records by id, and makes the changes
// to contracts, requests and provisions that follow, all in one transaction and
// as the system's user. A fault in the document is a 422 refusal. The caller
// should then tell the workflows of the report's EndedRequests.
func Import(ctx context.Context, db *store.Store, source io.Reader, options Options) (report Report, err error) {
	if options.Now == nil {
		options.Now = time.Now
	}
	// The document can be read only once, so after a deadlock only the rest starts again.
	err = db.PatientTransaction(ctx, func(tx *store.Store) error {
		staged, err := stage(ctx, tx, source, options)
		if err != nil {
			return err
		}
		return tx.Transaction(ctx, func(tx *store.Store) error {
			if err := staged.lock(ctx); err != nil {
				return err
			}
			report, err = staged.merge(ctx, tx, models.NewChange(models.SystemUser, options.Now()))
			return err
		})
	})
	return report, err
}

// staged is a document that has been read into its transaction.
type staged struct {
	records  *store.Import
	warnings []string
}

func stage(ctx context.Context, tx *store.Store, source io.Reader, options Options) (s staged, err error) {
	if s.records, err = tx.BeginImport(ctx, options.Writing); err != nil {
		return s, err
	}
	s.warnings, err = readDocument(source, func(table string, records []byte) error { return s.records.Stage(ctx, table, records) }, options)
	return s, err
}

func (s staged) lock(ctx context.Context) error {
	if err := s.records.CompareRegistry(ctx); err != nil {
		return explain(err)
	}
	return s.records.Lock(ctx)
}

// merger is a staged document that holds its locks.
type merger struct {
	records *store.Import
	effects *contracts.Effects
	notes   notes
}

// merge takes the registry first, so that what its changes set off reaches
// the contracts held until now, and new contracts come in as they are.
func (s staged) merge(ctx context.Context, tx *store.Store, change models.Change) (Report, error) {
	s.records.Change = change
	m := &merger{records: s.records, effects: &contracts.Effects{Tx: tx, Change: change}}
	ended, err := m.followRegistryChanges(ctx)
	if err == nil {
		err = m.records.WriteRegistry(ctx)
	}
	if err == nil {
		err = m.mergeContracts(ctx)
	}
	if err != nil {
		return Report{}, explain(err)
	}
	return Report{
		Counts: m.records.Counts, SuspendedContracts: m.effects.Suspended, TerminatedContracts: m.effects.Terminated,
		EndedProvisions: m.effects.EndedProvisions, EndedRequests: append(models.IDs{}, ended...), Warnings: append(s.warnings, m.notes.warnings()...),
	}, nil
}

func explain(err error) error {
	if fault, ok := errors.AsType[*store.ImportFault](err); ok {
		return place{key: fault.Table, index: fault.Index, id: fault.ID}.refuse(fault.Field, 0, fault.Problem)
	}
	return err
}
