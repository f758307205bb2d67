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
	return once.DoAfter(ctx, s.Runner, call, prepare, func(tx *store.Store, change models.Change) ([]models.Provision, error) {
		each := models.Provision{
			LegalEntityID: call.Caller.Client.ID, MedicalProgramID: order.ProgramID, ContractNumber: order.ContractNumber,
			MSPLegalEntityID: order.MSPEntityID, IsActive: true, Authorship: change.Inserted(),
		}
		judged, err := loadProvisioning(ctx, tx, order, each, change.Today())
		if err != nil {
			return nil, err
		}
		if err := judged.Check(); err != nil {
			return nil, err
		}
		document := signed.Document(each.LegalEntityID, models.DocumentProvision, change)
		if judged.Contract != nil {
			document.RecordID = judged.Contract.ID
		}
		if err := tx.AddDocuments(ctx, document); err != nil {
			return nil, err
		}
		each.DocumentID = &document.ID
		return tx.AddProvisions(ctx, each, order.Divisions)
	})
}

// loadProvisioning locks the contract as well as the contractor, because expiry takes only the first.
// Whoever ends the contract then either goes before us or sees what we add.
func loadProvisioning(
	ctx context.Context, tx *store.Store, order rules.ProvisionOrder, each models.Provision, today models.Date,
) (judged rules.Provisioning, err error) {
	judged = rules.Provisioning{ProvisionOrder: order, Entity: each.LegalEntityID, Today: today}
	if err := tx.LockContractor(ctx, judged.Entity); err != nil {
		return judged, err
	}
	if order.ContractNumber != "" {
		if judged.Contract, err = tx.LockLiveContract(ctx, judged.Entity, order.ContractNumber); err != nil {
			return judged, err
		}
	}
	if judged.Directory, err = tx.Directory(ctx, order.Mentions(judged.Entity)); err != nil {
		return judged, err
	}
	judged.Provided, err = tx.DivisionsProviding(ctx, each, order.Divisions)
	return judged, err
}

// DeactivateProvision ends one of the caller's provisions.
func (s *Service) DeactivateProvision(ctx context.Context, call once.Call, id uuid.UUID) (*models.Provision, error) {
	return once.Do(ctx, s.Runner, call, func(tx *store.Store, change models.Change) (*models.Provision, error) {
		if err := tx.LockContractor(ctx, call.Caller.Client.ID); err != nil {
			return nil, err
		}
		provision, err := tx.LockProvision(ctx, id)
		if err := refusal.First(err, rules.MayDeactivateProvision(call.Caller, provision)); err != nil {
			return nil, err
		}
		provision.IsActive, provision.DeactivateReason = false, models.DeactivatedByHand
		provision.Touch(change)
		return provision, tx.UpdateProvision(ctx, provision)
	})
}
