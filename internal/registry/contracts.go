package registry

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

const contractsKey = "contracts"

// mergeContracts writes the document's contracts and provisions as one change, so that it may move a provision along with its contract.
func (m *merger) mergeContracts(ctx context.Context) error {
	if err := m.noteFineSums(ctx); err != nil {
		return err
	}
	if err := m.records.CompareContracts(ctx); err != nil {
		return err
	}
	var changed models.IDs
	err := m.records.EachChangedContract(ctx, func(batch []store.ContractVersions) error {
		some, err := m.settleContracts(ctx, batch)
		changed = append(changed, some...)
		return err
	})
	if err != nil {
		return err
	}
	return m.effects.Rewrite(ctx, changed, func() error {
		if err := m.records.WriteContracts(ctx); err != nil {
			return err
		}
		if err := m.records.EachChangedRows(ctx, func(rows []store.ContractRows) error { return m.effects.SetRows(ctx, rows) }); err != nil {
			return err
		}
		if err := m.mergeProvisions(ctx); err != nil {
			return err
		}
		return m.records.EachNewEndedContract(ctx, func(ids []uuid.UUID) error { return m.effects.EndOrphans(ctx, ids) })
	})
}

func (m *merger) noteFineSums(ctx context.Context) error {
	fine, err := m.records.FineSums(ctx, 2)
	for _, id := range fine {
		m.notes.count(contractsKey, "with more than two decimals in nhs_contract_price, kept as given", id)
	}
	return err
}

// settleContracts decides what is left of the file's changes to stored contracts, and returns those that still change.
func (m *merger) settleContracts(ctx context.Context, batch []store.ContractVersions) (changed models.IDs, err error) {
	var corrections []store.Correction
	var skipped models.IDs
	for _, contract := range batch {
		merged, err := mergeVersions(contract)
		if err != nil {
			return nil, err
		}
		m.noteMerged(contract.ID, merged)
		switch {
		case !merged.Changes:
			skipped = append(skipped, contract.ID)
			continue
		case contract.SignedHere:
			return nil, place{contractsKey, contract.Ordinal, contract.ID.String()}.refuse("", 0,
				"differs from the contract that was signed here, which an import cannot change")
		}
		if merged.Fields["divisions"], err = json.Marshal(merged.Divisions); err != nil {
			return nil, err
		}
		if merged.Fields["doctors"], err = json.Marshal(merged.Doctors); err != nil {
			return nil, err
		}
		changed, corrections = append(changed, contract.ID), append(corrections, store.Correction{ID: contract.ID, Fields: merged.Fields})
	}
	return changed, m.records.CorrectContracts(ctx, corrections, skipped)
}

func mergeVersions(contract store.ContractVersions) (rules.Merged, error) {
	var failures []error
	version := func(fields models.Fields) (v rules.ImportedContract) {
		if fields != nil {
			failures = append(failures, json.Unmarshal(fields["divisions"], &v.Divisions), json.Unmarshal(fields["doctors"], &v.Doctors))
		}
		delete(fields, "divisions")
		delete(fields, "doctors")
		v.Fields = fields
		return v
	}
	reimport := rules.Reimport{
		Stored: version(contract.Stored), File: version(contract.File), Last: version(contract.Last), SuspendedByFile: contract.SuspendedByFile,
	}
	return reimport.Merge(), errors.Join(failures...)
}

func (m *merger) noteMerged(id uuid.UUID, merged rules.Merged) {
	if merged.Revives {
		m.notes.count(contractsKey, "left terminated or deleted, which an import does not undo", id)
	}
	if merged.Lifts {
		m.notes.count(contractsKey, "left suspended, which an import does not undo", id)
	}
	if len(merged.Kept) > 0 {
		m.notes.count(contractsKey, "left as changed here, where the file says what it said before", id)
	}
	if len(merged.Overwritten) > 0 {
		m.notes.overwrote(contractsKey, id, merged.Overwritten)
	}
}
