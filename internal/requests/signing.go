package requests

import (
	"context"
	"encoding/json"

	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/internal/views"
	"github.com/dohovir/dohovir/models"
)

// approveByContractor freezes the details with their printout, so that neither
// a change in the registry nor midnight can alter what is about to be signed.
func (s *step) approveByContractor(ctx context.Context) (err error) {
	if err := s.load(ctx, s.request.Mentions()); err != nil {
		return err
	}
	if err := rules.StillValid(*s.request, s.directory, s.parent); err != nil {
		return err
	}
	details := views.NewRequest(*s.request, s.directory)
	reference, err := s.tx.Reference(ctx)
	if err != nil {
		return err
	}
	if details.PrintoutContent, err = s.Printouts.Compose(details.Terms, details.Parties, s.directory, reference); err != nil {
		return err
	}
	if s.frozen, err = json.Marshal(details); err != nil {
		return err
	}
	return s.tx.FreezeRequest(ctx, s.request.ID, s.frozen)
}

func (s *step) signByNHS(ctx context.Context) error {
	signing, err := s.signing(ctx)
	if err != nil {
		return err
	}
	s.request.NHSSignedDate = s.change.Today()
	return signing.ByNHS()
}

// signByContractor creates the contract, and ends the one it amends.
func (s *step) signByContractor(ctx context.Context) error {
	signing, err := s.signing(ctx)
	if err != nil {
		return err
	}
	accepted, err := s.tx.NHSSignedFile(ctx, s.request.ID)
	if err != nil {
		return err
	}
	overlaps, err := s.tx.LiveContractOverlaps(ctx, s.request.Terms)
	if err != nil {
		return err
	}
	if err := signing.ByContractor(accepted.Signers, overlaps); err != nil {
		return err
	}

	s.contract = &models.WholeContract{
		Contract: models.Contract{
			ID: models.NewID(), Status: models.ContractVerified, IsActive: true,
			ContractRequestID: &s.request.ID, Terms: s.request.Terms, Authorship: s.change.Inserted(),
		},
		Divisions: s.request.ContractorDivisions,
		Doctors:   s.request.ContractorEmployeeDivisions,
	}
	s.request.ContractID = &s.contract.ID
	if parent := s.parent; parent != nil {
		programs, divisions := parent.MedicalPrograms.Without(s.contract.MedicalPrograms), parent.Divisions.Without(s.contract.Divisions)
		if err := s.tx.RetireAmendedContract(ctx, parent.Contract, programs, divisions, s.change); err != nil {
			return err
		}
	}
	err = s.tx.AddContract(ctx, s.contract)
	switch {
	case store.Violates(err, store.ConstraintNoOverlap):
		return rules.ErrLiveContractOverlaps
	case store.Violates(err, store.ConstraintLiveNumber):
		return rules.ErrNumberInUse
	}
	return err
}

func (s *step) signing(ctx context.Context) (signing rules.Signing, err error) {
	if err := s.load(ctx, s.request.Mentions()); err != nil {
		return signing, err
	}
	if s.frozen, err = s.tx.FrozenDetails(ctx, s.request.ID); err != nil {
		return signing, err
	}
	signing = rules.Signing{Request: *s.request, Directory: s.directory, Parent: s.parent, Signers: s.operation.Signers}
	if signing.Content, err = s.Policy.Limits.Content(s.operation.Content); err != nil {
		return signing, err
	}
	signing.Frozen, err = s.Policy.Limits.Content(s.frozen)
	return signing, err
}

// thaw shows the frozen parties and printout around the request's own fields, which move on.
func thaw(frozen []byte, request models.ContractRequest) (details views.Request, err error) {
	err = json.Unmarshal(frozen, &details)
	details.RequestSummary = views.NewRequestSummary(request)
	return details, err
}
