package requests

import (
	"context"
	"encoding/json"

	"github.com/dohovir/dohovir/internal/printout"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// approveByContractor freezes the details with their printout, so that neither
// a change in the registry nor midnight can alter what is about to be signed.
func (s step) approveByContractor(ctx context.Context) (n next, err error) {
	progress, err := progress(ctx, s.Tx, s.request, s.Change.At)
	if err != nil {
		return n, err
	}
	if err := progress.StillValid(models.ActionApproveMSP); err != nil {
		return n, err
	}
	reference, err := s.Tx.Reference(ctx, printout.Dictionaries...)
	if err != nil {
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
	signing, n, err := s.signing(ctx)
	if err != nil {
		return n, err
	}
	accepted, err := s.Tx.NHSSignedFile(ctx, s.request.ID)
	if err != nil {
		return n, err
	}
	overlapping, err := s.Tx.OverlappingNumber(ctx, s.request.Terms)
	if err := refusal.First(err, signing.ByContractor(accepted.Signers, overlapping)); err != nil {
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
func (s step) signing(ctx context.Context) (signing rules.Signing, n next, err error) {
	if signing.Progress, err = progress(ctx, s.Tx, s.request, s.Change.At); err != nil {
		return signing, n, err
	}
	n = next{request: s.request, directory: signing.Directory}
	if n.frozen, err = s.Tx.FrozenDetails(ctx, s.request.ID); err != nil {
		return signing, n, err
	}
	if err := json.Unmarshal(n.frozen, &signing.Parties); err != nil {
		return signing, n, err
	}
	signing.Signers = s.operation.Signers
	if signing.Content, err = s.Policy.Limits.Content(s.operation.Content); err != nil {
		return signing, n, err
	}
	signing.Frozen, err = s.Policy.Limits.Content(n.frozen)
	return signing, n, err
}

// thaw shows the frozen parties and printout around the request's own fields, which move on.
func thaw(frozen []byte, request models.ContractRequest) (details views.Request, err error) {
	err = json.Unmarshal(frozen, &details)
	details.RequestSummary = views.NewRequestSummary(request)
	return details, err
}
