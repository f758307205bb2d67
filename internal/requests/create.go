package requests

import (
	"context"
	"slices"
	"time"

	"github.com/dohovir/dohovir/internal/refusal"
	"github.com/dohovir/dohovir/internal/rules"
	"github.com/dohovir/dohovir/internal/store"
	"github.com/dohovir/dohovir/models"
)

// create makes a request of a draft.
func (s *Service) create(ctx context.Context, tx *store.Store, operation models.Operation, envelope models.File) (Answer, error) {
	if err := tx.LockContractor(ctx, operation.Caller.Client.ID); err != nil {
		return Answer{}, err
	}
	draft, err := tx.LockDraft(ctx, operation.RequestID)
	if err != nil {
		return Answer{}, err
	}
	write, err := s.Admit(ctx, tx, operation.Caller)
	if err := refusal.First(err, rules.MayCreate(write.Caller, draft)); err != nil {
		return Answer{}, err
	}
	step := step{Service: s, Write: write, operation: operation}
	next, err := step.apply(ctx)
	if err != nil {
		return Answer{}, err
	}
	if err := tx.DeleteDraft(ctx, draft.ID); err != nil {
		return Answer{}, err
	}
	return step.add(ctx, next, envelope)
}

// apply judges the signed application.
func (s step) apply(ctx context.Context) (n next, err error) {
	var application rules.Application
	contractType := s.operation.ContractType
	err = refusal.First(
		rules.ApplicantSigned(s.operation.Signers[0], s.Caller.Party, s.Caller.Client),
		rules.TypeSuitsEntity(contractType, s.Caller.Client),
		s.Policy.Limits.DecodeContent(s.operation.Content, rules.ApplicationSchema(contractType), &application),
	)
	if err != nil {
		return n, err
	}
	creation, err := s.creation(ctx, s.Tx, s.Caller, contractType, application, s.Change.At)
	if err != nil {
		return n, err
	}
	uploads, err := s.Tx.Uploads(ctx, s.operation.RequestID)
	if err != nil {
		return n, err
	}
	uploads, mismatch := rules.SignedUploads(application, uploads)
	return next{request: creation.Request, directory: creation.Directory, uploads: uploads}, refusal.First(refusal.First(creation.Checks()...), mismatch)
}

// add stores a new request in place of the contractor's open ones for the same thing.
func (s step) add(ctx context.Context, next next, envelope models.File) (Answer, error) {
	next.request.ID, next.request.Authorship = s.operation.RequestID, s.Change.Inserted()
	alike := store.RequestSet{Contractors: models.IDs{next.request.ContractorLegalEntityID}, Like: &next.request.Terms}
	superseded, err := s.Tx.TerminateRequests(ctx, alike, models.ReasonSuperseded, s.Change)
	if err != nil {
		return Answer{}, err
	}
	if err := s.Tx.AddRequest(ctx, &next.request); err != nil {
		return Answer{}, err
	}
	answer, err := s.answer(ctx, next, envelope)
	answer.Superseded = superseded
	return answer, err
}

// creation gathers what the rules of create need to know.
func (s *Service) creation(
	ctx context.Context, db *store.Store, caller models.Caller, contractType models.ContractType, application rules.Application, now time.Time,
) (creation rules.Creation, err error) {
	creation = rules.Creation{Application: application, Today: models.DayOf(now), MaxPeriodMonths: s.Policy.MaxPeriodMonths[contractType]}
	if application.ContractNumber != "" {
		parent, err := db.ContractByNumber(ctx, application.ContractNumber, caller.Client.ID)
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
	if creation.Reference, err = db.Reference(ctx, rules.ReferenceFor(creation.Request)...); err != nil {
		return creation, err
	}
	creation.Overlapping, err = db.OverlappingNumber(ctx, creation.Request.Terms)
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
		creation, err := s.creation(ctx, s.Store, caller, contractType, application, s.Now())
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
