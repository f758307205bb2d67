package registry

import (
	"context"
	"strings"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/requests"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// followRegistryChanges ends and suspends what the changed records call for, and returns the requests that ended.
func (m *merger) followRegistryChanges(ctx context.Context) (models.IDs, error) {
	changes, err := m.registryChanges(ctx)
	if err != nil {
		return nil, err
	}
	tx, change := m.effects.Tx, m.effects.Change
	if len(changes.LeavingUsers) > 0 {
		if err := tx.RevokeTokensOf(ctx, changes.LeavingUsers, changes.LeftClients, change.At); err != nil {
			return nil, err
		}
	}
	if err := m.endAndSuspendContracts(ctx, changes); err != nil {
		return nil, err
	}
	// The first that applies to a provision gives its reason.
	for _, ending := range []struct {
		set    store.ProvisionSet
		reason models.DeactivateReason
	}{
		{store.ProvisionSet{Entities: changes.ClosedEntities}, models.DeactivatedWithEntity},
		{store.ProvisionSet{Divisions: changes.ClosedDivisions}, models.DeactivatedWithDivision},
		{store.ProvisionSet{Divisions: changes.UnlicensedDivisions}, models.DeactivatedWithLicence},
		{store.ProvisionSet{Programs: changes.ClosedPrograms}, models.DeactivatedWithProgramme},
	} {
		if err := m.effects.EndProvisions(ctx, ending.set, ending.reason); err != nil {
			return nil, err
		}
	}
	return requests.EndWithContractors(ctx, tx, changes.ClosedEntities, change)
}

func (m *merger) registryChanges(ctx context.Context) (*rules.RegistryChanges, error) {
	changes := &rules.RegistryChanges{}
	// After a failure the transaction refuses the rest, so the first error is the cause.
	return changes, refusal.First(
		store.EachRevision(ctx, m.records, "legal_entities", changes.Entity),
		store.EachRevision(ctx, m.records, "divisions", changes.Division),
		store.EachRevision(ctx, m.records, "parties", changes.Party),
		store.EachRevision(ctx, m.records, "employees", changes.Employee),
		store.EachRevision(ctx, m.records, "users", changes.User),
		store.EachRevision(ctx, m.records, "medical_programs", changes.Program),
	)
}

func (m *merger) endAndSuspendContracts(ctx context.Context, changes *rules.RegistryChanges) error {
	contractors := changes.Contractors()
	if len(contractors)+len(changes.DepartedEmployees)+len(changes.RenamedParties) == 0 {
		return nil
	}
	concerned, err := m.effects.Tx.LiveContractsOf(ctx, contractors, changes.DepartedEmployees, changes.RenamedParties)
	if err != nil {
		return err
	}
	fateOf, byReason := changes.ContractFate(), map[string]models.IDs{}
	for _, contract := range concerned {
		if reason := fateOf(contract.Contractor, contract.Owner); reason != "" {
			byReason[reason] = append(byReason[reason], contract.ID)
		}
	}
	for reason, ids := range byReason {
		if reason == models.ReasonEntityDeactivated {
			// The protocol writes this reason in capitals on a contract, and in small letters on a request.
			err = m.effects.Terminate(ctx, ids, strings.ToUpper(reason), nil)
		} else {
			err = m.effects.Suspend(ctx, ids, reason)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
