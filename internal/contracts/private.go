package contracts

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// GB_CBP contracts are agreed in the NHS's own system, which stores the result here. Only the NHS may use what follows.

// onceForNHS is once for a caller who must be the NHS.
func onceForNHS[T any](ctx context.Context, s *Service, call once.Call, write func(*store.Store, models.Change) (T, error)) (T, error) {
	return once.DoAfter(ctx, s.Runner, call, func() error { return rules.IsNHS(call.Caller) }, write)
}

// PrivateContracts lists GB_CBP contracts.
func (s *Service) PrivateContracts(
	ctx context.Context, caller models.Caller, filter store.ContractFilter, page models.Page,
) (shown models.List[views.PrivateContract], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return shown, err
	}
	if filter.Type != "" && filter.Type != models.GBCBP {
		return models.List[views.PrivateContract]{Items: []views.PrivateContract{}, Paging: page.Of(0)}, nil
	}
	filter.Type = models.GBCBP
	list, err := s.Store.Contracts(ctx, filter, page)
	if err != nil {
		return shown, err
	}
	directory, err := externalParties(ctx, s.Store, list.Items...)
	return models.MapList(list, func(contract models.Contract) views.PrivateContract {
		return views.NewPrivateContract(contract, directory)
	}), err
}

// PrivateContract reads one GB_CBP contract.
func (s *Service) PrivateContract(ctx context.Context, caller models.Caller, id uuid.UUID) (shown views.PrivateContract, err error) {
	if err := rules.IsNHS(caller); err != nil {
		return shown, err
	}
	contract, err := s.Store.Contract(ctx, models.Ref{ID: id, Type: models.GBCBP})
	if err != nil || contract == nil {
		return shown, refusal.First(err, rules.ErrPrivateContractNotFound)
	}
	directory, err := externalParties(ctx, s.Store, *contract)
	return views.NewPrivateContract(*contract, directory), err
}

// externalParties loads the only registry records whose names a private contract shows.
func externalParties(ctx context.Context, db *store.Store, contracts ...models.Contract) (models.Directory, error) {
	var all models.Mentions
	for _, contract := range contracts {
		if len(contract.ExternalContractors) > 0 {
			mentions := contract.Mentions(nil, nil)
			all.Entities, all.Divisions = append(all.Entities, mentions.Entities...), append(all.Divisions, mentions.Divisions...)
		}
	}
	return db.Directory(ctx, all)
}

// CreatePrivateContract stores a new GB_CBP contract.
func (s *Service) CreatePrivateContract(ctx context.Context, call once.Call) (views.PrivateContract, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (none views.PrivateContract, err error) {
		blank := models.Contract{ID: models.NewID(), IsActive: true, Authorship: change.Inserted()}
		contract, directory, err := s.judgePrivateContract(ctx, tx, call.Body, blank, nil)
		if err != nil {
			return none, err
		}
		return views.NewPrivateContract(contract, directory), explainTakenNumber(tx.AddContract(ctx, &models.WholeContract{Contract: contract}))
	})
}

// UpdatePrivateContract writes the body over a GB_CBP contract.
func (s *Service) UpdatePrivateContract(ctx context.Context, call once.Call, id uuid.UUID) (views.PrivateContract, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (none views.PrivateContract, err error) {
		locked, err := tx.LockContract(ctx, models.Ref{ID: id})
		if err := refusal.First(err, rules.PrivateContractCanBeUpdated(locked)); err != nil {
			return none, err
		}
		stored, err := tx.Whole(ctx, locked, change.At)
		if err != nil {
			return none, err
		}
		contract, directory, err := s.judgePrivateContract(ctx, tx, call.Body, *locked, stored)
		if err != nil {
			return none, err
		}
		contract.Touch(change)
		return views.NewPrivateContract(contract, directory), replacePrivateContract(ctx, tx, *locked, contract, change)
	})
}

// DeletePrivateContract hides a GB_CBP contract. Its row and its history stay.
func (s *Service) DeletePrivateContract(ctx context.Context, call once.Call, id uuid.UUID) (views.PrivateContract, error) {
	return onceForNHS(ctx, s, call, func(tx *store.Store, change models.Change) (none views.PrivateContract, err error) {
		locked, err := tx.LockContract(ctx, models.Ref{ID: id})
		if err != nil {
			return none, err
		}
		stored, err := tx.Whole(ctx, locked, change.At)
		if err := refusal.First(err, rules.PrivateContractCanBeDeleted(stored)); err != nil {
			return none, err
		}
		contract := *locked
		contract.IsActive = false
		contract.Touch(change)
		directory, err := externalParties(ctx, tx, contract)
		if err != nil {
			return none, err
		}
		return views.NewPrivateContract(contract, directory), replacePrivateContract(ctx, tx, *locked, contract, change)
	})
}

// judgePrivateContract writes the body over a contract, and applies the rules under the lock of the contractor that it names.
func (s *Service) judgePrivateContract(
	ctx context.Context, tx *store.Store, body []byte, contract models.Contract, stored *models.WholeContract,
) (_ models.Contract, directory models.Directory, err error) {
	if contract, err = rules.DecodePrivateContract(s.Limits, body, contract); err != nil {
		return contract, directory, err
	}
	if err := tx.LockContractor(ctx, contract.ContractorLegalEntityID); err != nil {
		return contract, directory, err
	}
	if directory, err = tx.Directory(ctx, contract.Mentions(nil, nil)); err != nil {
		return contract, directory, err
	}
	judged := rules.PrivateContract{Contract: contract, Directory: directory, Stored: stored}
	if judged.Reference, err = tx.Reference(ctx); err != nil {
		return contract, directory, err
	}
	if judged.NumberTaken, err = tx.LiveNumberIsShared(ctx, contract); err != nil {
		return contract, directory, err
	}
	if parent := contract.ParentContractID; parent != nil {
		if judged.Parent, err = tx.Contract(ctx, models.Ref{ID: *parent}); err != nil {
			return contract, directory, err
		}
		if judged.Lineage, err = tx.Lineage(ctx, *parent); err != nil {
			return contract, directory, err
		}
	}
	return contract, directory, judged.Check()
}

// replacePrivateContract saves a contract. Provisions hang on a contractor's live number, so they end when it gives that up in any way.
func replacePrivateContract(ctx context.Context, tx *store.Store, old, contract models.Contract, change models.Change) error {
	keepsNumber := contract.Live() && contract.ContractNumber == old.ContractNumber && contract.ContractorLegalEntityID == old.ContractorLegalEntityID
	if old.Live() && !keepsNumber {
		if _, err := tx.DeactivateProvisionsOf(ctx, models.IDs{old.ID}, change); err != nil {
			return err
		}
	}
	return explainTakenNumber(tx.UpdateContract(ctx, &contract))
}

// explainTakenNumber answers the loser of a race between two contractors for one number.
func explainTakenNumber(err error) error {
	if store.Violates(err, store.ConstraintLiveNumber) {
		return rules.ErrNumberInUse
	}
	return err
}
