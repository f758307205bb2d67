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

// Private is a GB_CBP contract as a reply shows it.
type Private = views.Versioned[views.PrivateContract]

// writePrivate runs a write for the NHS, and adds the version of the record that it names.
func writePrivate[T any](
	ctx context.Context, s *Service, call once.Call, lock func(*store.Store) error, write func(once.Write) (T, uuid.UUID, error),
) (views.Versioned[T], error) {
	return once.Do(ctx, s.Runner, call, once.Steps[views.Versioned[T]]{
		Prepare: func() error { return rules.IsNHS(call.Caller) },
		Lock:    lock,
		Write: func(w once.Write) (shown views.Versioned[T], err error) {
			if err := rules.IsNHS(w.Caller); err != nil {
				return shown, err
			}
			var id uuid.UUID
			if shown.Record, id, err = write(w); err == nil {
				shown.Version, err = w.Tx.Version(ctx, id)
			}
			return shown, err
		},
	})
}

// readPrivate reads a record for the NHS, after its version.
func readPrivate[T any](ctx context.Context, s *Service, caller models.Caller, id uuid.UUID, read func() (T, error)) (shown views.Versioned[T], err error) {
	if err := rules.IsNHS(caller); err != nil {
		return shown, err
	}
	if shown.Version, err = s.Store.Version(ctx, id); err == nil {
		shown.Record, err = read()
	}
	return shown, err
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

// PrivateContract reads one GB_CBP contract.
func (s *Service) PrivateContract(ctx context.Context, caller models.Caller, id uuid.UUID) (Private, error) {
	return readPrivate(ctx, s, caller, id, func() (shown views.PrivateContract, err error) {
		contract, err := s.Store.Contract(ctx, models.Ref{ID: id, Type: models.GBCBP})
		if contract == nil {
			return shown, refusal.First(err, rules.ErrPrivateContractNotFound)
		}
		directory, err := externalParties(ctx, s.Store, *contract)
		return views.NewPrivateContract(*contract, directory), err
	})
}

// CreatePrivateContract stores a new GB_CBP contract.
func (s *Service) CreatePrivateContract(ctx context.Context, call once.Call) (Private, error) {
	var contract models.Contract
	return writePrivate(ctx, s, call, func(tx *store.Store) (err error) {
		if contract, err = rules.DecodePrivateContract(s.Limits, call.Body, models.Contract{ID: models.NewID(), IsActive: true}); err != nil {
			return err
		}
		return tx.LockContractor(ctx, contract.ContractorLegalEntityID)
	}, func(w once.Write) (views.PrivateContract, uuid.UUID, error) {
		contract.Authorship = w.Change.Inserted()
		directory, err := judgePrivateContract(ctx, w.Tx, contract, nil)
		if err == nil {
			err = explainTakenNumber(w.Tx.AddContract(ctx, &contract))
		}
		if err == nil && !contract.Live() {
			err = EffectsOf(w).EndOrphans(ctx, models.IDs{contract.ID})
		}
		return views.NewPrivateContract(contract, directory), contract.ID, err
	})
}

// UpdatePrivateContract writes the body over a GB_CBP contract.
func (s *Service) UpdatePrivateContract(ctx context.Context, call once.Call, id uuid.UUID) (Private, error) {
	var stored *models.Contract
	var contract models.Contract
	return writePrivate(ctx, s, call, func(tx *store.Store) (err error) {
		stored, err = tx.LockContract(ctx, models.Ref{ID: id})
		if err := refusal.First(err, rules.PrivateContractCanBeUpdated(stored)); err != nil {
			return err
		}
		if contract, err = rules.DecodePrivateContract(s.Limits, call.Body, *stored); err != nil {
			return err
		}
		return tx.LockContractor(ctx, contract.ContractorLegalEntityID)
	}, func(w once.Write) (none views.PrivateContract, _ uuid.UUID, err error) {
		whole, err := w.Tx.Whole(ctx, stored, w.Change.At)
		if err := refusal.First(err, once.Unchanged(ctx, w.Tx, call.IfMatch, id)); err != nil {
			return none, id, err
		}
		directory, err := judgePrivateContract(ctx, w.Tx, contract, whole)
		if err == nil {
			err = rewrite(ctx, w, &contract)
		}
		return views.NewPrivateContract(contract, directory), id, err
	})
}

// DeletePrivateContract hides a GB_CBP contract. Its row and its history stay.
func (s *Service) DeletePrivateContract(ctx context.Context, call once.Call, id uuid.UUID) (Private, error) {
	var contract *models.Contract
	return writePrivate(ctx, s, call, func(tx *store.Store) (err error) {
		contract, err = tx.LockContract(ctx, models.Ref{ID: id})
		return err
	}, func(w once.Write) (none views.PrivateContract, _ uuid.UUID, err error) {
		whole, err := w.Tx.Whole(ctx, contract, w.Change.At)
		if err == nil && whole != nil {
			err = once.Unchanged(ctx, w.Tx, call.IfMatch, id)
		}
		if err := refusal.First(err, rules.PrivateContractCanBeDeleted(whole)); err != nil {
			return none, id, err
		}
		contract.IsActive = false
		if err := rewrite(ctx, w, contract); err != nil {
			return none, id, err
		}
		directory, err := externalParties(ctx, w.Tx, *contract)
		return views.NewPrivateContract(*contract, directory), id, err
	})
}

// judgePrivateContract applies the rules to a contract as it would be saved. Stored is nil on create.
func judgePrivateContract(ctx context.Context, tx *store.Store, contract models.Contract, stored *models.WholeContract) (directory models.Directory, err error) {
	if directory, err = tx.Directory(ctx, contract.Mentions(nil, nil)); err != nil {
		return directory, err
	}
	judged := rules.PrivateContract{Contract: contract, Directory: directory, Stored: stored}
	if judged.Reference, err = tx.Reference(ctx, models.DictionaryContractType); err != nil {
		return directory, err
	}
	if judged.NumberTaken, err = tx.LiveNumberIsShared(ctx, contract); err != nil {
		return directory, err
	}
	if parent := contract.ParentContractID; parent != nil {
		if judged.Parent, err = tx.Contract(ctx, models.Ref{ID: *parent}); err != nil {
			return directory, err
		}
		if judged.Lineage, err = tx.Lineage(ctx, *parent); err != nil {
			return directory, err
		}
	}
	return directory, judged.Check()
}

func rewrite(ctx context.Context, w once.Write, contract *models.Contract) error {
	contract.Touch(w.Change)
	return EffectsOf(w).Rewrite(ctx, models.IDs{contract.ID}, func() error { return explainTakenNumber(w.Tx.UpdateContract(ctx, contract)) })
}

// explainTakenNumber answers the loser of a race between two contractors for one number.
func explainTakenNumber(err error) error {
	if store.Violates(err, store.ConstraintLiveNumber) {
		return rules.ErrNumberInUse
	}
	return err
}
