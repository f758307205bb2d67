package contracts

import (
	"context"
	"slices"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Effects is the one implementation of each thing that can happen to a contract. The public and
// the private API, amendments, expiry and import work out which contracts and why, lock them, and call it.
// Every method takes a set, so that one contract and 100,000 go the same way.
type Effects struct {
	Tx     *store.Store
	Change models.Change
	// These count what has been done.
	Terminated, Suspended, EndedProvisions int
}

// EffectsOf are those of a caller's write.
func EffectsOf(w once.Write) *Effects { return &Effects{Tx: w.Tx, Change: w.Change} }

// chunk bounds the ids in one statement.
const chunk = 5000

func inChunks(ids models.IDs, work func(models.IDs) error) error {
	for some := range slices.Chunk(ids, chunk) {
		if err := work(some); err != nil {
			return err
		}
	}
	return nil
}

// Terminate ends those of the contracts that are live, and their provisions. A nil reason stays as it is.
func (e *Effects) Terminate(ctx context.Context, ids models.IDs, statusReason string, reason *string) error {
	return inChunks(ids, func(some models.IDs) error {
		ended, err := e.Tx.TerminateContracts(ctx, some, statusReason, reason, e.Change)
		if err != nil {
			return err
		}
		e.Terminated += len(ended)
		return e.EndOrphans(ctx, ended)
	})
}

// Suspend raises the flag of those that are live. Their status and provisions stay.
func (e *Effects) Suspend(ctx context.Context, ids models.IDs, reason string) error {
	return inChunks(ids, func(some models.IDs) error {
		suspended, err := e.Tx.SetSuspension(ctx, some, true, reason, e.Change)
		if err != nil {
			return err
		}
		e.Suspended += len(suspended)
		// One that a file had suspended now has a cause here too, and so is no longer for a file to resume.
		return e.Tx.ForgetFileSuspensions(ctx, some)
	})
}

// Resume lowers the flag, whatever raised it.
func (e *Effects) Resume(ctx context.Context, ids models.IDs, reason string) error {
	_, err := e.Tx.SetSuspension(ctx, ids, false, reason, e.Change)
	return err
}

// Rewrite lets write change the contracts in any way, and then follows it up. It compares
// before with after, so it makes no difference whether a contract was edited or replaced under its number.
func (e *Effects) Rewrite(ctx context.Context, ids models.IDs, write func() error) error {
	var before []models.ProvisionCover
	err := inChunks(ids, func(some models.IDs) error {
		covers, err := e.Tx.CoversUnder(ctx, some)
		before = append(before, covers...)
		return err
	})
	if err != nil {
		return err
	}
	if err := write(); err != nil {
		return err
	}
	if err := inChunks(ids, func(some models.IDs) error { return e.closeLeftRows(ctx, some) }); err != nil {
		return err
	}
	if err := e.EndOrphans(ctx, ids); err != nil {
		return err
	}
	return e.endUncovered(ctx, before)
}

// EndOrphans ends the provisions under each number that the contracts have or had, unless a live contract has it.
func (e *Effects) EndOrphans(ctx context.Context, contracts models.IDs) error {
	return inChunks(contracts, func(some models.IDs) error {
		return e.EndProvisions(ctx, store.ProvisionSet{Orphans: some}, models.DeactivatedWithContract)
	})
}

func (e *Effects) endUncovered(ctx context.Context, before []models.ProvisionCover) error {
	for some := range slices.Chunk(before, chunk) {
		ids := make(models.IDs, len(some))
		for i, cover := range some {
			ids[i] = cover.ID
		}
		after, err := e.Tx.Covers(ctx, ids)
		if err != nil {
			return err
		}
		if err := e.EndProvisions(ctx, store.ProvisionSet{IDs: rules.Uncovered(some, after)}, models.DeactivatedWithContract); err != nil {
			return err
		}
	}
	return nil
}

// EndProvisions deactivates the set.
func (e *Effects) EndProvisions(ctx context.Context, set store.ProvisionSet, reason models.DeactivateReason) error {
	ended, err := e.Tx.EndProvisions(ctx, set, reason, e.Change)
	e.EndedProvisions += ended
	return err
}

// Begin adds a contract, and ends the one that it amends. A doctor who is carried over keeps their own start.
func (e *Effects) Begin(ctx context.Context, contract models.WholeContract) error {
	if contract.ParentContractID == nil {
		return e.add(ctx, contract, nil)
	}
	parent := models.IDs{*contract.ParentContractID}
	return e.Rewrite(ctx, parent, func() error {
		carried, err := e.Tx.OpenDoctorRows(ctx, parent)
		if err != nil {
			return err
		}
		if _, err := e.Tx.TerminateContracts(ctx, parent, models.ReasonAmended, nil, e.Change); err != nil {
			return err
		}
		return e.add(ctx, contract, carried)
	})
}
