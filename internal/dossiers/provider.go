package dossiers

import (
	"context"
	"slices"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// These are the reads behind a provider's own pages. Each is held to the caller's entity.

// OwnRequests reads one page of the caller's requests in those statuses, or in any, newest first.
func (s *Service) OwnRequests(ctx context.Context, caller models.Caller, page models.Page, statuses ...models.RequestStatus) (models.List[Row], error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return models.List[Row]{}, err
	}
	list, err := s.Store.Requests(ctx, store.RequestFilter{Filter: store.Filter{VisibleTo: caller.Client.ID}, Statuses: statuses}, page)
	return models.MapList(list, requestRow), err
}

// OwnContracts reads one page of the caller's contracts, newest first.
func (s *Service) OwnContracts(ctx context.Context, caller models.Caller, filter store.Filter, page models.Page) (models.List[Row], error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return models.List[Row]{}, err
	}
	filter.VisibleTo = caller.Client.ID
	list, err := s.Store.Contracts(ctx, store.ContractFilter{Filter: filter}, page)
	return models.MapList(list, contractRow), err
}

// Precedent is a request or contract from which a new request starts.
type Precedent struct {
	models.WholeContract
	Documents []FiledDocument
	// Codes are the external contractors' EDRPOU.
	Codes map[uuid.UUID]string
}

// RequestPrecedent is open to whoever may read the request.
func (s *Service) RequestPrecedent(ctx context.Context, caller models.Caller, id uuid.UUID) (Precedent, error) {
	request, dossier, err := s.Request(ctx, caller, id, fewRows)
	if err != nil {
		return Precedent{}, err
	}
	return s.precedent(ctx, asContract(*request), dossier)
}

// ContractPrecedent has no documents from before the contract became the caller's.
func (s *Service) ContractPrecedent(ctx context.Context, caller models.Caller, id uuid.UUID) (Precedent, error) {
	contract, dossier, err := s.Contract(ctx, caller, id, fewRows)
	if err != nil {
		return Precedent{}, err
	}
	whole, err := s.Store.Whole(ctx, contract, s.Now())
	if err != nil {
		return Precedent{}, err
	}
	return s.precedent(ctx, *whole, dossier)
}

func (s *Service) precedent(ctx context.Context, whole models.WholeContract, dossier Dossier) (Precedent, error) {
	found := Precedent{WholeContract: whole, Documents: dossier.Documents, Codes: map[uuid.UUID]string{}}
	directory, err := s.Store.Directory(ctx, models.Mentions{Entities: whole.Terms.Mentions(nil, nil).Entities})
	for id, entity := range directory.Entities {
		found.Codes[id] = entity.EDRPOU
	}
	return found, err
}

var fewRows = DossierPages{Divisions: models.Page{Size: 1}, Doctors: models.Page{Size: 1}}

// LastContract is the caller's contract of that form that ends last or, failing one, their newest of the type. It is uuid.Nil if there is none.
func (s *Service) LastContract(ctx context.Context, caller models.Caller, kind Kind) (uuid.UUID, error) {
	list, err := s.OwnContracts(ctx, caller, store.Filter{Type: kind.Type}, models.Page{})
	if len(list.Items) == 0 {
		return uuid.Nil, err
	}
	last := list.Items[0]
	for _, row := range list.Items {
		outlasts := row.Status == string(models.ContractVerified) && (last.Status != row.Status || row.EndDate.After(last.EndDate))
		if row.IDForm == kind.IDForm && (last.IDForm != kind.IDForm || outlasts) {
			last = row
		}
	}
	return last.ID, nil
}

// Preview is the request that a sound application would make.
func (s *Service) Preview(ctx context.Context, caller models.Caller, kind Kind, application rules.Application, pages DossierPages) (Dossier, error) {
	parent, err := s.parent(ctx, caller, application.ContractNumber)
	if err != nil {
		return Dossier{}, err
	}
	named := application.Request(kind.Type, caller.Client.ID, nil).Mentions()
	own := slices.Concat(named.Employees, named.Divisions)
	known, err := s.Store.KnownTo(ctx, caller.Client.ID, own)
	if err != nil || len(own.Without(known)) > 0 {
		return Dossier{}, refusal.First(err, rules.ErrNotAllowed)
	}
	return s.dossier(ctx, asContract(application.Request(kind.Type, caller.Client.ID, parent)), "", time.Time{}, pages)
}

// parent is nil unless the number is that of a contract of the caller's.
func (s *Service) parent(ctx context.Context, caller models.Caller, number string) (*models.WholeContract, error) {
	if number == "" {
		return nil, nil
	}
	contract, err := s.Store.ContractByNumber(ctx, number, caller.Client.ID)
	if contract == nil || contract.ContractorLegalEntityID != caller.Client.ID {
		return nil, err
	}
	return s.Store.Whole(ctx, contract, s.Now())
}
