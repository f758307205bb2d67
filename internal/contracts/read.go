package contracts

import (
	"context"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/dossiers"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// List lists the contracts that the caller may see.
func (s *Service) List(
	ctx context.Context, caller models.Caller, filter store.ContractFilter, page models.Page,
) (summaries models.List[views.ContractSummary], err error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return summaries, err
	}
	filter.VisibleTo = rules.VisibleContractor(caller)
	list, err := s.Store.Contracts(ctx, filter, page)
	if err != nil {
		return summaries, err
	}
	var ids, owners models.IDs
	for _, contract := range list.Items {
		ids, owners = append(ids, contract.ID), append(owners, contract.ContractorOwnerID)
	}
	directory, err := s.Store.Directory(ctx, models.Mentions{Employees: owners})
	if err != nil {
		return summaries, err
	}
	names, err := s.Store.DivisionNames(ctx, ids)
	divisions := map[uuid.UUID][]views.Named{}
	for _, row := range names {
		divisions[row.ContractID] = append(divisions[row.ContractID], views.Named{ID: row.DivisionID, Name: row.Name})
	}
	return models.MapList(list, func(contract models.Contract) views.ContractSummary {
		return views.NewContractSummary(contract, directory.Employees[contract.ContractorOwnerID], divisions[contract.ID])
	}), err
}

// Details reads one contract, with its own documents and its request's.
func (s *Service) Details(ctx context.Context, caller models.Caller, ref models.Ref) (Details, error) {
	return s.details(ctx, s.Store, caller, ref)
}

func (s *Service) details(ctx context.Context, db *store.Store, caller models.Caller, ref models.Ref) (details Details, err error) {
	if details.Version, err = db.Version(ctx, ref.ID); err != nil {
		return details, err
	}
	contract, past, err := dossiers.ReadableContract(ctx, db, caller, ref)
	if err != nil {
		return details, err
	}
	whole, err := db.Whole(ctx, contract, s.Now())
	if err != nil {
		return details, err
	}
	directory, err := db.Directory(ctx, whole.Mentions())
	if err != nil {
		return details, err
	}
	details.Data = views.NewContract(*whole, directory)
	details.Documents, err = db.CurrentDocuments(ctx, past.ChangedAt, contract.Records()...)
	return details, err
}
