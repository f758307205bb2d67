package requests

import (
	"context"
	"slices"

	"github.com/dohovir/dohovir/internal/documents"
	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

func (s *step) create(ctx context.Context) error {
	operation, caller := s.operation, s.operation.Caller
	if err := s.tx.LockContractor(ctx, caller.Client.ID); err != nil {
		return err
	}
	draft, err := s.tx.LockDraft(ctx, operation.RequestID)
	if err != nil {
		return err
	}
	var application rules.Application
	err = refusal.First(
		rules.MayCreate(caller, draft),
		rules.ApplicantSigned(operation.Signers[0], caller.Party, caller.Client),
		rules.TypeSuitsEntity(operation.ContractType, caller.Client),
		s.Policy.Limits.DecodeContent(operation.Content, rules.ApplicationSchema(operation.ContractType), &application),
	)
	if err != nil {
		return err
	}
	creation, err := s.creation(ctx, s.tx, caller, operation.ContractType, application)
	if err != nil {
		return err
	}
	uploads, err := s.tx.Uploads(ctx, draft.ID)
	if err != nil {
		return err
	}
	uploads, mismatch := rules.SignedUploads(application, uploads)
	// The entity is judged again, under its lock: it may have closed since the call was admitted.
	err = refusal.First(rules.ContractorMayApply(creation.Directory.Entities[caller.Client.ID]), refusal.First(creation.Checks()...), mismatch)
	if err != nil {
		return err
	}

	s.request, s.directory = &creation.Request, creation.Directory
	s.request.ID, s.request.Authorship = draft.ID, s.change.Inserted()
	for _, upload := range uploads {
		s.documents = append(s.documents, documents.New(draft.ID, upload.Type, upload.File, models.Verification{}, s.change))
	}
	if s.superseded, err = s.tx.SupersedeRequests(ctx, s.request.Terms, s.change); err != nil {
		return err
	}
	if err := s.tx.AddRequest(ctx, s.request); err != nil {
		return err
	}
	return s.tx.DeleteDraft(ctx, draft.ID)
}

// creation gathers what the rules of create need to know.
func (s *Service) creation(
	ctx context.Context, db *store.Store, caller models.Caller, contractType models.ContractType, application rules.Application,
) (creation rules.Creation, err error) {
	now := s.Now()
	creation = rules.Creation{Application: application, Today: models.DayOf(now), MaxPeriodMonths: s.Policy.MaxPeriodMonths}
	if application.ContractNumber != "" {
		parent, err := db.ContractByNumber(ctx, application.ContractNumber)
		if err != nil {
			return creation, err
		}
		if creation.Parent, err = db.Whole(ctx, parent, now); err != nil {
			return creation, err
		}
	}
	if application.PreviousRequestID != nil {
		if creation.Previous, err = db.Request(ctx, models.Ref{ID: *application.PreviousRequestID}); err != nil {
			return creation, err
		}
	}
	creation.Request = application.Request(contractType, caller.Client.ID, creation.Parent)
	if creation.Directory, err = db.Directory(ctx, creation.Request.Mentions()); err != nil {
		return creation, err
	}
	if creation.Reference, err = db.Reference(ctx); err != nil {
		return creation, err
	}
	creation.Overlaps, err = db.LiveContractOverlaps(ctx, creation.Request.Terms)
	return creation, err
}

// Validate is a dry run of create on unsigned content: it lists every rule
// that the content breaks, and stores nothing. Signatures and uploads are not judged.
func (s *Service) Validate(ctx context.Context, caller models.Caller, contractType models.ContractType, content []byte) ([]*refusal.Error, error) {
	if err := rules.ContractorMayApply(caller.Client); err != nil {
		return nil, err
	}
	document, err := s.Policy.Limits.Body(content)
	if err != nil {
		return nil, err
	}
	var application rules.Application
	unread, misshapen := document.DecodeAround(rules.ApplicationSchema(contractType), &application)
	verdicts := []error{rules.TypeSuitsEntity(contractType, caller.Client), misshapen}
	if misshapen == nil || len(unread) > 0 {
		creation, err := s.creation(ctx, s.Store, caller, contractType, application)
		if err != nil {
			return nil, err
		}
		verdicts = append(verdicts, creation.ChecksAround(unread)...)
	}
	broken := []*refusal.Error{}
	for _, verdict := range slices.DeleteFunc(verdicts, func(verdict error) bool { return verdict == nil }) {
		refused, ok := refusal.From(verdict)
		if !ok {
			return nil, verdict
		}
		broken = append(broken, refused)
	}
	return broken, nil
}
