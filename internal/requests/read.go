package requests

import (
	"context"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// List lists the requests that the caller may see.
func (s *Service) List(ctx context.Context, caller models.Caller, filter store.RequestFilter, page models.Page) (models.List[views.RequestSummary], error) {
	if err := rules.ClientIsActive(caller); err != nil {
		return models.List[views.RequestSummary]{}, err
	}
	filter.VisibleTo = rules.VisibleContractor(caller)
	list, err := s.Store.Requests(ctx, filter, page)
	return models.MapList(list, views.NewRequestSummary), err
}

// Details reads one request's details.
func (s *Service) Details(ctx context.Context, caller models.Caller, ref models.Ref) (details views.Details[views.Request], err error) {
	if details.Version, err = s.Store.Version(ctx, ref.ID); err != nil {
		return details, err
	}
	request, err := s.Store.Request(ctx, ref)
	if err != nil {
		return details, err
	}
	if err := rules.MayReadRequest(caller, ref.ID, request); err != nil {
		return details, err
	}
	if details.Data, err = s.requestDetails(ctx, *request); err != nil {
		return details, err
	}
	details.Documents, err = s.Store.CurrentDocuments(ctx, time.Time{}, request.ID)
	return details, err
}

func (s *Service) requestDetails(ctx context.Context, request models.ContractRequest) (views.Request, error) {
	frozen, err := s.Store.FrozenDetails(ctx, request.ID)
	if err != nil {
		return views.Request{}, err
	}
	if frozen != nil {
		return thaw(frozen, request)
	}
	directory, err := s.Store.Directory(ctx, request.Mentions())
	return views.NewRequest(request, directory), err
}

// Printout is the contract's text, once it is frozen. Until then it is refused or, if a draft will do, marked as one.
func (s *Service) Printout(ctx context.Context, caller models.Caller, ref models.Ref, orDraft bool) (string, error) {
	details, err := s.Details(ctx, caller, ref)
	request := details.Data
	switch {
	case err != nil || request.PrintoutContent != "":
		return request.PrintoutContent, err
	case !orDraft:
		return "", rules.ErrNoPrintoutYet
	}
	directory, err := s.Store.Directory(ctx, request.Mentions())
	if err != nil {
		return "", err
	}
	reference, err := s.Store.Reference(ctx, printout.Dictionaries...)
	if err != nil {
		return "", err
	}
	text, err := s.Printouts.Compose(request.Terms, request.Parties, directory, reference)
	return printout.Draft.On(text), err
}

// NHSSignedFile is the envelope to which the provider adds its signature.
func (s *Service) NHSSignedFile(ctx context.Context, caller models.Caller, ref models.Ref) (documentID uuid.UUID, envelope []byte, err error) {
	request, err := s.Store.Request(ctx, ref)
	if err != nil {
		return uuid.Nil, nil, err
	}
	if err := rules.MayReadNHSSignedFile(caller, request); err != nil {
		return uuid.Nil, nil, err
	}
	document, err := s.Store.NHSSignedFile(ctx, ref.ID)
	if err != nil {
		return uuid.Nil, nil, err
	}
	envelope, err = s.Documents.Media.Read(ctx, document.SHA256)
	return document.ID, envelope, err
}
