package requests

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/shape"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// approveByContractor freezes the details with their printout, so that neither
// a change in the registry nor midnight can alter what is about to be signed.
func (s step) approveByContractor(ctx context.Context) (n next, err error) {
	var reference models.Reference
	progress, err := s.progress(ctx, store.ReferenceOf(&reference, printout.Dictionaries...))
	if err != nil {
		return n, err
	}
	if err := progress.StillValid(models.ActionApproveMSP); err != nil {
		return n, err
	}
	n = next{request: s.request, directory: progress.Directory}
	details := views.NewRequest(s.request, n.directory)
	if details.PrintoutContent, err = s.Printouts.Compose(details.Terms, details.Parties, n.directory, reference); err != nil {
		return n, err
	}
	n.frozen, err = json.Marshal(details)
	return n, err
}

func (s step) signByNHS(ctx context.Context) (next, error) {
	signing, n, err := s.signing(ctx)
	if err == nil {
		err = signing.ByNHS()
	}
	n.request.NHSSignedDate = s.Change.Today()
	return n, err
}

func (s step) signByContractor(ctx context.Context) (next, error) {
	if len(s.accepted) == 0 {
		// The signature was checked before the NHS had signed.
		return next{}, rules.StatusAllows(models.ActionSignMSP, models.RequestPendingNHSSign)
	}
	var overlapping string
	signing, n, err := s.signing(ctx, store.OverlappingNumber(s.request.Terms, &overlapping))
	if err == nil {
		err = signing.ByContractor(s.accepted, overlapping)
	}
	if err != nil {
		return n, err
	}
	n.contract = &models.WholeContract{
		Contract: models.Contract{
			ID: models.NewID(), Status: models.ContractVerified, IsActive: true,
			ContractRequestID: &s.request.ID, Terms: s.request.Terms, Authorship: s.Change.Inserted(),
		},
		Divisions: s.request.ContractorDivisions,
		Doctors:   s.request.ContractorEmployeeDivisions,
	}
	n.request.ContractID = &n.contract.ID
	return n, nil
}

// signing gathers what the rules of both signings need to know.
func (s step) signing(ctx context.Context, also ...store.Read) (signing rules.Signing, n next, err error) {
	if signing.Progress, err = s.progress(ctx, append(also, store.FrozenDetailsOf(s.request.ID, &n.frozen))...); err != nil {
		return signing, n, err
	}
	n.request, n.directory, signing.Signers = s.request, signing.Directory, s.Signers
	frozen, err := shape.MembersOf(n.frozen)
	if err != nil {
		return signing, n, err
	}
	sides := &signing.Parties
	err = errors.Join(
		json.Unmarshal(frozen["contractor_legal_entity"], &sides.Contractor), json.Unmarshal(frozen["contractor_owner"], &sides.Owner),
		json.Unmarshal(frozen["nhs_legal_entity"], &sides.NHS), json.Unmarshal(frozen["nhs_signer"], &sides.NHSSigner),
	)
	if err == nil {
		signing.Content, signing.Frozen, err = s.Policy.Limits.ContentBeside(s.Content, frozen)
	}
	return signing, n, err
}

// thaw shows the frozen parties and printout around the request's own fields, which move on.
func thaw(frozen []byte, request models.ContractRequest) (details views.Request, err error) {
	err = json.Unmarshal(frozen, &details)
	details.RequestSummary = views.NewRequestSummary(request)
	return details, err
}
