package contracts

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/once"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// Provisions lists the provisions that the caller may see.
func (s *Service) Provisions(
	ctx context.Context, caller models.Caller, filter store.ProvisionFilter, page models.Page,
) (models.List[models.Provision], error) {
	if err := rules.MayUseProvisions(caller.Client); err != nil {
		return models.List[models.Provision]{}, err
	}
	filter.VisibleTo = rules.VisibleContractor(caller)
	return s.Store.Provisions(ctx, filter, page)
}

// CreateProvisions carries out the caller's signed order, for all of its divisions or for none.
func (s *Service) CreateProvisions(ctx context.Context, call once.Call) ([]models.Provision, error) {
	var signed documents.Signed
	var order rules.ProvisionOrder
	prepare := func() (err error) {
		if err := rules.MayUseProvisions(call.Caller.Client); err != nil {
			return err
		}
		if signed, err = s.Documents.Accept(ctx, call); err != nil {
			return err
		}
		return s.Limits.DecodeContent(signed.Content, "ProvisionOrder", &order)
	}
	var contract *models.Contract
	return once.Do(ctx, s.Runner, call, once.Steps[[]models.Provision]{
		Prepare: prepare,
		// Expiry takes only the contract's lock. Whoever ends the contract either goes before us or sees what we add.
		Lock: func(tx *store.Store) (err error) {
			if err = tx.LockContractor(ctx, call.Caller.Client.ID); err == nil && order.ContractNumber != "" {
				contract, err = tx.LockLiveContract(ctx, call.Caller.Client.ID, order.ContractNumber)
			}
			return err
		},
		Write: func(w once.Write) ([]models.Provision, error) { return provide(ctx, w, signed, order, contract) },
	})
}

// provide takes a nil contract if the order names no live one.
func provide(ctx context.Context, w once.Write, signed documents.Signed, order rules.ProvisionOrder, contract *models.Contract) (_ []models.Provision, err error) {
	entity := w.Caller.Client.ID
	document := signed.Document(entity, models.DocumentProvision, w.Change)
	each := models.Provision{
		LegalEntityID: entity, MedicalProgramID: order.ProgramID, MSPLegalEntityID: order.MSPEntityID,
		IsActive: true, DocumentID: &document.ID, Authorship: w.Change.Inserted(),
	}
	if contract != nil {
		each.ContractNumber, document.RecordID = contract.ContractNumber, contract.ID
	}
	judged := rules.Provisioning{ProvisionOrder: order, Entity: entity, Contract: contract, Today: w.Change.Today()}
	if judged.Directory, err = w.Tx.Directory(ctx, order.Mentions(entity)); err != nil {
		return nil, err
	}
	if judged.Provided, err = w.Tx.DivisionsProviding(ctx, each, order.Divisions); err != nil {
		return nil, err
	}
	if judged.Unlicensed, err = w.Tx.DivisionsWithLicenceLost(ctx, order.Divisions); err != nil {
		return nil, err
	}
	if err := refusal.First(signed.By(w.Caller), judged.Check()); err != nil {
		return nil, err
	}
	if err := w.Tx.AddDocuments(ctx, document); err != nil {
		return nil, err
	}
	return w.Tx.AddProvisions(ctx, each, order.Divisions)
}

// DeactivateProvision ends one of the caller's provisions.
func (s *Service) DeactivateProvision(ctx context.Context, call once.Call, id uuid.UUID) (*models.Provision, error) {
	var provision *models.Provision
	return once.Do(ctx, s.Runner, call, once.Steps[*models.Provision]{
		Lock: func(tx *store.Store) (err error) {
			if err = tx.LockContractor(ctx, call.Caller.Client.ID); err == nil {
				provision, err = tx.LockProvision(ctx, id)
			}
			return err
		},
		Write: func(w once.Write) (*models.Provision, error) {
			if err := refusal.First(rules.MayDeactivateProvision(w.Caller, provision), once.Unchanged(ctx, w.Tx, call.IfMatch, id)); err != nil {
				return nil, err
			}
			if err := EffectsOf(w).EndProvisions(ctx, store.ProvisionSet{IDs: models.IDs{id}}, models.DeactivatedByHand); err != nil {
				return nil, err
			}
			return w.Tx.LockProvision(ctx, id)
		},
	})
}

// DeactivateProvisions ends many of the caller's provisions, all or none.
func (s *Service) DeactivateProvisions(ctx context.Context, call once.Call, ids models.IDs) (ended int, err error) {
	var provisions []models.Provision
	return once.Do(ctx, s.Runner, call, once.Steps[int]{
		Lock: func(tx *store.Store) (err error) {
			if err = tx.LockContractor(ctx, call.Caller.Client.ID); err == nil {
				provisions, err = tx.LockProvisions(ctx, ids)
			}
			return err
		},
		Write: func(w once.Write) (int, error) {
			if len(provisions) < len(ids.Set()) {
				return 0, rules.MayDeactivateProvision(w.Caller, nil)
			}
			for _, provision := range provisions {
				if err := rules.MayDeactivateProvision(w.Caller, &provision); err != nil {
					return 0, err
				}
			}
			return len(provisions), EffectsOf(w).EndProvisions(ctx, store.ProvisionSet{IDs: ids}, models.DeactivatedByHand)
		},
	})
}
